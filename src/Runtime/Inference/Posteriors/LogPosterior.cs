using System.Runtime.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Inference;

/// <summary>The log density of the posterior and its gradient, in the coordinates of its variables. One thread uses one instance.</summary>
internal sealed class LogPosterior
{
    private const double Nudge = 1e-4;

    // A coordinate of which nothing is known still gets a standard deviation of 3.
    private const double LeastInformation = 0.1;

    private readonly Predictor predictor;
    private readonly Likelihood likelihood;
    private readonly Variable[] variables;
    private readonly bool restartsCounts;
    private readonly int p;
    private readonly (int[] Unknowns, double[][] Results)[] solves;
    private readonly int[] differenced;
    private readonly double[][] columns;
    private readonly double[] mean, meanSlopes, slopes, stretches, bends, values, scatter;

    /// <param name="fitted">The predictor of the fit, as it stands at the mode.</param>
    /// <param name="outcome">The mode.</param>
    /// <param name="variables">The unknowns, and then the scatter.</param>
    /// <param name="together">Whether one solve takes all sensitivities. The stiff method would need too large a matrix for that.</param>
    public LogPosterior(Predictor fitted, SearchOutcome outcome, Variable[] variables, bool together)
    {
        (predictor, likelihood, this.variables) = (new(fitted.Unknowns, fitted.Data, fitted.Cancellation), outcome.Likelihood, variables);
        (restartsCounts, p, int rows, int size) =
            (outcome.Best.Point.RestartsCounts, fitted.Unknowns.Count, fitted.Data.Values.Length, Size);
        (mean, meanSlopes, columns) = (new double[rows], new double[rows], [.. Enumerable.Range(0, p).Select(_ => new double[rows])]);
        (slopes, stretches, bends, values, scatter) =
            (new double[size], new double[size], new double[size], new double[p], new double[size - p]);
        differenced = [.. Enumerable.Range(0, p).Where(j => fitted.MovesJump[j])];
        solves =
        [
            .. Enumerable.Range(0, p).Except(differenced).Chunk(together ? p : 1).DefaultIfEmpty([])
                .Select(chunk => (chunk, chunk.Select(j => columns[j]).Prepend(mean).ToArray())),
        ];
    }

    public int Size => variables.Length;

    public Accuracy Accuracy { get; set; } = new(1e-6, 1);

    /// <summary>Minus infinity where the model cannot be solved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(double[] w, double[] gradient)
    {
        double log = LogPrior(w);
        if (!double.IsFinite(log) || !Predict())
        {
            return double.NegativeInfinity;
        }

        for (int series = 0; series < predictor.Data.Series.Count; series++)
        {
            (Range rows, double scatterSlope) = (predictor.Data.Ranges[series], 0);
            for (int i = rows.Start.Value; i < rows.End.Value; i++)
            {
                Density density = likelihood.DensityOf(series, i, mean[i], scatter);
                (log, meanSlopes[i], scatterSlope) = (log + density.Log, density.Slope, scatterSlope + density.ScatterSlope);
            }

            if (scatter.Length > 0 && likelihood.ScatterOf(series) is int own)
            {
                slopes[p + own] += scatterSlope / scatter[own];
            }
        }

        for (int j = 0; j < p; j++)
        {
            slopes[j] += Vectors.Dot(meanSlopes, columns[j]);
        }

        InCoordinates(gradient);
        return double.IsFinite(log) && Vectors.FirstNotFinite(gradient) < 0 ? log : double.NegativeInfinity;
    }

    /// <summary>The expected information of the data and the curvature of the priors, by rows, where the density was last taken.</summary>
    public double[,] Information(double[] w)
    {
        double[,] information = new double[Size, Size];
        for (int series = 0; series < predictor.Data.Series.Count; series++)
        {
            foreach (int i in predictor.Data.Rows(series))
            {
                Density density = likelihood.DensityOf(series, i, mean[i], scatter);
                for (int j = 0; j < p * p; j++)
                {
                    information[j / p,
                        j % p] += density.Weight * columns[j / p][i] * stretches[j / p] * columns[j % p][i] * stretches[j % p];
                }

                if (scatter.Length > 0 && p + likelihood.ScatterOf(series) is int own)
                {
                    information[own, own] += Math.Pow(density.ScatterSlope * stretches[own] / scatter[own - p], 2);
                }
            }
        }

        for (int j = 0; j < Size; j++)
        {
            double bend = (PriorSlope(w, j, -Nudge) - PriorSlope(w, j, Nudge)) / (2 * Nudge);
            information[j, j] = (information[j, j] * (1 + 1e-10)) + (bend > LeastInformation ? bend : LeastInformation);
        }

        return information;
    }

    private double PriorSlope(double[] w, int j, double change)
    {
        double[] moved = [.. w], gradient = new double[Size];
        moved[j] += change;
        LogPrior(moved);
        InCoordinates(gradient);
        return gradient[j];
    }

    /// <summary>Moves to a point, and starts the slopes in the values with those of the priors.</summary>
    private double LogPrior(double[] w)
    {
        double log = 0;
        for (int j = 0; j < variables.Length; j++)
        {
            (double value, stretches[j], bends[j]) = variables[j].At(w[j]);
            (double density, slopes[j]) = variables[j].Prior?.LogDensity(value) ?? default;
            (j < p ? ref values[j] : ref scatter[j - p]) = value;
            log += density + Math.Log(stretches[j]);
        }

        return log + predictor.Unknowns.Priors.LogWalk(values, slopes);
    }

    private void InCoordinates(double[] gradient)
    {
        for (int j = 0; j < gradient.Length; j++)
        {
            gradient[j] = (slopes[j] * stretches[j]) + bends[j];
        }
    }

    private bool Predict()
    {
        foreach ((int[] unknowns, double[][] results) in solves)
        {
            if (!predictor.PredictJointly(values, unknowns, restartsCounts, Accuracy, results))
            {
                return false;
            }
        }

        return differenced is [] || Difference();
    }

    private bool Difference()
    {
        Unknowns unknowns = predictor.Unknowns;
        Prediction? point = predictor.Predict([.. values.Select((value, j) => unknowns[j].Coordinate(value))], 1e-5);
        foreach (int j in differenced)
        {
            if (point is null || !predictor.Differentiate(point, j, columns[j]))
            {
                return false;
            }

            Vectors.AddScaled(columns[j], new double[mean.Length], 1 / unknowns[j].Stretch(values[j]), columns[j]);
        }

        return true;
    }
}
