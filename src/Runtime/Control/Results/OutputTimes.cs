using EpiDsl.Integration;
using EpiDsl.Numerics;

namespace EpiDsl.Control;

/// <summary>Chooses the times at which to show an optimal control, so that straight lines between them follow it.</summary>
internal static class OutputTimes
{
    private const int LeastSteps = 400;
    private const int MostSteps = 10_000;

    /// <summary>How long before a jump its left side is shown, as a share of the horizon.</summary>
    private const double JustBefore = 1e-9;

    public static double[] For(OptimizationRun run, int? fixedSteps)
    {
        double[] mesh = run.Solution.Mesh;
        double[] grid = fixedSteps is <= MostSteps and int steps ? TimeGrid.Even(run.End, steps) : TimeGrid.Round(run.End, LeastSteps);
        double[] switches = [.. run.Switches.Select(change => change.Time)];
        double[] jumps = [.. mesh.Skip(1).Union(switches).Where(t => Jumps(run, t))];
        IEnumerable<double> detail =
            fixedSteps is not null ? [] : switches.Concat(mesh.Length > MostSteps ? [] : Crowded(mesh, grid[1] / 2));
        IEnumerable<double> added =
            detail.Where(t => !IsNear(grid, t, 1e-7 * run.End)).Concat(jumps.SelectMany(t => (double[])[Before(run, t), t]));
        return [.. grid.Union(added).Union(fixedSteps is null ? run.Solution.Knots() : []).Order()];
    }

    private static double Before(OptimizationRun run, double t) => Math.Max(0, t - (JustBefore * run.End));

    /// <summary>The nodes of the solver's mesh where it is much finer than the grid, as in an initial layer.</summary>
    private static IEnumerable<double> Crowded(double[] mesh, double spacing) =>
        mesh.Skip(1).Where((t, before) => t - mesh[before] < spacing);

    private static bool IsNear(double[] grid, double t, double distance) =>
        Array.BinarySearch(grid, t - distance) != Array.BinarySearch(grid, t + distance);

    private static bool Jumps(OptimizationRun run, double t) =>
        Differs(run.Solution.State, run.Kernels.StateCount, Before(run, t), t)
        || Differs(run.Controls, run.Kernels.ControlCount, Before(run, t), t);

    private static bool Differs(ControlFunction function, int length, double before, double after)
    {
        double[] left = new double[length], right = new double[length];
        function(before, left);
        function(after, right);
        double floor = 1e-6 * Vectors.MaxNorm(left);
        return left.Zip(right).Any(pair =>
            Math.Abs(pair.First - pair.Second) > 1e-3 * Math.Max(floor, Math.Abs(pair.First) + Math.Abs(pair.Second)));
    }
}
