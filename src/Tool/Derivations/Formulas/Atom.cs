using EpiDsl.Generator.Algebra;

namespace EpiDsl.Tool.Derivations;

/// <summary>What a term multiplies. Atoms with one key are equal.</summary>
internal abstract class Atom
{
    public abstract string Key { get; }

    public abstract Dependence Dependence { get; }

    /// <summary>How many names and numbers it takes to write.</summary>
    public abstract int Size { get; }

    /// <summary>The sum, if this is a sum in brackets.</summary>
    public Formula? Bracketed => this is Operation { Op: Op.Add } sum ? sum.Operands[0] : null;

    public abstract IEnumerable<Symbol> Symbols { get; }
}
