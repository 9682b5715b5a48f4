namespace EpiDsl;

/// <summary>How far a long computation has come.</summary>
/// <param name="Stage">What is being done, in a few words.</param>
/// <param name="Fraction">The share done, from 0 to 1, where it can be known.</param>
public readonly record struct SolverProgress(string Stage, double? Fraction);
