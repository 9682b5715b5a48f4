using EpiDsl.CompilerServices;
using EpiDsl.Integration;

namespace EpiDsl.Control;

/// <summary>Reads an optimal control out along its output times.</summary>
internal static class OptimizationTables
{
    public static Table Tabulate(OptimizationRun run)
    {
        Table course = Readout.Tabulate(run.Simulation, run.Times);
        IEnumerable<string> costates = run.Kernels.Info.Compartments.Names.Select(name => $"costate({name})");
        return new([.. course.Columns, .. costates], course.Rows.Select(WithCostate));

        IReadOnlyList<object?> WithCostate(IReadOnlyList<object?> row)
        {
            double[] λ = new double[run.Kernels.StateCount];
            run.Solution.Costate((double)row[0]!, λ);
            return [.. row, .. λ];
        }
    }

    /// <summary>A quantity that is limited at all times; or a total so far, by the midpoint rule, which serves a plot.</summary>
    public static double[] ConstraintCourse(OptimizationRun run, int constraint)
    {
        Kernels kernels = run.Kernels;
        double[] x = new double[kernels.StateCount], u = new double[kernels.ControlCount], parts = new double[kernels.FunctionalCount];
        if (ConstraintOutcome.IsAtAllTimes(kernels.Info, constraint))
        {
            return Array.ConvertAll(run.Times, Running);
        }

        (double before, double integral) = (0, 0);
        return Array.ConvertAll(run.Times, t =>
        {
            (before, integral) = (t, integral + ((t - before) * Running((before + t) / 2)));
            run.At(t, x);
            kernels.Final(t, x, parts);
            return integral + parts[1 + constraint];
        });

        double Running(double t)
        {
            run.At(t, x);
            run.Controls(t, u);
            kernels.Running(t, x, u, parts);
            return parts[1 + constraint];
        }
    }
}
