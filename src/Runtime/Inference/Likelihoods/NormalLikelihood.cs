using EpiDsl.Numerics;

namespace EpiDsl.Inference;

/// <summary>Least squares.</summary>
internal sealed class NormalLikelihood(DataSet data) : Likelihood(data)
{
    public override int NuisanceCount => 1;

    public override MisfitTerm Term(int series, double y, double μ) => new((μ - y) * (μ - y) / 2, μ - y, 1);

    public override double Log(double[] mean) => AtRss(2 * Sum(mean));

    public override double Score(double[] mean) => AtRss((2 * Sum(mean)) + (1e-8 * Vectors.Dot(Data.Values, Data.Values)) + 1e-300);

    private double AtRss(double rss) => -Data.Values.Length / 2.0 * (Math.Log(2 * Math.PI * rss / Data.Values.Length) + 1);
}
