using EpiDsl.Solving;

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
        double[] suspects = [.. mesh.Skip(1).Union(switches)];
        IEnumerable<double> jumps = Jumps(run, run.Solution.States.At, run.Kernels.StateCount, suspects)
            .Union(Jumps(run, run.Controls, run.Kernels.ControlCount, suspects));
        IEnumerable<double> detail =
            fixedSteps is not null ? [] : switches.Concat(mesh.Length > MostSteps ? [] : Crowded(mesh, grid[1] / 2));
        IEnumerable<double> added =
            detail.Where(t => !IsNear(grid, t, 1e-7 * run.End)).Concat(jumps.SelectMany(t => (double[])[Before(run, t), t]));
        return [.. grid.Union(added).Union(run.Solution.Knots).Order()];
    }

    private static double Before(OptimizationRun run, double t) => Math.Max(0, t - (JustBefore * run.End));

    /// <summary>The nodes of the solver's mesh where it is much finer than the grid, as in an initial layer.</summary>
    private static IEnumerable<double> Crowded(double[] mesh, double spacing) =>
        mesh.Skip(1).Where((t, before) => t - mesh[before] < spacing);

    private static bool IsNear(double[] grid, double t, double distance) =>
        Array.BinarySearch(grid, t - distance) != Array.BinarySearch(grid, t + distance);

    /// <summary>The times at which some entry of a function changes at once by a share of its peak.</summary>
    private static IEnumerable<double> Jumps(OptimizationRun run, ControlFunction function, int length, double[] times)
    {
        double[] left = new double[length], right = new double[length], peaks = new double[length];
        foreach (double t in times)
        {
            function(t, right);
            for (int i = 0; i < length; i++)
            {
                peaks[i] = Math.Max(peaks[i], Math.Abs(right[i]));
            }
        }

        return times.Where(t =>
        {
            function(Before(run, t), left);
            function(t, right);
            return peaks.Where((peak, i) => Math.Abs(left[i] - right[i]) > 1e-3 * peak).Any();
        });
    }
}
