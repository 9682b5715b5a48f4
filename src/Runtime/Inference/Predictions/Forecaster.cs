using EpiDsl.Analysis;
using EpiDsl.CompilerServices;
using EpiDsl.Ensembles;
using EpiDsl.Numerics;
using EpiDsl.Solving;
using MathNet.Numerics.Statistics;

namespace EpiDsl.Inference;

/// <summary>Solves each draw of a fit beyond the data, and adds the noise of observation.</summary>
internal sealed class Forecaster
{
    private const int DefaultDraws = 2000, DefaultRows = 4, DefaultDays = 28, MostRows = 2000, RecentRows = 8;

    // The effective number takes an eigenvalue at each time of each draw, so a large model gets fewer.
    private const int EffectiveTimes = 40, FewestEffective = 100, MostEffective = 1000, EffectiveStates = 6000;

    private readonly ModelInfo info;
    private readonly ForecastOptions options;
    private readonly CancellationToken cancellation;
    private readonly DataSet all;
    private readonly double now;

    public Forecaster(ModelInfo info, ForecastOptions options, CancellationToken cancellation)
    {
        options.Fit.Validate();
        (this.info, this.options, this.cancellation, all) = (info, options, cancellation, new(info, options.Fit));
        if (new[] { options.Ahead, options.Holdout }.FirstOrDefault(time =>
            time is not (null or (> 0 and < double.PositiveInfinity))) is { } bad)
        {
            throw new ModelException(Invariant($"A forecast looks ahead, or holds out, a positive length of time; not {bad}."));
        }

        double last = all.Series.Max(series => series.Times[^1]), cut = last - (options.Holdout ?? 0) + (Segment.Rounding * last);
        now = all.Series.FirstOrDefault(series => series.Times[0] > cut) is { } empty
            ? throw new ModelException(Invariant($"Holding out the last {options.Holdout} leaves no row of '{empty.Name}'. Hold out less."))
            : all.Series.SelectMany(series => series.Times).Where(t => t <= cut).Max();
        Training = options.Fit with
        {
            Data = [.. options.Fit.Data.Select(series => series.Until(now))],
            Draws = options.Fit.Draws ?? (options.Fit.Posterior ? null : DefaultDraws),
        };
    }

    /// <summary>The fit without the rows that are held out.</summary>
    public FitOptions Training { get; }

    public Forecast From(FitResult fit)
    {
        double longest = all.Series.Max(Spacing);
        double ahead =
            options.Ahead ?? options.Holdout ?? Math.Max(info.TimeUnit is "day" or "days" ? DefaultDays : 0, DefaultRows * longest);
        ObservedSeries[] series = [.. all.Series.Select(one => Extended(one, now + ahead))];
        double end = series.Max(one => one.Times[^1]);
        if (end <= now)
        {
            throw new ModelException(
                Invariant($"The rows are {longest:G4} apart, so none lies within {ahead} of the last. Look further ahead."));
        }

        double[] times = TimeGrid.Ascending([now, .. TimeGrid.Round(end, EffectiveTimes / 2)]);
        int count = fit.Draws!.Rows.Count;
        int stride = (count / Math.Clamp(EffectiveStates / info.Compartments.Size, FewestEffective, MostEffective)) + 1;
        Path[] paths = Workers.Map(count, draw => Solve(fit, draw, series, draw % stride == 0 ? times : []), cancellation);
        double[][] solved = [.. paths.Select(path => path.Observed).OfType<double[]>()];
        double[][] numbers = [.. paths.Select(path => path.Effective).OfType<double[]>()];
        string? failure = paths.Select(path => path.Failure).FirstOrDefault(cause => cause is not null);
        return solved is []
            ? throw new SolverException($"No draw could be solved. The first: {failure}")
            : new(fit, now, [.. Bands(series, solved)])
            {
                EffectiveNumber = numbers is [] ? null : new("R", times, [.. times.Select((_, i) => new Sample(numbers.Select(r => r[i])))]),
                CodedWarnings =
            [
                .. fit.CodedWarnings,
                .. WarningCode.Members.For(failure is null
                    ? null
                    : Invariant($"{count - solved.Length} of {count} draws failed and are left out, which may bias the bands. {failure}")),
                .. WarningCode.Unanswered.For(numbers is [] && info.Hosts.Count > 0
                    ? $"There is no effective number. {paths[0].NoEffective}"
                    : null),
            ],
            };
    }

