using EpiDsl.CompilerServices;

namespace EpiDsl.Integration;

/// <summary>What a simulation leaves behind.</summary>
/// <param name="Kernels">The model, at the values it had.</param>
/// <param name="Controls">The policy; null for the baselines.</param>
/// <param name="Plan">The options. Its times are those to show; null for a grid of the result's own choosing.</param>
/// <param name="Solution">The states that were kept.</param>
/// <param name="Report">The count of steps.</param>
/// <param name="Warnings">Sentences for the user.</param>
internal sealed record SimulationRun(
    Kernels Kernels, ControlFunction? Controls, SimulationPlan Plan, ISolution Solution, SolveReport Report,
    IReadOnlyList<string> Warnings);
