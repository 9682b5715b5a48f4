namespace EpiDsl.Generator.Algebra;

/// <summary>
/// A variable that runs over a dimension. Variables have no names, only an ordinal within their dimension, so that expressions
/// which differ only in the modeller's choice of letters are one node.
/// </summary>
internal sealed class IndexVariable(Dimension dimension, int ordinal, ulong bit)
{
    public Dimension Dimension => dimension;

    public int Ordinal => ordinal;

    /// <summary>Stands for this variable in sets such as <see cref="Node.Free"/>.</summary>
    public ulong Bit => bit;
}

/// <summary>
/// A group: a variable plus an offset, or without a variable a fixed position. One that leaves its dimension stands only under
/// a condition that is false there, and generated code reads the nearest group instead.
/// </summary>
internal readonly record struct GroupIndex(IndexVariable? Variable, int Offset = 0)
{
    public static GroupIndex[] Of(IEnumerable<IndexVariable> variables) => [.. variables.Select(variable => new GroupIndex(variable))];
}
