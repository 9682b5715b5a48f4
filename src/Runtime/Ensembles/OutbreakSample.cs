namespace EpiDsl;

/// <summary>The outbreak in one population, with one number for each stochastic run.</summary>
/// <param name="Population">The population.</param>
/// <param name="FinalSizes">Its new infections. The first cases are not among them.</param>
/// <param name="Peaks">The most cases that it had at once.</param>
/// <param name="Durations">When its last case ended; NaN if it has cases at the end time.</param>
public sealed record OutbreakSample(
    Population Population, IReadOnlyList<double> FinalSizes, IReadOnlyList<double> Peaks, IReadOnlyList<double> Durations);
