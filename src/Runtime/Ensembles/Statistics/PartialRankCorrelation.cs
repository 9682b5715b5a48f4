using EpiDsl.Numerics;

namespace EpiDsl.Ensembles;

/// <summary>
/// Partial rank correlation coefficients (Marino et al. 2008): the correlation between the ranks of one input and of an outcome,
/// once the linear effect of the other inputs' ranks is taken out of both.
/// </summary>
internal sealed class PartialRankCorrelation
{
    // A share of the variance below this is rounding.
    private const double Negligible = 1e-13;

    private readonly int[][] inputs;
    private readonly double[] factors;
    private readonly int[] pivots;
    private readonly bool solvable;

    /// <summary>Ranks the inputs once, for any number of outcomes. It overwrites each column.</summary>
    public PartialRankCorrelation(IEnumerable<double[]> columns)
    {
        inputs = [.. columns.Select(Ranks)];
        int k = inputs.Length;
        (factors, pivots) = (new double[k * k], new int[k]);
        for (int i = 0; i < k; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                factors[(i * k) + j] = factors[(j * k) + i] = Dot(inputs[i], inputs[j]);
            }
        }

        solvable = k > 0 && inputs[0].Length >= LeastSamples(k) && Lu.Factor(factors, pivots);
    }

    /// <summary>The fewest samples that leave the interval a degree of freedom.</summary>
    public static int LeastSamples(int inputs) => inputs + 3;

    /// <summary>The coefficient of each input. It overwrites the outcome.</summary>
    public SensitivityIndex[] With(double[] outcome)
    {
        int[] ranks = Ranks(outcome);
        double variation = Dot(ranks, ranks);
        if (!solvable || variation == 0)
        {
            return Array.ConvertAll(inputs, _ => SensitivityIndex.Undefined);
        }

        double[] covariances = Array.ConvertAll(inputs, input => Dot(input, ranks)), slopes = [.. covariances];
        Lu.Solve(factors, pivots, slopes);
        double unexplained = Math.Max(0, 1 - (slopes.Zip(covariances, (slope, covariance) => slope * covariance).Sum() / variation));
        return [.. slopes.Select((slope, j) =>
        {
            // What this input alone explains, against that plus what none does. Both are 0 if another input explains it all.
            double own = slope * slope / InverseDiagonal(j) / variation;
            return Interval(own + unexplained < Negligible ? 0 : Math.CopySign(Math.Sqrt(own / (own + unexplained)), slope));
        })];
    }

    /// <summary>Twice the distance of each rank from the middle one, so that the mean ranks of ties stay whole.</summary>
    private static int[] Ranks(double[] values)
    {
        int[] order = [.. Enumerable.Range(0, values.Length)], ranks = new int[values.Length];
        Array.Sort(values, order);
        for (int first = 0, end = 0; first < values.Length; first = end)
        {
            while (end < values.Length && values[end] == values[first])
            {
                end++;
            }

            foreach (int position in order.AsSpan(first..end))
            {
                ranks[position] = first - (values.Length - end);
            }
        }

        return ranks;
    }

    private static double Dot(int[] a, int[] b)
    {
        Int128 sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += (long)a[i] * b[i];
        }

        return (double)sum;
    }

    private double InverseDiagonal(int j)
    {
        double[] column = new double[inputs.Length];
        column[j] = 1;
        Lu.Solve(factors, pivots, column);
        return column[j];
    }

    /// <summary>Fisher's transformation, with the variance that Bonett and Wright (2000) give for ranks.</summary>
    private SensitivityIndex Interval(double r)
    {
        double margin = Quantiles.Z95 * Math.Sqrt((1 + (r * r / 2)) / (inputs[0].Length - LeastSamples(inputs.Length) + 1));
        return new(r, Math.Tanh(Math.Atanh(r) - margin), Math.Tanh(Math.Atanh(r) + margin));
    }
}
