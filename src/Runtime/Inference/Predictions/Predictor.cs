using EpiDsl.CompilerServices;
using EpiDsl.Numerics;
using EpiDsl.Solving;

namespace EpiDsl.Inference;

/// <summary>How finely to solve.</summary>
/// <param name="Tolerance">The relative error of a step.</param>
/// <param name="Stretch">A factor on the longest step of a model whose rates depend on time.</param>
internal sealed record Accuracy(double Tolerance, double Stretch);

/// <summary>The model's value for each observation, and its derivatives, as functions of the unknowns. Not thread-safe.</summary>
internal sealed class Predictor(Unknowns unknowns, DataSet data, CancellationToken cancellation)
{
    // The step in z of central differences: their error is its square.
    private const double Nudge = 1e-4;

    private const long LeastSteps = 20_000;
    private const long MostSteps = 2_000_000;

    // A count below this share of its running total keeps too few digits as a difference.
    private const double Cancelling = 1e-9;

    // Above so many states the stiff method is dear, and a rough solve that turns to it is not worth waiting for.
    private const int FewStates = 32;

    private readonly Dictionary<(int Size, bool Restarts), (Integrator, Schedule)> solvers = [];
    private readonly Observable[] flows = FlowsOf(data.Series);
    private readonly double[][] restarts = [.. data.Series.Where(series => series.Quantity.IsFlow).Select(series => series.Since)];
    private readonly double end = data.Series.Max(series => series.Times[^1]);

    // Wild values can make a model all but unsolvable. A rough solve gets a multiple of the steps that the first one took.
    private long? budget;

    public Unknowns Unknowns => unknowns;

    public DataSet Data => data;

    /// <summary>Whether each unknown was last differentiated by differences. The prediction may have corners in those.</summary>
    public bool[] MovesJump { get; } = new bool[unknowns.Count];

    /// <summary>Why the first prediction that failed did so.</summary>
    public Exception? FirstFailure { get; private set; }

    public CancellationToken Cancellation => cancellation;

    /// <summary>Whether the last solve took the stiff method.</summary>
    public bool WasStiff { get; private set; }

    /// <summary>Null where the model cannot be solved.</summary>
    public Prediction? Predict(double[] z, double tolerance) => Attempt(() =>
    {
        (ModelSystem system, double[] mean) = (ModelAt(unknowns.Values(z)), new double[data.Values.Length]);
        var tolerances = Tolerances.For(system.Kernels, system.Size, tolerance);
        var point = new Prediction(z, tolerance, system, mean, Solve(system, [], restart: false, tolerances, [mean]).Peaks());
        if (system.Events is not null || !LosesDigits(mean))
        {
            return point;
        }

        Solve(system, [], restart: true, tolerances, [mean]);
        return point with { RestartsCounts = true };
    });

    /// <summary>Solves a point as a simulation is solved: the result has the tolerances that it needs, and its warnings.</summary>
    public Solved<Schedule>? Check(Prediction at, IReadOnlyList<ObservedSeries> series) => Attempt(() =>
    {
        var system = new ModelSystem(at.System.Kernels, at.System.Timeline, null, FlowsOf(series));
        Tolerances tolerances = Tolerances.For(system.Kernels, system.Size, at.Tolerance) with { Promised = Tolerances.DefaultPromise };
        var samples = new Schedule(series, system.Size, restarts: false, cancellation);
        return new Solver(system.Size, cancellation).Solve(system, tolerances, () => samples.Restart(long.MaxValue));
    });

    /// <summary>Other values of a level than the observed ones; null if one is not finite.</summary>
    public double[]? Sample(Prediction at, ObservedSeries series)
    {
        (Schedule? samples, double[] values) = (Check(at, [series])?.Observer, new double[series.Times.Length]);
        samples?.Read(new(at.System, [], []), 0, values);
        return samples is not null && Vectors.FirstNotFinite(values) < 0 ? values : null;
    }

    /// <summary>
    /// Writes the derivative of the mean in one coordinate. False if it cannot be had. One solve for each keeps the stiff method's
    /// matrix at twice the model's size, however many there are.
    /// </summary>
    public bool Differentiate(Prediction at, int j, double[] slope)
    {
        double[] below = [.. at.Z], above = [.. at.Z];
        (below[j], above[j]) = (Math.Max(at.Z[j] - Nudge, unknowns.Lower[j]), Math.Min(at.Z[j] + Nudge, unknowns.Upper[j]));
        MovesJump[j] = Attempt(() => Sensitivity(at, j, below, above, slope)) is null;
        return !MovesJump[j] || Difference(at, j, below, above, slope);
    }

