namespace EpiDsl;

/// <summary>One sweep or Newton iteration on the way to an optimal control.</summary>
/// <param name="Objective">The objective.</param>
/// <param name="Residual">How far the optimality condition was from holding, without units.</param>
public readonly record struct Iterate(double Objective, double Residual);
