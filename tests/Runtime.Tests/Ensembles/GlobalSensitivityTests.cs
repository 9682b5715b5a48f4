using EpiDsl.Ensembles;

namespace EpiDsl.Tests.Ensembles;

public class GlobalSensitivityTests
{
    private static readonly string[] Inputs = ["x1", "x2", "x3"];

    // The variance of x1 alone, of x2 alone, and of x1 with x3.
    private static readonly double V1 = Math.Pow(1 + (0.1 * Math.Pow(Math.PI, 4) / 5), 2) / 2;
    private static readonly double V2 = 49.0 / 8, V13 = 0.08 * Math.Pow(Math.PI, 8) / 225;
    private static readonly double[] FirstOrder = [V1 / (V1 + V2 + V13), V2 / (V1 + V2 + V13), 0];
    private static readonly double[] Total = [(V1 + V13) / (V1 + V2 + V13), V2 / (V1 + V2 + V13), V13 / (V1 + V2 + V13)];

    [Fact]
    public void Sobol_indices_of_the_Ishigami_function()
    {
        MeasureResult y = Run("y", new() { Vary = [], Samples = 8192, Sobol = true }).Measures[0];
        Close.Mixed(FirstOrder, [.. y.FirstOrderSobol.Values.Select(index => index.Value)], 0.01);
        Close.Mixed(Total, [.. y.TotalSobol.Values.Select(index => index.Value)], 0.01);
        Close.Relative(3.5, y.Mean, 1e-3);
        Close.Relative(Math.Sqrt(V1 + V2 + V13), y.StandardDeviation, 1e-2);
    }

    [Fact]
    public void Intervals_cover_the_truth_about_as_often_as_they_claim()
    {
        (int Sobol, int Prcc) covered = default;
        for (int seed = 0; seed < 100; seed++)
        {
            MeasureResult y =
                Run("y", new() { Vary = [], Samples = 300, Sobol = true, Design = SamplingDesign.LatinHypercube, Seed = seed }).Measures[0];
            covered.Sobol += y.FirstOrderSobol.Values.Concat(y.TotalSobol.Values).Zip([.. FirstOrder, .. Total], Covers).Count(hit => hit);
            covered.Prcc += Covers(y.Prcc["x2"], 0) ? 1 : 0;
        }

        Assert.InRange(covered.Sobol / 600.0, 0.92, 0.995);
        Assert.InRange(covered.Prcc, 89, 100);
    }

    [Fact]
    public void A_linear_measure_shares_its_variance_by_squared_slopes_whatever_its_mean()
    {
        MeasureResult y = Run("linear", new() { Vary = [], Samples = 1024, Sobol = true }).Measures[0];
        Close.Mixed([9.0 / 13, 4.0 / 13, 0], [.. y.FirstOrderSobol.Values.Select(index => index.Value)], 0.005);
        Close.Mixed([9.0 / 13, 4.0 / 13, 0], [.. y.TotalSobol.Values.Select(index => index.Value)], 0.005);
        Assert.InRange(y.Prcc["x1"].Lower, 0.98, 1);
        Assert.InRange(y.Prcc["x2"].Upper, -1, -0.97);
        Assert.True(Covers(y.Prcc["x3"], 0));
    }

    [Fact]
    public void A_measure_that_rises_with_one_value_alone_has_a_PRCC_of_one_for_it_and_none_for_the_others()
    {
        MeasureResult y = Run("monotone", new() { Vary = [] }).Measures[0];
        Close.Mixed([0, 1, 0], [.. y.Prcc.Values.Select(index => index.Value)], 1e-9);
        Assert.Empty(y.TotalSobol);
    }

    [Fact]
    public void PRCC_with_ties_agrees_with_the_residuals_of_SciPy()
    {
        double[][] x =
            [.. Enumerable.Range(0, 3).Select(j => Enumerable.Range(1, 40).Select(i => Math.Sin(i * Math.Pow(j + 1.3, 2))).ToArray())];
        double[] y =
            [.. Enumerable.Range(0, 40).Select(i => Math.Round((3 * x[0][i]) - Math.Pow(x[1][i], 3) + Math.Sin((i + 1) * (i + 1))))];
        Close.Mixed(
            [0.739373028389332, -0.6165359342622898, 0.23003591156735462],
            [.. new PartialRankCorrelation(x).With(y).Select(index => index.Value)],
            1e-12);
    }

    [Theory]
    [InlineData("clock", 100, "is the same in every member")]
    [InlineData("y", 5, "PRCC needs at least 6")]
    public void Undefined_indices_are_NaN_and_say_why(string quantity, int samples, string why)
    {
        EnsembleResult result = Run(quantity, new() { Vary = [], Samples = samples });
        Assert.All(result.Measures[0].Prcc.Values, index => Assert.Equal(double.NaN, index.Value));
        Assert.Contains(why, Assert.Single(result.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void One_sample_gives_no_Sobol_index()
    {
        EnsembleResult result = Run("y", new() { Vary = [], Samples = 1, Sobol = true });
        Assert.All(result.Measures[0].TotalSobol.Values, index => Assert.Equal(double.NaN, index.Value));
        Assert.Contains("mostly chance", result.Warnings[1], StringComparison.Ordinal);
    }

    private static bool Covers(SensitivityIndex index, double truth) => index.Lower <= truth && truth <= index.Upper;

    private static EnsembleResult Run(string quantity, EnsembleOptions options) => new Ishigami().Ensemble(options with
    {
        Vary = [.. Inputs.Select(name => new Variation(name, Distribution.Uniform(-Math.PI, Math.PI)))],
        Measures = [Measure.Final(quantity)],
        Bands = [],
    });
}
