using System.Runtime.CompilerServices;

namespace EpiDsl.Integration;

/// <summary>Keeps every step while memory allows, and otherwise only the states on a round grid.</summary>
internal sealed class BoundedSolution(double end, int size, long mostNumbers) : ISolution
{
    public const int GridSteps = 100;

    private ISolution kept = new DenseSolution();

    /// <summary>The only times that it holds; null if it holds all.</summary>
    public double[]? Grid => (kept as SampledSolution)?.Times;

    public double NextTime => kept.NextTime;

    public bool Holds(double t) => kept.Holds(t);

    public void At(double t, Span<double> x) => kept.At(t, x);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Observe(in DenseStep step)
    {
        if (kept is DenseSolution dense && dense.Length > mostNumbers)
        {
            Thin(dense);
        }

        return kept.Observe(step);
    }

    private void Thin(DenseSolution dense)
    {
        kept = new SampledSolution(TimeGrid.Round(end, GridSteps), size);
        for (int step = 0; step < dense.StepCount; step++)
        {
            kept.Observe(dense.Step(step));
        }
    }
}
