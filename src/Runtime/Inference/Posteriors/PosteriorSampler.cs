using EpiDsl.Ensembles;
using EpiDsl.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace EpiDsl.Inference;

/// <summary>Runs the chains of a posterior from the end of a fit, and runs them again with more care if they are in doubt.</summary>
internal sealed class PosteriorSampler(Predictor predictor, FitOptions options, SearchOutcome outcome, IProgress<SolverProgress>? progress)
{
    private const int Chains = 4, DefaultDraws = 4000, ScoringSteps = 20, Probes = 6;

    // The stiff method takes a matrix of up to so many rows in its stride.
    private const int FewRows = 32;

    // Errors of the solve may change the log density by this much from one point to another.
    private const double SolveError = 0.02;

    // Another minimum whose log-likelihood is within this of the best may hold some of the posterior.
    private const double Rival = 5;

    // Beyond these, the chains are run again; and beyond the second R-hat, the user is warned.
    private const double SoundRHat = 1.01, SoundShare = 0.1, SoundDivergences = 0.002;

    private static readonly Diligence[] Diligences = [new(WarmUp: 200, Acceptance: 0.8, Thinning: 1), new(600, 0.95, 2)];
    private static readonly Accuracy[] Accuracies = [new(1e-4, 10), new(1e-5, 10), new(1e-6, 4), new(1e-7, 1), new(1e-9, 1), new(1e-11, 1)];

    private readonly Variable[] variables =
    [
        .. Enumerable.Range(0, predictor.Unknowns.Count).Select(j => Variable.Of(predictor.Unknowns[j])),
        .. outcome.Likelihood.Scatter.Select((fitted, series) => options.Loss == Loss.LeastSquares
            ? Variable.Deviation(options.SeparateVariances || options.Data.Count == 1 ? Label(options, series) : "all", fitted)
            : Variable.Overdispersion(Label(options, series), options.DispersionPrior)),
    ];

    private readonly KeyedStream seeds = new(options.Seed);
    private readonly int draws = options.Draws ?? DefaultDraws;
    private bool together;

    public Posterior Run()
    {
        Prediction mode = outcome.Best.Point;
        predictor.Predict(mode.Z, 1e-6);
        together = !predictor.WasStiff || mode.System.Size * (1 + predictor.Unknowns.Count) <= FewRows;

        // Every other chain starts from another minimum, if one fits about as well, so that R-hat tells of it.
        LogPosterior density = Density(Accuracies[^2]);
        (double[] Centre, Matrix<double> Factor) best = Approximate(density, mode.Z);
        double top = outcome.Endings.Max(ending => ending.Score);
        SearchEnding? rival = outcome.Endings.Where(ending => ending.Score > top - Rival).OrderByDescending(ending => ending.Score)
            .FirstOrDefault(ending =>
                best.Factor.Solve(Column(Coordinates(ending.Z)) - Column(best.Centre)).L2Norm() > variables.Length + 5);
        (double[], Matrix<double>)[] starts = rival is null ? [best] : [best, Approximate(density, rival.Z)];

        int level = Loosest(density, [.. Enumerable.Range(0, Probes).Select(_ => Near(best.Centre, best.Factor))]);
        Posterior posterior = Sample(starts, Diligences[0], Accuracies[level], out double[][] visited);
        int needed = Loosest(density, visited);
        if (needed > level + 1 || !IsSound(posterior))
        {
            posterior = Sample(starts, Diligences[1], Accuracies[Math.Max(needed, Math.Min(level + 1, Accuracies.Length - 1))], out _);
        }

        posterior.Warnings = [.. Warnings(posterior)];
        return posterior;
    }

    private static string Label(FitOptions options, int series) =>
        options.Data.Count(other => other.Name == options.Data[series].Name) > 1
            ? Invariant($"{options.Data[series].Name} {series + 1}")
            : options.Data[series].Name;

    private static Vector<double> Column(double[] values) => Vector<double>.Build.Dense(values);

    /// <summary>The loosest of the accuracies at which the density differs between some points as it does at the finest.</summary>
    private static int Loosest(LogPosterior density, double[][] points)
    {
        double[] Logs(Accuracy accuracy)
        {
            density.Accuracy = accuracy;
            return Array.ConvertAll(points, w => density.At(w, new double[w.Length]));
        }

        double[] exact = Logs(Accuracies[^1]);
        return Enumerable.Range(0, Accuracies.Length - 1).FirstOrDefault(
            level => Logs(Accuracies[level]).Zip(exact).Where(pair => double.IsFinite(pair.Second)).Select(pair => pair.First - pair.Second)
                .ToArray() is [_, _, ..] errors && errors.Max() - errors.Min() < SolveError,
            Accuracies.Length - 1);
    }

    private bool IsSound(Posterior posterior) => posterior.Divergences <= SoundDivergences * draws && posterior.HasMixed
        && posterior.Marginals.All(marginal => marginal.RHat <= MostSoundRHat && marginal.EffectiveSize >= SoundShare * draws);

    /// <summary>Short chains scatter more in their R-hat, however well they mix.</summary>
    private double MostSoundRHat => 1 + ((SoundRHat - 1) * Math.Max(1, 0.5 * DefaultDraws / draws));

