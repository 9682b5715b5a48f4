using EpiDsl.CompilerServices;

namespace EpiDsl;

/// <summary>One declaration of a model: a single number, or one number a group in row-major order.</summary>
public sealed class Quantity
{
    internal Quantity(string name, Dimension[] strata, int offset, string? description)
    {
        (Name, Strata, Offset, Description) = (name, strata, offset, description);
        Count = strata.Aggregate(1, (count, dimension) => count * dimension.Labels.Count);
    }

    /// <summary>The declared name, without brackets. A flow without a name goes by its route, a constraint by its text.</summary>
    public string Name { get; }

    /// <summary>The modeller's description.</summary>
    public string? Description { get; }

    /// <summary>How the modeller wants it typeset, as in LaTeX; null to go by its name.</summary>
    public string? Symbol { get; internal set; }

    /// <summary>Its dimensions; empty for a single number.</summary>
    public IReadOnlyList<Dimension> Strata { get; }

    /// <summary>Where its first number stands in the vector that its <see cref="Layout"/> describes.</summary>
    public int Offset { get; }

    /// <summary>How many numbers it has.</summary>
    public int Count { get; }

    /// <summary>Whether it is an infected compartment, or a flow of new infections.</summary>
    public bool IsInfected { get; internal init; }

    /// <summary>The stages of a compartment's wait, which are its last dimension; 1 if it has none.</summary>
    internal int Stages { get; set; } = 1;

    /// <summary>Whether it is the rate of a flow that has a Name.</summary>
    public bool IsNamedFlow => IsFlow && !Name.Contains("->");

    internal bool IsFlow { get; init; }

    internal ControlLawKind Law { get; init; }

    internal ConstraintKind Constraint { get; init; }

    /// <summary>The name of one of its numbers, such as <c>S[child]</c> or <c>C[child,adult]</c>.</summary>
    public string ElementName(int element) =>
        Strata.Count == 0 ? Name : $"{Name}[{string.Join(',', GroupsOf(element).Select((group, d) => Strata[d].Labels[group]))}]";

    /// <inheritdoc/>
    public override string ToString() => Strata.Count == 0 ? Name : $"{Name}[{string.Join(", ", Strata.Select(d => d.Name))}]";

    /// <summary>The position along each dimension of one of its numbers.</summary>
    internal int[] GroupsOf(int element)
    {
        int[] groups = new int[Strata.Count];
        for (int d = groups.Length - 1; d >= 0; d--)
        {
            (element, groups[d]) = Math.DivRem(element, Strata[d].Labels.Count);
        }

        return groups;
    }

    internal int ElementAt(ReadOnlySpan<string> labels)
    {
        RequireRank(labels.Length);
        Span<int> positions = stackalloc int[labels.Length];
        for (int d = 0; d < labels.Length; d++)
        {
            positions[d] = Strata[d].PositionOf(labels[d]);
        }

        return ElementAt(positions);
    }

    internal int ElementAt(ReadOnlySpan<int> positions)
    {
        RequireRank(positions.Length);
        int element = 0;
        for (int d = 0; d < positions.Length; d++)
        {
            int count = Strata[d].Labels.Count;
            if ((uint)positions[d] >= (uint)count)
            {
                throw new ModelException($"'{Strata[d].Name}' has the groups 0 to {count - 1}, and no group {positions[d]}.");
            }

            element = (element * count) + positions[d];
        }

        return element;
    }

    private void RequireRank(int given)
    {
        if (given != Strata.Count)
        {
            throw new ModelException($"'{this}' takes {Strata.Count} group(s) in brackets, not {given}.");
        }
    }
}