    /// <summary>
    /// The mean, and then its derivative in the value of each of some unknowns, from one solve whose steps the model alone decides.
    /// None of them may move a jump. False where the model cannot be solved.
    /// </summary>
    public bool PredictJointly(double[] values, int[] wanted, bool restart, Accuracy accuracy, double[][] results) => Attempt(() =>
    {
        ModelSystem system = ModelAt(values);
        Change[] changes = Array.ConvertAll(wanted, j => ChangeOf(system, values, j, unit: 1));
        var tolerances = Tolerances.For(system.Kernels, results.Length * system.Size, accuracy.Tolerance);
        tolerances.Absolute.AsSpan(system.Size).Fill(double.PositiveInfinity);
        return Solve(system, changes, restart, tolerances with { Stretch = accuracy.Stretch }, results);
    }) is not null;

    private static Observable[] FlowsOf(IEnumerable<ObservedSeries> series) =>
        [.. series.Select(one => one.Quantity).Where(quantity => quantity.IsFlow)];

    /// <summary>Whether a count was seen where the model has next to none, long after it had many.</summary>
    private bool LosesDigits(double[] mean)
    {
        for (int series = 0; series < data.Series.Count && data.CanRestartCounts; series++)
        {
            double total = 0;
            for (int i = data.Ranges[series].Start.Value; data.Series[series].Quantity.IsFlow && i < data.Ranges[series].End.Value; i++)
            {
                total += mean[i];
                if (data.Values[i] > 0 && mean[i] < Cancelling * total)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Null where the sensitivity equations do not hold: they know nothing of a jump that moves.</summary>
    private Schedule? Sensitivity(Prediction at, int j, double[] below, double[] above, double[] slope)
    {
        bool mayMoveAmount = unknowns[j].IsKnot && at.System.Kernels.Info.Pulses.Count > 0;
        bool followsState = at.System.HasStateConditions || at.System.Events is not null;
        if (followsState || mayMoveAmount || !HaveSameJumps(ModelAt(unknowns.Values(below)), ModelAt(unknowns.Values(above))))
        {
            return null;
        }

        (double[] values, int width) = (unknowns.Values(at.Z), at.System.Size);
        var tolerances = Tolerances.For(at.System.Kernels, 2 * width, 10 * at.Tolerance);
        for (int i = 0; i < width; i++)
        {
            // A sensitivity may be nothing but rounding, so it is measured against its compartment.
            tolerances.Absolute[width + i] = Math.Max(1e-2 * at.Tolerance * at.Peaks[i], 1e3 * tolerances.Absolute[i]);
        }

        return Solve(
            at.System, [ChangeOf(at.System, values, j, unknowns[j].Stretch(values[j]))], at.RestartsCounts, tolerances, [null, slope]);
    }

    /// <summary>Settings that are declared in terms of the unknown follow it.</summary>
    private Change ChangeOf(ModelSystem at, double[] values, int j, double unit)
    {
        (Unknowns.Element unknown, double[] moved) = (unknowns[j], [.. values]);
        double step = Nudge * unknown.Stretch(values[j]);
        (double low, double high) = (Math.Max(values[j] - step, unknown.Min), Math.Min(values[j] + step, unknown.Max));
        if (unknown.IsKnot)
        {
            moved[j] += step;
            var model = new ModelSystem(unknowns.Compile(moved), at.Timeline, null, flows);
            return new(new double[at.Kernels.Settings.Length]) { Knot = (model, unit / step, unknown.Reach.From, unknown.Reach.To) };
        }

        moved[j] = low;
        double[] from = unknowns.Assignment.Resolve(moved);
        moved[j] = high;
        double[] change = unknowns.Assignment.Resolve(moved);
        for (int i = 0; i < change.Length; i++)
        {
            change[i] = (change[i] - from[i]) * unit / (high - low);
        }

        return new(change);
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

    private ModelSystem ModelAt(double[] values)
    {
        Kernels kernels = unknowns.Compile(values);
        return new(kernels, new(kernels, end), null, flows);
    }

    /// <summary>A step of the search, which is taken at its tolerance. The point where the search ends is checked.</summary>
    private Schedule Solve(ModelSystem model, Change[] changes, bool restart, Tolerances tolerances, double[]?[] results)
    {
        var blocks = new TangentSystem(model, changes, restart ? restarts : []);
        OdeSystem system = changes is [] && !restart ? model : blocks;
        if (!solvers.TryGetValue((system.Size, restart), out (Integrator Integrator, Schedule Samples) own))
        {
            own = (new(system.Size) { Cancellation = cancellation }, new(data.Series, system.Size, restart, cancellation));
            solvers[(system.Size, restart)] = own;
        }

        Schedule samples =
            own.Samples.Restart(budget is { } rough && tolerances.Relative > 1e-8 ? rough : Math.Max(MostSteps, budget ?? 0));
        try
        {
            SolveReport report = own.Integrator.Solve(system, end, system.InitialState(), tolerances, samples);
            (double reached, WasStiff) = (report.End, report.StiffSteps > 0);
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

        for (int block = 0; block < results.Length; block++)
        {
            if (results[block] is { } result)
            {
                samples.Read(blocks, block, result);
                RequireFinite(data.Series, result);
            }
        }

        budget ??= model.Size <= FewStates
            ? LeastSteps + (100 * samples.Steps)
            : (LeastSteps / 100) + (5 * samples.Steps) + data.Values.Length;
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
