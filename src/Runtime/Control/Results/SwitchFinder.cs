using EpiDsl.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Control;

/// <summary>Divides one control of a solution into arcs on and between its bounds. Their ends are its switches.</summary>
internal sealed class SwitchFinder(Kernels kernels, ControlSolution solution, int control, double[] times, double[] values)
{
    /// <summary>Arcs shorter than this share of the horizon are one jump.</summary>
    private const double Instant = 1e-6;

    private readonly double[] u = new double[kernels.ControlCount];
    private readonly double lower = kernels.Lower[control], upper = kernels.Upper[control], end = times[^1];
    private readonly double size = Math.Min(kernels.Upper[control] - kernels.Lower[control], values.Max(Math.Abs));

    public static ControlSwitch[] Find(Kernels kernels, ControlSolution solution)
    {
        double[] mesh = solution.Mesh;
        double[] times = [.. Enumerable.Range(0, (2 * mesh.Length) - 1).Select(i => (mesh[i / 2] + mesh[(i + 1) / 2]) / 2)];
        double[][] samples = Array.ConvertAll(times, t =>
        {
            double[] u = new double[kernels.ControlCount];
            solution.Controls(t, u);
            return u;
        });
        return
        [
            .. Enumerable.Range(0, kernels.ControlCount)
                .Where(i => kernels.Lower[i] < kernels.Upper[i])
                .SelectMany(i => new SwitchFinder(kernels, solution, i, times, Array.ConvertAll(samples, u => u[i])).Switches())
                .OrderBy(change => change.Time),
        ];
    }

    private IEnumerable<ControlSwitch> Switches()
    {
        ControlLevel? level = null;
        foreach (Arc arc in Arcs().Where(IsReal))
        {
            if (level is { } before && before != arc.Level)
            {
                yield return new(kernels.Info.Controls.NameAt(control), arc.Start, before, arc.Level);
            }

            level = arc.Level;
        }
    }

    private IEnumerable<Arc> Arcs()
    {
        (double start, ControlLevel level) = (0, LevelOf(values[0]));
        for (int k = 1; k < times.Length; k++)
        {
            while (LevelOf(values[k]) != level)
            {
                double next = Leaves(level, Math.Max(start, times[k - 1]), times[k]);
                yield return new(start, next, level);
                (start, level) = (next, LevelOf(At(next)));
            }
        }

        yield return new(start, end, level);
    }

    /// <summary>The first time that bisection finds off a level; exactly the later end, if the control jumps there.</summary>
    private double Leaves(ControlLevel level, double on, double off) =>
        Bracketed.Boundary(t => LevelOf(At(t)) == level, on, off, 1e-12 * end).Fails;

    /// <summary>Not an instant, not noise just off a bound, and not the last of a control that fades onto its bound.</summary>
    private bool IsReal(Arc arc)
    {
        double length = arc.End - arc.Start;
        if (arc.Level == ControlLevel.Between)
        {
            return length > Instant * end
                && ((double[])[0.01, 0.1, 0.5, 0.9, 0.99]).Any(share => IsClear(At(arc.Start + (share * length))));
        }

        return length > 0.02 * end || (length > Instant * end && (IsApart(arc.Start - length) || IsApart(arc.End + length)));

        bool IsApart(double t) =>
            t >= 0 && t <= end && At(t) is var value && (IsClear(value) || LevelOf(value) is not ControlLevel.Between);
    }

    private bool IsClear(double value) => Math.Min(value - lower, upper - value) > 1e-4 * size;

    private ControlLevel LevelOf(double value) =>
        value <= lower + (1e-9 * size) ? ControlLevel.Lower : value >= upper - (1e-9 * size) ? ControlLevel.Upper : ControlLevel.Between;

    private double At(double t)
    {
        solution.Controls(t, u);
        return u[control];
    }

    private readonly record struct Arc(double Start, double End, ControlLevel Level);
}
