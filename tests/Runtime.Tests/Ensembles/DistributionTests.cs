namespace EpiDsl.Tests.Ensembles;

public class DistributionTests
{
    // The named distributions' quantiles are SciPy's.
    [Theory]
    [InlineData("-1 .. 1/2", -0.9985, -0.4, 0.4625)]
    [InlineData("loguniform(1e-4, 10)", 0.000101157945426, 0.01, 7.49894209332)]
    [InlineData("Log-Uniform(1e-4..10)", 0.000101157945426, 0.01, 7.49894209332)]
    [InlineData("normal(0.3, 0.05)", 0.145488384692, 0.287332644843, 0.397998199227)]
    [InlineData("normal(0.1, 0.2, 0, inf)", 0.000392611009106, 0.143003171929, 0.522664619587)]
    [InlineData("normal(0, 1, 9, 10)", 9.00010983414, 9.05590760478, 9.39618372671)]
    [InlineData("lognormal(-2, 0.5)", 0.0288652695249, 0.119233258195, 0.360588446735)]
    [InlineData("triangular(1, 2, 5)", 1.0632455532, 2.316718427, 4.45227744249)]
    [InlineData("gamma(3, 0.5)", 0.0952666887842, 1.142538452, 3.61234383386)]
    [InlineData("gamma(0.1, 2)", 1.21460967248e-30, 0.00012736842884, 1.95580959884)]
    [InlineData("gamma(400, 0.01)", 3.41033226494, 3.94623608374, 4.40137668447)]
    [InlineData("beta(2, 5)", 0.00825549278775, 0.222583533615, 0.641234578998)]
    [InlineData("beta(0.2, 300)", 2.17806339636e-18, 2.24281990637e-05, 0.00503103157439)]
    public void Quantiles_are_right_and_survive_the_round_trip_through_text(string text, double low, double middle, double high)
    {
        var distribution = Distribution.Parse(text);
        Close.Relative(low, distribution.Quantile(0.001), 1e-8);
        Close.Relative(middle, distribution.Quantile(0.4), 1e-8);
        Close.Relative(high, distribution.Quantile(0.975), 1e-8);
        Assert.Equal(distribution.Quantile(0.3), Distribution.Parse(distribution.ToString()).Quantile(0.3));
        Assert.True(
            distribution.Quantile(0) <= distribution.Quantile(1e-10) && distribution.Quantile(1 - 1e-10) <= distribution.Quantile(1));
    }

    [Theory]
    [InlineData("0.5..0.1", "min < max")]
    [InlineData("0.1...5", "not a range")]
    [InlineData("0.3", "min..max")]
    [InlineData("0,1..0,5", "'0,1' is not a number")]
    [InlineData("0..inf", "finite")]
    [InlineData("NaN..1", "finite")]
    [InlineData("loguniform(0, 1)", "0 < min")]
    [InlineData("normal(1, -1)", "sd > 0")]
    [InlineData("normal(0, 1, 50, 60)", "holds some probability")]
    [InlineData("normal(1)", "normal(mean, sd)")]
    [InlineData("gama(1, 2)", "Did you mean 'gamma'?")]
    [InlineData("triangular(1, 5, 2)", "min, mode, max")]
    [InlineData("beta(0, 1)", "a > 0")]
    public void A_bad_distribution_says_what_it_needs(string text, string remedy) =>
        Assert.Contains(remedy, Assert.Throws<ModelException>(() => Distribution.Parse(text)).Message, StringComparison.Ordinal);
}
