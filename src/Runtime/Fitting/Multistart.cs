namespace EpiDsl.Fitting;

/// <summary>The best minimum, with the likelihood and the derivatives there, and the ends of the other searches.</summary>
internal sealed record SearchOutcome(Descent Best, Likelihood Likelihood, Linearisation Local, IReadOnlyList<(double[] Z, double Score)> Ends);

/// <summary>Searches roughly from several starts, and then refines the best that any has found.</summary>
internal sealed class Multistart(Predictor predictor, FitOptions options, IProgress<SolverProgress>? progress)
{
    private const int DrawsPerStart = 16;
    private const int MostDispersionRounds = 30;

    // A difference in z that makes a start a new one: a factor of 2.
    private const double Apart = 0.7;

    private static readonly Effort Rough = new(Tolerance: 1e-6, Precision: 0.03, MostIterations: 60);
    private static readonly Effort Fine = new(Tolerance: 1e-10, Precision: 1e-6, MostIterations: int.MaxValue);

    private readonly LevenbergMarquardt search = new(predictor);
    private readonly LogarithmicMisfit logarithmic = new(predictor.Data);
    private readonly Likelihood likelihood = Likelihood.For(options, predictor.Data);
    private readonly List<double[]> covered = [];
    private List<double[]>? drawn;

    public SearchOutcome Run()
    {
        RequireEnoughData();
        List<(double[] Z, double Score, int Iterations)> ends = [];
        for (int index = 0; index < options.Starts; index++)
        {
            progress?.Report(new("Fitting", index / (options.Starts + 1.0)));
            double[] z = NextStart(index);
            covered.Add(z);

            // Every other search is led by logarithms at first.
            if (Descend(index % 2 == 1 ? Lead(z) : z, Rough) is { } descent && likelihood.Score(descent.Point.Mean) is > double.NegativeInfinity and var score)
            {
                ends.Add((descent.Point.Z, score, descent.Iterations));
                covered.Add(descent.Point.Z);
            }
        }

        // Among ends that are as good as each other, the earliest is the one nearest to the user's own guess.
        double top = ends.Select(end => end.Score).DefaultIfEmpty().Max();
        foreach ((double[] z, _, int iterations) in ends.OrderByDescending(end => Math.Min(end.Score, top - 0.01)))
        {
            progress?.Report(new("Refining the fit", options.Starts / (options.Starts + 1.0)));
            if (Descend(z, Fine) is { } best && search.Local.MoveTo(best.Point, likelihood))
            {
                return new(best with { Iterations = iterations + best.Iterations }, likelihood, search.Local, [.. ends.Select(end => (end.Z, end.Score))]);
            }
        }

        throw predictor.FirstFailure ?? new SolverException("The model's values are too large to compare with the data. Give better guesses.");
    }

    private void RequireEnoughData()
    {
        (int observations, int unknowns) = (predictor.Data.Values.Length, predictor.Unknowns.Count);
        if (observations < unknowns)
        {
            throw new ModelException($"{observations} observation(s) cannot determine {unknowns} values. Estimate fewer, or give more data.");
        }
    }

    /// <summary>The guess twice, and then the random points that lie nearest to the data, apart from ground that has been covered.</summary>
    private double[] NextStart(int index)
    {
        if (index < 2)
        {
            return predictor.Unknowns.Guess;
        }

        drawn ??=
        [
            .. StartingPoints.Draw(predictor.Unknowns, DrawsPerStart * (options.Starts - 2), options.Seed)
                .OrderBy(z => predictor.Predict(z, 100 * Rough.Tolerance) is { } point ? logarithmic.Sum(point.Mean) : double.PositiveInfinity),
        ];
        int next = Math.Max(0, drawn.FindIndex(z => covered.TrueForAll(other => z.Zip(other).Any(pair => Math.Abs(pair.First - pair.Second) > Apart))));
        double[] start = drawn[next];
        drawn.RemoveAt(next);
        return start;
    }

    private double[] Lead(double[] z) =>
        predictor.Predict(z, Rough.Tolerance) is { } start
            ? search.Minimise(start, logarithmic, precision: 0.3, Math.Min(options.MaxIterations, Rough.MostIterations))?.Point.Z ?? z
            : z;

    /// <summary>A dispersion is all but independent of the mean, so estimating each in turn settles within a few rounds.</summary>
    private Descent? Descend(double[] z, Effort effort)
    {
        if (predictor.Predict(z, effort.Tolerance) is not { } start)
        {
            return null;
        }

        Descent? descent = new(start, SearchEnd.Minimum, 0);
        likelihood.Adapt(start.Mean);
        for (int round = 0; round < MostDispersionRounds; round++)
        {
            int done = descent.Iterations, allowed = Math.Min(options.MaxIterations, effort.MostIterations) - done;
            descent = search.Minimise(descent.Point, likelihood, effort.Precision, allowed) is { } next ? next with { Iterations = done + next.Iterations } : null;
            if (descent is null || likelihood.Adapt(descent.Point.Mean) <= effort.Precision)
            {
                break;
            }
        }

        return descent;
    }

    private sealed record Effort(double Tolerance, double Precision, int MostIterations);
}
