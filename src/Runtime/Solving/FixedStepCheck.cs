using EpiDsl.Numerics;

namespace EpiDsl.Solving;

/// <summary>Compares an RK4 run with an adaptive solve, so that an unstable or coarse step is never silent.</summary>
internal sealed class FixedStepCheck(ModelSystem system, int steps, SampledSolution reference)
{
    // Errors are shares of a compartment's largest value.
    public const double WarnAbove = 1e-4;
    private const double RuinedAbove = 1e-2;
    private const int MostCheckpoints = 32;

    private double StepLength => system.End / steps;

    /// <summary>Nodes of the grid: the first few, where fast modes are alive, and then an even spread.</summary>
    public static double[] Checkpoints(double end, int steps)
    {
        long[] early = [1, 2, 4, 8, 16];
        IEnumerable<long> spread = Enumerable.Range(0, MostCheckpoints + 1).Select(i => (long)i * steps / MostCheckpoints);
        return TimeGrid.Ascending([.. spread.Concat(early.Where(k => k < steps)).Select(k => TimeGrid.Node(end, steps, k))]);
    }

    /// <summary>Whether a run that reached the end is close to the reference throughout.</summary>
    public bool Agrees(SampledSolution solution) => WorstError(solution).Error <= WarnAbove;

    /// <summary>Null if the run, which got as far as a time, is sound after all; or else a warning.</summary>
    /// <exception cref="SolverException">The step is unstable, or the run did not reach the end.</exception>
    public string? Judge(SampledSolution solution, double reached)
    {
        bool broke = reached < system.End;
        (double error, double time, int component) = broke ? (double.PositiveInfinity, reached, 0) : WorstError(solution);
        if (error <= WarnAbove)
        {
            return null;
        }

        if (error > RuinedAbove)
        {
            RequireStable();
        }

        if (!double.IsFinite(error))
        {
            throw new SolverException(
                Invariant($"RK4 with a step of {StepLength:G4} is unstable: its state stops being finite after t = {time:G6}, ")
                + "where the model's does not. Use more steps, or the automatic method.",
                time);
        }

        double needed = steps * Math.Pow(Math.Min(error, 1) / 1e-6, 0.25);
        return Invariant($"RK4 with a step of {StepLength:G4} is too coarse: at t = {time:G6}, '{system.NameOf(component)}' ")
            + Invariant($"is off by {error:G2} of its largest value. Use {RoundUp(needed):F0} steps or more, or the automatic method.");
    }

    /// <summary>To two digits.</summary>
    private static double RoundUp(double count)
    {
        double unit = Math.Pow(10, Math.Max(0, Math.Floor(Math.Log10(count)) - 1));
        return Math.Ceiling(count / unit) * unit;
    }

    private (double Error, double Time, int Component) WorstError(SampledSolution solution)
    {
        double[] times = reference.Times, sizes = new double[system.Size], x = new double[system.Size];
        for (int row = 0; row < times.Length; row++)
        {
            ReadOnlySpan<double> exact = reference[row].Span;
            for (int i = 0; i < x.Length; i++)
            {
                sizes[i] = Math.Max(sizes[i], Math.Abs(exact[i]));
            }
        }

        (double Error, double Time, int Component) worst = default;
        double noise = (1e-10 * Vectors.MaxNorm(sizes)) + ErrorNorm.Deepest;
        for (int row = 0; row < times.Length; row++)
        {
            ReadOnlySpan<double> exact = reference[row].Span;
            solution.At(times[row], x);
            for (int i = 0; i < x.Length; i++)
            {
                double error = double.IsFinite(x[i]) ? Math.Abs(x[i] - exact[i]) / (sizes[i] + noise) : double.PositiveInfinity;
                worst = error > worst.Error ? (error, times[row], i) : worst;
            }
        }

        return worst;
    }

    private void RequireStable()
    {
        int stride = Math.Max(1, reference.Times.Length / (2 * MostCheckpoints));
        var fastest = new FastestRate(system.Kernels, laterIterations: 40);
        (double Rate, double Time, int Component)[] modes =
            [.. Enumerable.Range(0, reference.Times.Length).Where(row => row % stride == 0).Select(row => FastestMode(fastest, row))];
        if (Array.FindIndex(modes, mode => mode.Rate * StepLength > RungeKutta4.StabilityLimit) is >= 0 and int first)
        {
            (double rate, double time, int component) = modes[first];
            double needed = RoundUp(1.02 * modes.Max(mode => mode.Rate) * system.End / RungeKutta4.StabilityLimit);
            throw new SolverException(
                Invariant($"RK4 with a step of {StepLength:G4} is unstable: at t = {time:G6}, '{system.NameOf(component)}' ")
                + Invariant($"has a rate of {rate:G4}, and step × rate must stay below {RungeKutta4.StabilityLimit}. ")
                + Invariant($"Use {needed:F0} steps or more, or the automatic method."),
                time,
                system.NameOf(component));
        }
    }

    /// <summary>The fastest rate at one of the reference's times, and whose rate it is.</summary>
    private (double Rate, double Time, int Component) FastestMode(FastestRate fastest, int row)
    {
        double t = reference.Times[row], rate = fastest.At(t, reference[row].Span, system.ControlsAt(t));
        double[] mode = fastest.Mode.ToArray();
        double large = 0.3 * Vectors.MaxNorm(mode);

        // A fast flow moves both of its ends alike; the one that it has drained is the one to name.
        IEnumerable<int> moved = Enumerable.Range(0, mode.Length).Where(i => Math.Abs(mode[i]) >= large);
        return (rate, t, moved.MinBy(i => Math.Abs(reference[row].Span[i])));
    }
}
