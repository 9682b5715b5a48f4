using System.Runtime.Intrinsics;
using EpiDsl.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Solving;

/// <summary>
/// Finds when the condition of a declared event turns true, and fires it. An event is armed while its condition is false. One thread
/// uses one instance, for one solve after another.
/// </summary>
internal sealed class EventWatch(Kernels kernels, double end)
{
    private const int FiringsPerCheck = 256;

    private readonly int count = kernels.Info.Events.Size;
    private readonly bool[] armed = new bool[kernels.Info.Events.Size];
    private readonly double[] guards = new double[kernels.Info.Events.Size], chosen = new double[1 + kernels.Info.Events.Size];
    private readonly double[] state = new double[kernels.StateCount];
    private readonly Vector128<double>[] nodes = new Vector128<double>[kernels.Info.Events.Size * Quartic.NodeCount];
    private readonly List<double> samples = [];
    private readonly List<(double Time, int Event)> fired = [];

    /// <summary>Those that changed the state.</summary>
    public Firing[] Firings => [.. fired.Select(each => new Firing(each.Time, kernels.Info.EventAt(each.Event)))];

    /// <summary>Null for a model without events.</summary>
    public static EventWatch? For(Kernels kernels, double end) => kernels.Info.Events.Size == 0 ? null : new(kernels, end);

    public void Begin()
    {
        Array.Fill(armed, true);
        fired.Clear();
    }

    /// <summary>Whether an armed event's condition holds at this time and state.</summary>
    public bool IsDue(double t, ReadOnlySpan<double> x)
    {
        kernels.Guards(t, x[..state.Length], guards);
        bool any = false;
        for (int i = 0; i < count; i++)
        {
            any |= armed[i] && guards[i] > 0;
        }

        return any;
    }

    /// <summary>
    /// Fires the events that are due, in their order, and then those that these set off. Those that are due together all fire, even if
    /// one undoes another's condition. False if none changed anything.
    /// </summary>
    /// <exception cref="SolverException">A new value is not finite, or events fire without end.</exception>
    public bool Settle(double t, Span<double> x) => Settle(t, t, x);

    /// <summary>The same just after a break, where a condition on time is read at <paramref name="inside"/>.</summary>
    public bool Settle(double t, double inside, Span<double> x)
    {
        int before = fired.Count;
        for (bool any = true; any;)
        {
            any = IsDue(inside, x);
            for (int i = 0; i < count; i++)
            {
                if (armed[i] && guards[i] > 0)
                {
                    Fire(i, t, x[..state.Length]);
                }

                armed[i] = !(guards[i] > 0);
            }
        }

        return fired.Count > before;
    }

    /// <summary>The first time in a step at which an event is due, to the last bit; null if there is none.</summary>
    public double? FirstIn(in DenseStep step, in Segment segment)
    {
        Sample(step, segment);
        double quiet = step.Start;
        foreach (double t in samples)
        {
            if (IsDueAt(step, segment, t))
            {
                return Bisect(step, segment, quiet, t);
            }

            for (int i = 0; i < count; i++)
            {
                armed[i] |= !(guards[i] > 0);
            }

            quiet = t;
        }

        return null;
    }

    private bool IsDueAt(in DenseStep step, in Segment segment, double t)
    {
        step.At(t, state);
        return IsDue(segment.Inside(t), state);
    }

    private double Bisect(in DenseStep step, in Segment segment, double quiet, double due)
    {
        while (quiet + ((due - quiet) / 2) is var middle && middle > quiet && middle < due && due - quiet > 1e-30 * end)
        {
            (quiet, due) = IsDueAt(step, segment, middle) ? (quiet, middle) : (middle, due);
        }

        return due;
    }

    /// <summary>The nodes of the step, and where each guard comes nearest to flipping between them: it may do so only briefly.</summary>
    private void Sample(in DenseStep step, in Segment segment)
    {
        (double start, double half) = (step.Start, (step.End - step.Start) / 2);
        samples.Clear();
        for (int node = 0; node < Quartic.NodeCount; node++)
        {
            samples.Add(node == Quartic.NodeCount - 1 ? step.End : start + ((1 + Quartic.Nodes[node]) * half));
            IsDueAt(step, segment, samples[^1]);
            for (int i = 0; i < count; i++)
            {
                nodes[(i * Quartic.NodeCount) + node] = Vector128.Create(armed[i] ? guards[i] : -guards[i]);
            }
        }

        for (int i = 0; i < count; i++)
        {
            ReadOnlySpan<Vector128<double>> guard = nodes.AsSpan(i * Quartic.NodeCount, Quartic.NodeCount);
            if (Quartic.Highest(guard, out Vector128<double> highest, out _).AsInt64()[0] != 0)
            {
                samples.Add(Math.Min(start + ((1 + Quartic.Summit(guard, highest)[0]) * half), step.End));
            }
        }

        samples.RemoveAt(0);
        samples.Sort();
    }

    private void Fire(int due, double t, Span<double> x)
    {
        chosen[1 + due] = 1;
        kernels.Fire(t, x, chosen, state);
        chosen[1 + due] = 0;
        if (x.SequenceEqual(state))
        {
            return;
        }

        state.CopyTo(x);
        fired.Add((t, due));
        if (Vectors.FirstNotFinite(x) is >= 0 and int fault)
        {
            string name = kernels.Info.Compartments.NameAt(fault);
            throw new SolverException(
                Invariant($"The event '{kernels.Info.EventAt(due)}' sets '{name}' to {x[fault]} at t = {t:G6}. ") + Failures.GuardRemedy,
                t,
                name);
        }

        int window = FiringsPerCheck * count;
        if (fired.Count > window && (t - fired[^window].Time) * Timeline.MostEvents <= FiringsPerCheck * (end - t))
        {
            throw new SolverException(
                Invariant($"The event '{kernels.Info.EventAt(due)}' fires without end at t = {t:G6}. ")
                + "Leave a gap between the condition that sets a switch and the one that resets it, or use if(...) in the rate.",
                t,
                kernels.Info.EventAt(due));
        }
    }
}
