namespace EpiDsl;

/// <summary>A disease or a strain: infected compartments that keep infection going among themselves.</summary>
public sealed class Strain
{
    internal Strain(string[] compartments, double reproductionNumber, IReadOnlyDictionary<string, double> sensitivity) =>
        (Compartments, ReproductionNumber, Sensitivity) = (compartments, reproductionNumber, sensitivity);

    /// <summary>Its compartments.</summary>
    public IReadOnlyList<string> Compartments { get; }

    /// <summary>Its own number at the disease-free state. R0 is the greatest of these.</summary>
    public double ReproductionNumber { get; }

    /// <summary>That number's normalised index by parameter. NaN where there is no derivative.</summary>
    public IReadOnlyDictionary<string, double> Sensitivity { get; }
}
