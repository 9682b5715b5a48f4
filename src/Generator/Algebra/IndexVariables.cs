using EpiDsl.Generator.Diagnostics;

namespace EpiDsl.Generator.Algebra;

/// <summary>The index variables of one graph.</summary>
internal sealed class IndexVariables
{
    private readonly List<IndexVariable> all = [];

    public static ulong Set(IEnumerable<IndexVariable> variables) => variables.Aggregate(0UL, (set, variable) => set | variable.Bit);

    public IndexVariable[] In(ulong set) => set == 0 ? [] : [.. all.Where(variable => (variable.Bit & set) != 0)];

    /// <summary>The variables in which every definition of this shape is written.</summary>
    public IndexVariable[] For(Dimension[] shape)
    {
        var variables = new IndexVariable[shape.Length];
        ulong taken = 0;
        for (int i = 0; i < shape.Length; i++)
        {
            variables[i] = Fresh(shape[i], taken);
            taken |= variables[i].Bit;
        }

        return variables;
    }

    /// <summary>The first variable of a dimension that is not taken.</summary>
    public IndexVariable Fresh(Dimension dimension, ulong taken)
    {
        if (all.Find(variable => variable.Dimension == dimension && (variable.Bit & taken) == 0) is { } free)
        {
            return free;
        }

        if (all.Count == 64)
        {
            throw new LimitException("The model has more than 64 indices at once. Use fewer dimensions, or fewer sums within sums.");
        }

        all.Add(new(dimension, all.Count(variable => variable.Dimension == dimension), 1UL << all.Count));
        return all[^1];
    }
}
