namespace EpiDsl;

/// <summary>Whether a strain can spread at an endemic equilibrium from which it is absent.</summary>
public sealed class Invasion
{
    internal Invasion(string[] invader, string[] resident, int equilibrium, double number) =>
        (Invader, Resident, Equilibrium, Number) = (invader, resident, equilibrium, number);

    /// <summary>The compartments that carry the absent strain, with those of coinfection.</summary>
    public IReadOnlyList<string> Invader { get; }

    /// <summary>The infected compartments that are occupied.</summary>
    public IReadOnlyList<string> Resident { get; }

    /// <summary>The equilibrium's position in <see cref="ModelAnalysis.Equilibria"/>.</summary>
    public int Equilibrium { get; }

    /// <summary>
    /// The cases that one case of the invader causes there, also among the resident's hosts. It spreads if this is above 1.
    /// </summary>
    public double Number { get; }
}
