using EpiDsl.CompilerServices;
using EpiDsl.Numerics;
using EpiDsl.Solving;

namespace EpiDsl.Inference;

/// <summary>The model's value for each observation, and its derivatives, as functions of the unknowns. Not thread-safe.</summary>
internal sealed class Predictor(Unknowns unknowns, DataSet data, CancellationToken cancellation)
{
    // The step in z of central differences: their error is its square.
    private const double Nudge = 1e-4;

    private const long LeastSteps = 20_000;
    private const long MostSteps = 2_000_000;

    private readonly Dictionary<int, (Integrator, Schedule)> solvers = [];
    private readonly double end = data.Series.Max(series => series.Times[^1]);

    // Wild values can make a model all but unsolvable. A rough solve gets a multiple of the steps that the first one took.
    private long? budget;

    public Unknowns Unknowns => unknowns;

    public DataSet Data => data;

    /// <summary>Whether each unknown was last differentiated by differences. The prediction may have corners in those.</summary>
    public bool[] MovesJump { get; } = new bool[unknowns.Count];

    /// <summary>Why the first prediction that failed did so.</summary>
    public Exception? FirstFailure { get; private set; }

    /// <summary>Null where the model cannot be solved.</summary>
    public Prediction? Predict(double[] z, double tolerance) => Attempt(() =>
    {
        (ModelSystem system, double[] mean) = (ModelAt(z, data.Series), new double[data.Values.Length]);
        Schedule samples = Solve(system, Tolerances.For(system.Kernels, system.Size, tolerance), Reading(system), mean);
        return new Prediction(z, tolerance, system, mean, samples.Peaks());
    });

    /// <summary>Solves a point as a simulation is solved: the result has the tolerances that it needs, and its warnings.</summary>
    public Solved<Schedule>? Check(Prediction at, IReadOnlyList<ObservedSeries> series) => Attempt(() =>
    {
        ModelSystem system = ModelAt(at.Z, series);
        Tolerances tolerances = Tolerances.For(system.Kernels, system.Size, at.Tolerance) with { Promised = Tolerances.DefaultPromise };
        var samples = new Schedule(series, system.Size);
        return new Solver(system.Size, cancellation).Solve(system, tolerances, () => samples.Restart(long.MaxValue));
    });

    /// <summary>Other values of a solved model than the observed ones; null if one is not finite.</summary>
    public double[]? Sample(Prediction at, ObservedSeries series)
    {
        (Schedule? samples, double[] values) = (Check(at, [series])?.Observer, new double[series.Times.Length]);
        samples?.Read(Reading(at.System), values);
        return samples is not null && Vectors.FirstNotFinite(values) < 0 ? values : null;
    }

    /// <summary>Writes the derivative of the mean in one coordinate. False if it cannot be had.</summary>
    public bool Differentiate(Prediction at, int j, double[] slope)
    {
        double[] below = [.. at.Z], above = [.. at.Z];
        (below[j], above[j]) = (Math.Max(at.Z[j] - Nudge, unknowns.Lower[j]), Math.Min(at.Z[j] + Nudge, unknowns.Upper[j]));
        MovesJump[j] = Attempt(() => Sensitivity(at, j, below, above, slope)) is null;
        return !MovesJump[j] || Difference(at, j, below, above, slope);
    }

    /// <summary>Null where the sensitivity equations do not hold: they know nothing of a jump that moves.</summary>
    private Schedule? Sensitivity(Prediction at, int j, double[] below, double[] above, double[] slope)
    {
        (ModelSystem low, ModelSystem high) = (ModelAt(below, []), ModelAt(above, []));
        if (at.System.HasStateConditions || !HaveSameJumps(low, high))
        {
            return null;
        }

        // Settings that are declared in terms of the unknown follow it.
        int slot = unknowns[j].Slot;
        ReadOnlySpan<double> from = low.Kernels.Settings;
        double[] change = high.Kernels.Settings.ToArray();
        double factor = unknowns[j].Stretch(at.System.Kernels.Settings[slot]) / (change[slot] - from[slot]);
        for (int i = 0; i < change.Length; i++)
        {
            change[i] = (change[i] - from[i]) * factor;
        }

        (var system, int width) = (new SensitivitySystem(at.System, change), at.System.Size);
        Tolerances tolerances = Tolerances.For(at.System.Kernels, system.Size, 10 * at.Tolerance);
        for (int i = 0; i < width; i++)
        {
            // A sensitivity may be nothing but rounding, so it is measured against its compartment.
            tolerances.Absolute[width + i] = Math.Max(1e-2 * at.Tolerance * at.Peaks[i], 1e3 * tolerances.Absolute[i]);
        }

        return Solve(system, tolerances, system.Read, slope);
    }

