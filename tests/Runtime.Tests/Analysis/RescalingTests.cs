namespace EpiDsl.Tests.Analysis;

/// <summary>
/// Hosts with saturating treatment, vectors and shed pathogen. Time, and each population, may be counted in any unit: the parameters
/// named for them say how many of those make one.
/// </summary>
[EpiModel(Horizon = 100)]
[Parameter("clock", 1), Parameter("hosts", 1), Parameter("vectors", 1), Parameter("water", 1)]
[Parameter("beta", 0.3), Parameter("bite", 0.1), Parameter("drink", 0.05), Parameter("treat", 0.4), Parameter("beds", 0.001)]
[Compartment("S", "0.99*hosts"), Compartment("I", "0.01*hosts", Infected = true), Compartment("R", 0)]
[Compartment("U", "vectors"), Compartment("V", 0, Infected = true), Compartment("W", 0, Reservoir = true)]
[Flow("S -> I", "(beta*I/hosts + bite*V/vectors + drink*W/(water + W))*S/clock")]
[Flow("I -> R", "(0.2 + treat/(1 + I/(beds*hosts)))*I/clock"), Flow("R -> S", "0.05*R/clock")]
[Flow("-> U", "0.1*vectors/clock"), Flow("U -> V", "bite*U*I/hosts/clock"), Flow("U ->", "0.1*U/clock"), Flow("V ->", "0.1*V/clock")]
[Flow("-> W", "0.3*water*I/hosts/clock"), Flow("W ->", "0.3*W/clock")]
public partial class AnyUnits;

public class RescalingTests
{
    private static readonly string[] UnitOfEachState = ["hosts", "hosts", "hosts", "vectors", "vectors", "water"];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void No_verdict_depends_on_the_units(int seed)
    {
        var random = new Random(seed);
        for (int trial = 0; trial < 8; trial++)
        {
            var plain = new AnyUnits { Parameters = { beta = Between(0.1, 0.9), bite = Between(0.02, 0.15), beds = Between(1e-3, 1) } };
            Model scaled = plain.Clone();
            Array.ForEach(["clock", "hosts", "vectors", "water"], unit => scaled.Set(unit, Between(1e-9, 1e9)));

            AssertSameEquilibria(plain.Analyze(), scaled.Analyze(), Array.ConvertAll(UnitOfEachState, scaled.Get));
            AssertSameBifurcations(plain.Scan(new("beta", 0.01, 1)), scaled.Scan(new("beta", 0.01, 1)));
        }

        double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
    }

    [Theory]
    [InlineData(1e3)]
    [InlineData(1e8)]
    [InlineData(1e9)]
    public void A_few_beds_bend_the_branch_backward_in_a_population_of_any_size(double people)
    {
        var model = new AnyUnits { Parameters = { hosts = people, beds = 10 / people, bite = 0, drink = 0 } };

        Bifurcation threshold = model.Scan(new("beta", 0.1, 1)).Bifurcations[^1];

        Assert.Equal(BifurcationKind.Backward, threshold.Kind);
        Close.Relative(0.2 + 0.4, threshold.Value, 1e-9);
    }

    private static void AssertSameEquilibria(ModelAnalysis plain, ModelAnalysis scaled, double[] units)
    {
        Close.Relative(plain.ReproductionNumber!.Value, scaled.ReproductionNumber!.Value, 1e-9);
        Assert.Equal(plain.Equilibria.Select(one => (one.Kind, one.Stability)), scaled.Equilibria.Select(one => (one.Kind, one.Stability)));
        foreach ((Equilibrium expected, Equilibrium actual) in plain.Equilibria.Zip(scaled.Equilibria))
        {
            Close.Mixed(expected.Values, [.. actual.Values.Zip(units, (value, unit) => value / unit)], 1e-8);
        }
    }

    private static void AssertSameBifurcations(ParameterScan plain, ParameterScan scaled)
    {
        Assert.NotEmpty(plain.Bifurcations);
        Assert.Equal(plain.Bifurcations.Select(found => found.Kind), scaled.Bifurcations.Select(found => found.Kind));
        Close.Mixed([.. plain.Bifurcations.Select(found => found.Value)], [.. scaled.Bifurcations.Select(found => found.Value)], 1e-7);
    }
}