    private LogPosterior Density(Accuracy accuracy) => new(predictor, outcome, variables, together) { Accuracy = accuracy };

    private StreamRandom Stream() => new(new((int)seeds.NextKey()));

    private double[] Coordinates(double[] z) =>
        [.. predictor.Unknowns.Values(z).Concat(outcome.Likelihood.Scatter)
            .Zip(variables, (value, variable) => variable.Coordinate(value))];

    private double[] Near(double[] centre, Matrix<double> factor) =>
        [.. Column(centre) + (factor * Column([.. Normal.Samples(Stream(), 0, 1.5).Take(centre.Length)]))];

    /// <summary>Laplace's approximation in the sampler's coordinates, whose mode Fisher scoring finds from that of the fit.</summary>
    private (double[] Centre, Matrix<double> Factor) Approximate(LogPosterior density, double[] z)
    {
        (double[] w, double[] gradient) = (Coordinates(z), new double[variables.Length]);
        for (int iteration = 0; ; iteration++)
        {
            double log = density.At(w, gradient);
            Matrix<double> factor = double.IsFinite(log)
                ? Matrix<double>.Build.DenseOfArray(density.Information(w)).Cholesky().Factor.Transpose().Inverse()
                : throw new SolverException("The posterior has no density at the estimate. Check the priors and the bounds.");
            Vector<double> rounded = factor.TransposeThisAndMultiply(Column(gradient)), step = factor * rounded;
            double[]? better = iteration == ScoringSteps || rounded.L2Norm() < 0.1 ? null : Enumerable.Range(0, 10)
                .Select(halvings => (Column(w) + (step / Math.Max(1, step.InfinityNorm()) / (1 << halvings))).ToArray())
                .FirstOrDefault(trial => density.At(trial, gradient) > log);
            if (better is null)
            {
                return (w, factor);
            }

            w = better;
        }
    }

    private Posterior Sample(
        (double[] Centre, Matrix<double> Factor)[] starts, Diligence diligence, Accuracy accuracy, out double[][] visited)
    {
        Chain[] chains = [.. Enumerable.Range(0, Chains).Select(c => starts[c % starts.Length])
            .Select(start => new Chain(Density(accuracy), start.Centre, start.Factor, Stream()))];
        (int each, double done, var gate) = ((draws + Chains - 1) / Chains, 0, new Lock());
        void Advance(int iterations)
        {
            lock (gate)
            {
                done += iterations;
                progress?.Report(new("Sampling the posterior", done / Chains / (diligence.WarmUp + (each * diligence.Thinning))));
            }
        }

        double[][][] paths = Workers.Map(Chains, c => chains[c].Run(diligence, each, Advance), predictor.Cancellation);
        double[][][] values =
            [.. paths.Select(path => Array.ConvertAll(path, w => w.Select((at, j) => variables[j].At(at).Value).ToArray()))];
        (double[][] rows, int p) = ([.. values.SelectMany(chain => chain).Take(draws)], predictor.Unknowns.Count);
        visited = [.. paths.SelectMany(path => new[] { path[each / 2], path[^1] })];
        Marginal[] marginals = [.. variables.Select((variable, j) =>
        {
            (double size, double rHat) = Mixing.Of([.. values.Select(chain => Array.ConvertAll(chain, row => row[j]))]);
            string prior = variable.Prior?.ToString() ?? Invariant($"a step of sd {options.KnotDeviation} from the knot before");
            return new Marginal(variable.Name, prior, new(rows.Select(row => row[j])), size, rHat);
        })];
        return new(
            marginals,
            new(predictor.Unknowns.Names, rows.Select(row => row[..p])),
            Array.ConvertAll(rows, row => row[p..]),
            chains.Sum(chain => chain.Divergences));
    }

    private IEnumerable<ModelWarning> Warnings(Posterior posterior)
    {
        Marginal worst = posterior.Marginals.MaxBy(marginal => marginal.RHat)!, fewest = posterior.Marginals.MinBy(m => m.EffectiveSize)!;
        string[] defaults = [.. variables.Take(predictor.Unknowns.Count).Where(v => v.IsDefault).Select(v => $"{v.Name} ~ {v.Prior}")];
        return
        [
            .. WarningCode.Interpretation.For(defaults is []
                ? null
                : $"With no prior given, these were taken: {string.Join("; ", defaults)}. Give your own where the data say little."),
            .. WarningCode.FewSamples.For(worst.RHat <= MostSoundRHat && posterior.HasMixed
                ? null
                : Invariant($"The chains mix poorly: R-hat is {worst.RHat:F3} for '{worst.Name}', and '{fewest.Name}' has ")
                    + Invariant($"{fewest.EffectiveSize:F0} effective draws. Take more draws, or narrow the priors.")),
            .. WarningCode.Inaccurate.For(posterior.Divergences == 0
                ? null
                : Invariant($"{posterior.Divergences} trajectories diverged, so the draws may miss a part of the posterior. ")
                    + "Narrower priors often help."),
        ];
    }
}
