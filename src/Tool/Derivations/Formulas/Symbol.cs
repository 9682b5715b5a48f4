using EpiDsl.Generator.Algebra;

namespace EpiDsl.Tool.Derivations;

/// <summary>What is said of a quantity besides its name.</summary>
internal enum Qualifier
{
    None,
    Rate,
    DiseaseFree,
    Endemic,
    AtEnd,
    Before,
    After,
}

/// <summary>A name in a formula.</summary>
/// <param name="name">As the language spells it.</param>
/// <param name="dependence">What it varies with.</param>
internal sealed class Symbol(string name, Dependence dependence = Dependence.None) : Atom
{
    public string Name => name;

    public Lettering Lettering { get; init; } = Lettering.Of(name);

    /// <summary>What it belongs to: the compartment of a costate, or the row and the column of an entry.</summary>
    public Symbol[] Of { get; init; } = [];

    /// <summary>Labels, and index letters with their offsets.</summary>
    public GroupName[] Groups { get; init; } = [];

    public Qualifier Qualifier { get; init; }

    /// <summary>What its model calls the end time; null for T.</summary>
    public Symbol? End { get; init; }

    /// <summary>The leaf that it stands for, if any.</summary>
    public Node? Leaf { get; init; }

    public override string Key => field ??= TextNotation.Instance.Write(this);

    public override Dependence Dependence => dependence;

    public override int Size => 1;

    public override IEnumerable<Symbol> Symbols => [this];

    public Symbol Qualified(Qualifier qualifier) => Copy(Of, Groups, qualifier);

    /// <summary>With another letter for an index.</summary>
    public Symbol Renamed(string index, Symbol other) => name == index ? other : Copy(
        [.. Of.Select(owner => owner.Renamed(index, other))],
        [.. Groups.Select(group => !group.IsLabel && group.Text == index ? group with { Text = other.Name } : group)],
        Qualifier);

    private Symbol Copy(Symbol[] of, GroupName[] groups, Qualifier qualifier) =>
        new(name, dependence) { Lettering = Lettering, Of = of, Groups = groups, Leaf = Leaf, Qualifier = qualifier, End = End };
}

/// <summary>A group's label, or an index letter plus an offset.</summary>
internal readonly record struct GroupName(string Text, bool IsLabel, int Offset = 0);