    /// <summary>The usual time from one of the last rows to the next.</summary>
    private static double Spacing(ObservedSeries series) => series.Quantity.IsFlow
        ? series.Times.Zip(series.Since, (end, start) => end - start).TakeLast(RecentRows).QuantileCustom(0.5, QuantileDefinition.R1)
        : series.Times.Zip(series.Times.Prepend(0), (t, before) => t - before).Where(gap => gap > 0).DefaultIfEmpty(1).TakeLast(RecentRows)
            .QuantileCustom(0.5, QuantileDefinition.R1);

    private static ObservedSeries Extended(ObservedSeries series, double end)
    {
        (double last, double spacing) = (series.Times[^1], Spacing(series));
        double rows = Math.Max(0, Math.Floor(((end - last) / spacing) + 1e-6));
        double[] edges = rows <= MostRows
            ? [last, .. Enumerable.Range(1, (int)rows).Select(row => Timeline.Tidy(last + (row * spacing)))]
            : throw new ModelException(Invariant($"That is {rows:G3} rows of '{series.Name}' ahead, and the most is {MostRows}."));
        return series with
        {
            Times = [.. series.Times, .. edges[1..]],
            Since =
            series.Quantity.IsFlow ? [.. series.Since, .. edges[..^1]] : []
        };
    }

    private IEnumerable<ForecastSeries> Bands(ObservedSeries[] series, double[][] solved) => series.Select((one, s) =>
    {
        int first = series[..s].Sum(before => before.Times.Length);
        IEnumerable<double> observed = all.Rows(s).Select(i => all.Bounds[i] is null ? all.Values[i] : double.NaN);
        return new ForecastSeries(
            one.Name, one.Times, [.. one.Times.Select((_, row) => new Sample(solved.Select(path => path[first + row])))])
        {
            Observed = [.. observed.Concat(one.Times.Select(_ => double.NaN)).Take(one.Times.Length)],
        };
    });

    private Path Solve(FitResult fit, int draw, ObservedSeries[] series, double[] times)
    {
        try
        {
            Kernels kernels = fit.Unknowns.Compile(fit.Draws!.Row(draw));
            Observable[] flows = [.. series.Select(one => one.Quantity).Where(quantity => quantity.IsFlow)];
            var system = new ModelSystem(kernels, new(kernels, series.Max(one => one.Times[^1])), null, flows);
            (var samples, var states) =
                (new Schedule(series, system.Size, false, cancellation), new SampledSolution(times, kernels.StateCount));
            new Solver(system.Size, cancellation).Solve(system, Tolerances.For(kernels, system.Size), () =>
            {
                states.Clear();
                return new BothObservers(samples.Restart(long.MaxValue), states);
            });

            double[] values = new double[series.Sum(one => one.Times.Length)];
            samples.Read(new(system, [], []), 0, values);
            return Vectors.FirstNotFinite(values) < 0
                ? WithEffective(new(Noisy(fit, draw, series, values)), kernels, states)
                : new(null, "An observed quantity is not a finite number.");
        }
        catch (EpiDslException failure)
        {
            return new(null, failure.Message);
        }
    }

    private double[] Noisy(FitResult fit, int draw, ObservedSeries[] series, double[] means)
    {
        var random = new StreamRandom(new((int)KeyedStream.Of(KeyedStream.Of(1, (ulong)options.Fit.Seed), (ulong)draw)));
        double[] scatter = fit.Posterior?.Scatter[draw] ?? fit.Likelihood.Scatter;
        IEnumerable<int> owners = series.SelectMany((one, s) => one.Times.Select(_ => s));
        return [.. owners.Zip(means, (s, μ) => fit.Likelihood.Draw(s, μ, scatter, random))];
    }

    private Path WithEffective(Path path, Kernels kernels, SampledSolution states)
    {
        try
        {
            EffectiveReproduction? effective = states.Times is [] || info.Hosts.Count == 0 ? null : new(kernels);
            return effective is null
                ? path
                : path with { Effective = [.. states.Times.Select((t, i) => effective.At(t, states[i].ToArray(), null))] };
        }
        catch (EpiDslException failure)
        {
            return path with { NoEffective = failure.Message };
        }
    }

    /// <summary>What one draw gives: an observation for every row, and perhaps the effective numbers; or why it does not.</summary>
    private sealed record Path(double[]? Observed, string? Failure = null, double[]? Effective = null, string? NoEffective = null);
}
