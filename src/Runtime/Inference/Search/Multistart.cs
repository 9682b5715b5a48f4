using EpiDsl.Solving;

namespace EpiDsl.Inference;

/// <summary>Where a rough search ended, and its <see cref="Likelihood.Score"/>.</summary>
internal sealed record SearchEnding(double[] Z, double Score, int Iterations);

/// <summary>The best minimum, with the likelihood and the derivatives there, and the endings of all searches.</summary>
internal sealed record SearchOutcome(Descent Best, Likelihood Likelihood, Linearisation Local, IReadOnlyList<SearchEnding> Endings)
{
    /// <summary>Those of the solve at the minimum.</summary>
    public IReadOnlyList<ModelWarning> Warnings { get; init; } = [];
}

/// <summary>Searches roughly from several starts, and then refines the best that any has found.</summary>
internal sealed class Multistart(Predictor predictor, FitOptions options, IProgress<SolverProgress>? progress)
{
    private const int MostDispersionRounds = 30;

    // Scores closer than this are equal.
    private const double Tie = 0.01;

    // A fit is astray if its logarithmic misfit for each observation is above this: a factor of about 2.
    private const double Astray = 0.25;

    private const int Decades = 12;

    private static readonly Effort Profiled = new(Tolerance: 1e-8, Precision: 3e-3, MostIterations: 100);
    private static readonly Effort Rough = new(Tolerance: 1e-6, Precision: 0.03, MostIterations: 60);
    private static readonly Effort Fine = new(Tolerance: 1e-10, Precision: 1e-6, MostIterations: int.MaxValue);

    private readonly LevenbergMarquardt search = new(predictor);
    private readonly LogarithmicMisfit logarithmic = new(predictor.Data);
    private readonly Likelihood likelihood = Likelihood.For(options, predictor.Data);

    public SearchOutcome Run()
    {
        RequireEnoughData();
        List<SearchEnding> endings = Explore();
        progress?.Report(new("Refining the fit", options.Starts / (options.Starts + 1.0)));

        // Among equals, the earliest is the one that the user's own guess leads to.
        double top = endings.Select(ending => ending.Score).DefaultIfEmpty().Max();
        foreach (SearchEnding ending in endings.OrderByDescending(ending => Math.Min(ending.Score, top - Tie)))
        {
            if (Descend(ending.Z, Fine) is not { } best)
            {
                continue;
            }

            // Over many cycles even the fine tolerance may not suffice, and the minimum then lies elsewhere.
            Solved<Schedule>? check = predictor.Check(best.Point, predictor.Data.Series);
            if (check?.Tolerances.Relative is double needed && needed < Fine.Tolerance)
            {
                best = Descend(best.Point.Z, Fine with { Tolerance = needed }) ?? best;
            }

            if (search.Local.MoveTo(best.Point, likelihood))
            {
                best = best with { Iterations = ending.Iterations + best.Iterations };
                return new(best, likelihood, search.Local, endings) { Warnings = check?.Warnings ?? [] };
            }
        }

        throw predictor.FirstFailure
            ?? new SolverException("The model's values are too large to compare with the data. Give better guesses.");
    }

    /// <summary>The best that the other unknowns can do with one held where it is, and its log density. Null if it cannot be had.</summary>
    public (double[] Z, double Log)? Holding(int j, double[] z)
    {
        search.Local.Held = j;
        Prediction? point = Descend(z, Profiled)?.Point;
        search.Local.Held = null;
        return point is null ? null : (point.Z, likelihood.Log(point.Mean) - predictor.Unknowns.Priors.Penalty(point.Z));
    }

    /// <summary>
    /// Where a fit has ended far from the data: a guess that is off by more than the starts reach, such as a rate per head for one
    /// per pair, with the value that comes far nearer. Null if there is none.
    /// </summary>
    public (int Unknown, double Value)? FarGuess(Prediction best)
    {
        (Unknowns unknowns, double nearest, (int, double)? found) = (predictor.Unknowns, logarithmic.Sum(best.Mean), null);
        for (int j = 0; j < unknowns.Count && logarithmic.Sum(best.Mean) > Astray * best.Mean.Length; j++)
        {
            foreach (double value in Enumerable.Range(-Decades, (2 * Decades) + 1).Select(power => unknowns[j].Guess * Math.Pow(10, power)))
            {
                double[] z = [.. unknowns.Guess];
                z[j] = unknowns[j].Coordinate(value);
                if (!unknowns[j].IsKnot && z[j] > unknowns.Lower[j] && z[j] < unknowns.Upper[j] && DistanceFromData(z) is var distance
                    && distance < nearest)
                {
                    (nearest, found) = (distance, (j, value));
                }
            }
        }

        return found;
    }

    private double ScoreOf(Prediction point) => likelihood.Score(point.Mean) - predictor.Unknowns.Priors.Penalty(point.Z);

    private void RequireEnoughData()
    {
        (int observations, int unknowns) = (predictor.Data.Values.Length, predictor.Unknowns.Count);
        if (observations < unknowns && !predictor.Unknowns.Priors.AreGiven)
        {
            throw new ModelException(
                $"{observations} observation(s) cannot determine {unknowns} values. Estimate fewer, or give more data.");
        }
    }

    private List<SearchEnding> Explore()
    {
        List<SearchEnding> endings = [];
        var starts = new StartingPoints(predictor.Unknowns, options, DistanceFromData);
        for (int index = 0; index < options.Starts; index++)
        {
            progress?.Report(new("Fitting", index / (options.Starts + 1.0)));
            double[] z = starts.Next(endings);
            if (Descend(index % 2 == 1 ? LeadByLogarithms(z) : z, Rough) is { } descent
                && ScoreOf(descent.Point) is > double.NegativeInfinity and var score)
            {
                endings.Add(new(descent.Point.Z, score, descent.Iterations));
            }
        }

        return endings;
    }

    private double DistanceFromData(double[] z) =>
        predictor.Predict(z, 100 * Rough.Tolerance) is { } point ? logarithmic.Sum(point.Mean) : double.PositiveInfinity;

    private double[] LeadByLogarithms(double[] z) =>
        predictor.Predict(z, Rough.Tolerance) is { } start
            ? search.Minimise(start, logarithmic, precision: 0.3, Math.Min(options.MaxIterations, Rough.MostIterations))?.Point.Z ?? z
            : z;

    /// <summary>A dispersion is all but independent of the mean, so estimating each in turn settles within a few rounds.</summary>
    private Descent? Descend(double[] z, Effort effort)
    {
        if (predictor.Predict(z, effort.Tolerance) is not { } point)
        {
            return null;
        }

        likelihood.Adapt(point.Mean);
        int allowed = Math.Min(options.MaxIterations, effort.MostIterations);
        for (int round = 1, done = 0; search.Minimise(point, likelihood, effort.Precision, allowed - done) is { } descent; round++)
        {
            (point, done) = (descent.Point, done + descent.Iterations);
            if (likelihood.Adapt(point.Mean) <= effort.Precision || round == MostDispersionRounds)
            {
                return descent with { Iterations = done };
            }
        }

        return null;
    }

    private sealed record Effort(double Tolerance, double Precision, int MostIterations);
}
