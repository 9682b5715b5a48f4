using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace EpiDsl.Inference;

/// <summary>How hard a chain works.</summary>
/// <param name="WarmUp">The iterations in which it learns its step and its scales.</param>
/// <param name="Acceptance">The chance of acceptance that the step aims for.</param>
/// <param name="Thinning">The iterations for each draw that is kept.</param>
internal sealed record Diligence(int WarmUp, double Acceptance, int Thinning);

/// <summary>One Markov chain. It moves in x, where w = centre + factor·x, and the factor makes the posterior round.</summary>
internal sealed class Chain
{
    // The constants of dual averaging, from Hoffman and Gelman (2014).
    private const double Shrinkage = 0.05, Delay = 10, Forgetting = 0.75;

    // The scales so far count for as much as so many iterations for each variable.
    private const int Trust = 5;

    private const int MostStarts = 20;

    // The shares of the warm-up that settle, learn the scales twice, and learn the last step.
    private static readonly double[] Windows = [0.1, 0.25, 0.4, 0.25];

    private readonly LogPosterior posterior;
    private readonly Random random;
    private readonly Nuts nuts;
    private readonly double[] slopes;
    private double[] centre;
    private double[,] factor;
    private Nuts.Phase state = null!;
    private double step = 0.5;

    public Chain(LogPosterior posterior, double[] centre, Matrix<double> factor, Random random)
    {
        (this.posterior, this.centre, this.factor, this.random) = (posterior, centre, factor.ToArray(), random);
        (nuts, slopes) = (new(Density, random), new double[centre.Length]);
    }

    public int Divergences { get; private set; }

    /// <summary>The draws, in w.</summary>
    public double[][] Run(Diligence diligence, int draws, Action<int> advance)
    {
        Start();
        for (int window = 0; window < Windows.Length; window++)
        {
            double[][] visited = Adapt((int)(Windows[window] * diligence.WarmUp), diligence.Acceptance);
            if (window > 0 && window < Windows.Length - 1)
            {
                Rescale(visited);
            }

            advance(visited.Length);
        }

        double[][] kept = new double[draws][];
        for (int i = 0; i < draws * diligence.Thinning; i++)
        {
            state = nuts.Next(state, step);
            Divergences += nuts.Diverged ? 1 : 0;
            kept[i / diligence.Thinning] = Coordinates(state.Position);
            advance(1);
        }

        return kept;
    }

    /// <summary>Somewhat wider than the posterior, so that chains which agree have come to agree.</summary>
    private void Start()
    {
        double floor = nuts.At(new double[centre.Length]).Log - (10 * centre.Length);
        state = Enumerable.Range(0, MostStarts)
            .Select(attempt => nuts.At(Array.ConvertAll(centre, _ => Normal.Sample(random, 0, 1.5 * Math.Pow(0.7, attempt)))))
            .FirstOrDefault(start => start.Log > floor) ?? nuts.At(new double[centre.Length]);
    }

    private double[][] Adapt(int iterations, double acceptance)
    {
        (double aim, double shortfall, double average) = (Math.Log(2 * step), 0, Math.Log(step));
        double[][] visited = new double[iterations][];
        for (int i = 1; i <= iterations; i++)
        {
            state = nuts.Next(state, step);
            visited[i - 1] = state.Position;
            shortfall += (acceptance - nuts.Acceptance - shortfall) / (i + Delay);
            step = Math.Exp(aim - (Math.Sqrt(i) / Shrinkage * shortfall));
            average = double.Lerp(average, Math.Log(step), Math.Pow(i, -Forgetting));
        }

        step = Math.Exp(average);
        return visited;
    }

    private void Rescale(double[][] visited)
    {
        (int size, int count) = (centre.Length, visited.Length);
        double[] mean = [.. Enumerable.Range(0, size).Select(j => visited.Average(x => x[j]))];
        Matrix<double> covariance = Matrix<double>.Build.Dense(size, size, (j, k) =>
            (visited.Sum(x => (x[j] - mean[j]) * (x[k] - mean[k])) + (j == k ? Trust * size : 0)) / (count + (Trust * size)));
        centre = Coordinates(state.Position);
        factor = (Matrix<double>.Build.DenseOfArray(factor) * covariance.Cholesky().Factor).ToArray();
        state = nuts.At(new double[size]);
    }

    private double[] Coordinates(double[] x)
    {
        double[] w = [.. centre];
        for (int j = 0; j < w.Length; j++)
        {
            for (int k = 0; k < x.Length; k++)
            {
                w[j] += factor[j, k] * x[k];
            }
        }

        return w;
    }

    private double Density(double[] x, double[] gradient)
    {
        double log = posterior.At(Coordinates(x), slopes);
        for (int j = 0; j < slopes.Length; j++)
        {
            for (int k = 0; k < x.Length; k++)
            {
                gradient[k] += factor[j, k] * slopes[j];
            }
        }

        return log;
    }
}
