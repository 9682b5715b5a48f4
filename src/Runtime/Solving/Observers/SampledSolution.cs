using System.Runtime.CompilerServices;

namespace EpiDsl.Solving;

/// <summary>Keeps the state at chosen times only. At a jump, it is the state after it.</summary>
/// <param name="times">Ascending, and within the solve.</param>
/// <param name="width">How many leading components to keep.</param>
internal sealed class SampledSolution(double[] times, int width) : ISolution, IStepObserver
{
    private readonly double[] values = new double[checked(times.Length * width)];
    private int next;

    public double[] Times => times;

    /// <summary>The first time that is still wanted; infinity once there is none.</summary>
    public double NextTime => next < times.Length ? times[next] : double.PositiveInfinity;

    /// <summary>The state at one of <see cref="Times"/>.</summary>
    public ReadOnlyMemory<double> this[int row] => values.AsMemory(row * width, width);

    /// <summary>The states at all of <see cref="Times"/>, one after another.</summary>
    public ReadOnlySpan<double> Values => values;

    public bool TryReplay(IStepObserver observer) => false;

    /// <summary>Makes ready for another solve.</summary>
    public void Clear() => next = 0;

    public bool Holds(double t) => Array.BinarySearch(times, t) >= 0;

    public void At(double t, Span<double> x) => this[Array.BinarySearch(times, t)].Span[..x.Length].CopyTo(x);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Observe(in DenseStep step)
    {
        // A time at the very end stays wanted, since the next step knows of any jump there.
        for (int row = next; row < times.Length && times[row] <= step.End; row++)
        {
            step.At(times[row], values.AsSpan(row * width, width));
            next = times[row] < step.End ? row + 1 : next;
        }

        return true;
    }
}
