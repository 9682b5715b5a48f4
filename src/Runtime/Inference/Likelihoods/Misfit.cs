namespace EpiDsl.Inference;

/// <summary>How far a mean μ lies from an observation y, and how that changes with μ.</summary>
/// <param name="Value">Half the deviance: 0 where they are equal.</param>
/// <param name="Slope">Its derivative in μ.</param>
/// <param name="Weight">Its expected second derivative: one over the variance.</param>
internal readonly record struct MisfitTerm(double Value, double Slope, double Weight);

/// <summary>What a search minimises: a sum with one term for each observation.</summary>
internal abstract class Misfit(DataSet data)
{
    /// <summary>What one unit of log density counts for in the sum.</summary>
    public virtual double Unit => 1;

    protected DataSet Data => data;

    public abstract MisfitTerm Term(int series, double y, double μ);

    /// <summary>The term of one observation of the data.</summary>
    public MisfitTerm TermAt(int series, int i, double μ) =>
        data.Bounds[i] is (double low, double high) ? Within(series, low, high, μ) : Term(series, data.Values[i], μ);

    /// <summary>The term of an observation that is known only to lie in a range.</summary>
    public virtual MisfitTerm Within(int series, double low, double high, double μ) =>
        μ >= low && μ <= high ? default : Term(series, Math.Clamp(μ, low, high), μ);

    public double Sum(double[] mean)
    {
        double sum = 0;
        for (int series = 0; series < data.Ranges.Count; series++)
        {
            for (int i = data.Ranges[series].Start.Value, end = data.Ranges[series].End.Value; i < end; i++)
            {
                sum += TermAt(series, i, mean[i]).Value;
            }
        }

        return double.IsNaN(sum) ? double.PositiveInfinity : sum;
    }

    public void Linearise(double[] mean, double[] slopes, double[] weights)
    {
        for (int series = 0; series < data.Ranges.Count; series++)
        {
            for (int i = data.Ranges[series].Start.Value, end = data.Ranges[series].End.Value; i < end; i++)
            {
                (_, slopes[i], weights[i]) = TermAt(series, i, mean[i]);
            }
        }
    }
}