    private bool Difference(Prediction at, int j, double[] below, double[] above, double[] slope)
    {
        double tolerance = Math.Max(1e-3 * at.Tolerance, 1e-12);
        if (Predict(at.Z, tolerance) is not { } middle)
        {
            return false;
        }

        (Prediction low, Prediction high) = (Predict(below, tolerance) ?? middle, Predict(above, tolerance) ?? middle);
        for (int i = 0; i < slope.Length; i++)
        {
            double back = (middle.Mean[i] - low.Mean[i]) / (middle.Z[j] - low.Z[j]);
            double ahead = (high.Mean[i] - middle.Mean[i]) / (high.Z[j] - middle.Z[j]);

            // Where a pulse passes the time of an observation, one side holds its jump, and only the other is a slope.
            slope[i] = Math.Abs(back) > 10 * Math.Abs(ahead) ? ahead
                : Math.Abs(ahead) > 10 * Math.Abs(back) ? back
                : (high.Mean[i] - low.Mean[i]) / (high.Z[j] - low.Z[j]);
        }

        return Vectors.FirstNotFinite(slope) < 0;
    }

    private static bool HaveSameJumps(ModelSystem a, ModelSystem b) =>
        a.Breaks.SequenceEqual(b.Breaks)
        && Enumerable.Range(0, a.Kernels.Info.Pulses.Count).All(pulse => a.Kernels.PulseTimes(pulse) == b.Kernels.PulseTimes(pulse));

    private static Schedule.Reading Reading(ModelSystem system) => (quantity, t, x) =>
    {
        double value = 0;
        system.Readout.Read([quantity], t, x[..system.Kernels.StateCount], system.Kernels.Baseline, new(ref value));
        return value;
    };

    private ModelSystem ModelAt(double[] z, IEnumerable<ObservedSeries> series)
    {
        Kernels kernels = unknowns.Compile(unknowns.Values(z));
        return new(kernels, new(kernels, end), null, [.. series.Select(one => one.Quantity).Where(quantity => quantity.IsFlow)]);
    }

    /// <summary>A step of the search, which is taken at its tolerance. The point where the search ends is checked.</summary>
    private Schedule Solve(OdeSystem system, Tolerances tolerances, Schedule.Reading reading, double[] result)
    {
        if (!solvers.TryGetValue(system.Size, out (Integrator Integrator, Schedule Samples) own))
        {
            solvers[system.Size] = own = (new(system.Size) { Cancellation = cancellation }, new(data.Series, system.Size));
        }

        Schedule samples =
            own.Samples.Restart(budget is { } rough && tolerances.Relative > 1e-8 ? rough : Math.Max(MostSteps, budget ?? 0));
        try
        {
            double reached = own.Integrator.Solve(system, end, system.InitialState(), tolerances, samples).End;
            if (samples.Steps >= samples.MostSteps)
            {
                throw new SolverException(
                    Invariant($"The model takes {samples.MostSteps} steps to reach t = {reached:G6} of {end:G6}. ")
                        + "Check its fastest rates, and the last time of the data.",
                    reached);
            }
        }
        catch (SolverException) when (samples.Steps > 10 * LeastSteps)
        {
            // The other starts must not each take as long to fail.
            budget ??= LeastSteps;
            throw;
        }

        samples.Read(reading, result);
        RequireFinite(data.Series, result);
        budget ??= LeastSteps + (100 * samples.Steps);
        return samples;
    }

    private static void RequireFinite(IReadOnlyList<ObservedSeries> series, double[] result)
    {
        if (Vectors.FirstNotFinite(result) is >= 0 and var position)
        {
            (string name, double t) = series.SelectMany(one => one.Times.Select(time => (one.Name, time))).ElementAt(position);
            throw new SolverException(Invariant($"'{name}' is not a finite number at t = {t:G6}. ") + Failures.GuardRemedy, t, name);
        }
    }

    private T? Attempt<T>(Func<T?> solve)
        where T : class
    {
        try
        {
            return solve();
        }
        catch (EpiDslException failure)
        {
            FirstFailure ??= failure;
            return null;
        }
    }
}
