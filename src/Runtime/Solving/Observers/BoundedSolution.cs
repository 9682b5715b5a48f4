using System.Runtime.CompilerServices;

namespace EpiDsl.Solving;

/// <summary>Keeps every step while memory allows, and otherwise only the states on a round grid.</summary>
/// <param name="end">The end time.</param>
/// <param name="size">The length of the state.</param>
/// <param name="mostNumbers">The memory.</param>
/// <param name="summary">Makes an observer that sees all the steps if they cannot be kept.</param>
internal sealed class BoundedSolution(double end, int size, long mostNumbers, Func<IStepObserver> summary) : IStepObserver
{
    public const int GridSteps = 100;

    private IStepObserver? thinned;

    /// <summary>Every step, or else a <see cref="SampledSolution"/>.</summary>
    public ISolution Kept { get; private set; } = new DenseSolution();

    /// <summary>Null if every step was kept.</summary>
    public IStepObserver? Summary { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Observe(in DenseStep step)
    {
        if (Kept is DenseSolution dense)
        {
            if (dense.Length <= mostNumbers)
            {
                return dense.Observe(step);
            }

            var grid = new SampledSolution(TimeGrid.Round(end, GridSteps), size);
            (Kept, thinned) = (grid, new BothObservers(grid, Summary = summary()));
            dense.TryReplay(thinned);
        }

        return thinned!.Observe(step);
    }
}
