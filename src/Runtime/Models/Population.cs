namespace EpiDsl;

/// <summary>Compartments that flows connect, or that share a name. Counts are given for each population apart.</summary>
public sealed class Population
{
    private const int MostInName = 4;

    internal Population(string? name, Quantity[] compartments, bool isShed, bool isClosed)
    {
        string members = string.Join(" + ", compartments.Take(MostInName).Select(compartment => compartment.Name));
        Name = name ?? members + (compartments.Length > MostInName ? " + ..." : "");
        (IsNamed, Compartments, IsShed, IsClosed) = (name is not null, compartments, isShed, isClosed);
        Cases = Array.FindAll(compartments, compartment => compartment.IsInfected && !isShed);
    }

    /// <summary>The declared name, or else its compartments, such as "S + I + R".</summary>
    public string Name { get; }

    /// <summary>Whether a compartment declares its name.</summary>
    public bool IsNamed { get; }

    /// <summary>Its compartments, in the order of the source.</summary>
    public IReadOnlyList<Quantity> Compartments { get; }

    /// <summary>Those of its compartments whose members are counted as infected.</summary>
    public IReadOnlyList<Quantity> Cases { get; }

    /// <summary>Whether it is pathogen that the infected shed. That takes part in R0, and is never counted as cases.</summary>
    public bool IsShed { get; }

    /// <summary>Whether nobody enters or leaves it, so that its total is conserved at any values.</summary>
    public bool IsClosed { get; }

    /// <inheritdoc/>
    public override string ToString() => Name;
}
