using EpiDsl.Solving;

namespace EpiDsl.Inference;

/// <summary>The model solved at one point of the search.</summary>
/// <param name="Z">The coordinates of the <see cref="Unknowns"/>.</param>
/// <param name="Tolerance">The relative tolerance of the solve.</param>
/// <param name="System">The model there.</param>
/// <param name="Mean">Its value for each observation.</param>
/// <param name="Peaks">The largest size of each compartment and count.</param>
internal sealed record Prediction(double[] Z, double Tolerance, ModelSystem System, double[] Mean, double[] Peaks)
{
    /// <summary>Whether it restarted its counts, because one was too small to be the difference of two running totals.</summary>
    public bool RestartsCounts { get; init; }
}
