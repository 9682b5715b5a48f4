using Samples;
using static EpiDsl.Tests.Ensembles.Trials;

namespace EpiDsl.Tests.Ensembles;

public class LaneTests
{
    private static readonly Dictionary<string, (Model Model, EnsembleOptions Options)> Cases = new()
    {
        ["seir"] = (new Seir(), Options("beta=0.1..0.9; N0=500..5000; E=0..20; u=0..0.01", "final(R); peak(I); integral(infection)")),
        ["avian"] = (new AvianInfluenza(), Options("beta3=0.01..0.5; gamma=0.05..0.2", "final(Ih); peak(Ib); integral(Ih)")),
        ["avian by RK4"] = (new AvianInfluenza(), Options("beta3=0.01..0.5", "final(Ih); final(Ib)") with { Steps = 333 }),
        ["seir by RK4"] = (new Seir(), Options("beta=0.1..0.9", "final(R); peak(I); integral(I)") with { Method = SimulationMethod.Rk4 }),
        ["campaign"] = (
            new Campaign { Inputs = { contacts = TimeSeries.Stepwise([0, 5, 33], [1, 0.7, 1.4]) } },
            Options("start=-10..70; period=5..40", "final(R); peak(I); integral(infection)")),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Lanes_agree_with_scalar_solves(string name)
    {
        (Model model, EnsembleOptions options) = Cases[name];
        EnsembleResult result = model.Ensemble(options);
        Simulation[] runs = [.. Enumerable.Range(0, result.Members).Select(
            i => result.Member(model, i).Simulate(new SimulationOptions { Steps = options.Steps }))];
        Assert.Equal((0, 0), (result.SolvedApart, result.Warnings.Count));
        Close.Mixed([.. runs.Select(run => run.ValueAt(options.Measures[0].Quantity!, run.End))], result.Measures[0].Values, 1e-6);
        foreach (QuantileBand band in result.Bands)
        {
            double[] medians = [.. result.Times.Select(t => runs.Select(run => run.ValueAt(band.Name, t)).Order().ElementAt(10))];
            Close.Mixed(medians, band.Quantile(0.5), 1e-6);
        }

        EnsembleResult apart = model.Ensemble(options with { Method = SimulationMethod.Stiff, Steps = null, RelativeTolerance = 1e-10 });
        Assert.Equal(apart.Members, apart.SolvedApart);
        Assert.All(apart.Measures.Zip(result.Measures), pair => Close.Mixed(pair.First.Values, pair.Second.Values, 1e-6));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_width_gives_the_same_digits(string name)
    {
        (Model model, EnsembleOptions options) = Cases[name];
        string[] transcripts = Array.ConvertAll([128, 256, 512], bits => model.Ensemble(options with { VectorBits = bits }).Transcript());
        Assert.All(transcripts, transcript => Assert.Equal(transcripts[0], transcript));
    }

    [Theory]
    [InlineData(SimulationMethod.Auto)]
    [InlineData(SimulationMethod.Stiff)]
    public void Measures_match_closed_forms_even_where_a_let_bends_jumps_or_swings_within_a_step(SimulationMethod method)
    {
        const string Measures =
            "final(A); integral(passage); peak(B); peak(A); integral(above); peak(corner); integral(swing); peak(swing)";
        EnsembleResult result = new Chain().Ensemble(Options("a=0.3..2", Measures) with { Method = method });
        for (int i = 0; i < result.Members; i++)
        {
            double a = result.ValuesOf(i)["a"], last = Math.Exp(-10 * a), crest = Math.Atan(40 / a) / 40;
            double[] exact =
            [
                last, 1 - last, Math.Pow(a / 3, 3 / (3 - a)), 1, Math.Log(2) / a, 0.5,
                (40 - (last * ((a * Math.Sin(400)) + (40 * Math.Cos(400))))) / ((a * a) + 1600),
                Math.Exp(-a * crest) * Math.Sin(40 * crest),
            ];
            Assert.All(exact.Zip(result.Measures), pair => Close.Relative(pair.First, pair.Second.Values[i], 1e-6));
        }
    }

    [Fact]
    public void Stiff_and_failing_members_leave_their_neighbours_alone()
    {
        EnsembleOptions options = Options("growth=0..0.6; rate=loguniform(0.1, 1e7)", "final(x); final(y)", samples: 48);
        EnsembleResult result = new Hazard().Ensemble(options);
        int[] blowUp = [.. Enumerable.Range(0, 48).Where(i => result.ValuesOf(i)["growth"] > 0.5)];
        Assert.Equal(blowUp, result.Failures.Select(failure => failure.Member));
        Assert.All(result.Failures, failure => Assert.True(
            failure.Values["growth"] > 0.5 && failure.Cause.Contains("t = 1.", StringComparison.Ordinal)));
        Assert.StartsWith("8 of 48 members failed", result.Warnings[0], StringComparison.Ordinal);
        Assert.InRange(result.SolvedApart, 16, 36);
        Assert.All(Enumerable.Range(0, 48).Except(blowUp), i => Close.Relative(
            1 / (1 - (2 * result.ValuesOf(i)["growth"])), result.Measures[0].Values[i], 1e-5));
        Assert.Equal(result.Measures[0].Quantile(0.5), result.Bands[0].Quantile(0.5)[^1]);

        // With a shard each, no member has a neighbour.
        Assert.Equal(result.Transcript(), EnsembleResult.Merge(
            Enumerable.Range(1, 48).Select(i => new Hazard().EnsembleShard(i, 48, options))).Transcript());
    }

    [Fact]
    public void The_stiff_Ebola_model_is_solved_apart()
    {
        EnsembleResult result = new Ebola().Ensemble(Options("b=0.0539999..0.0540001", "final(I); integral(I)", samples: 9));
        Assert.Equal(9, result.SolvedApart);
        Close.Relative(1685.850543, result.Measures[0].Quantile(0.5), 1e-6);
        Close.Relative(64872.76834, result.Measures[1].Quantile(0.5), 1e-6);
    }

    [Fact]
    public void A_fixed_step_that_is_unstable_or_coarse_is_never_silent()
    {
        EnsembleResult result = new Chain().Ensemble(Options("b=loguniform(0.1, 1000)", "final(B)", samples: 40) with { Steps = 100 });
        Assert.Equal(
            Enumerable.Range(0, 40).Where(i => result.ValuesOf(i)["b"] > 27.85), result.Failures.Select(failure => failure.Member));
        Assert.All(result.Failures, failure => Assert.Contains("unstable", failure.Cause, StringComparison.Ordinal));
        Assert.Contains("too coarse", result.Warnings[1], StringComparison.Ordinal);
    }

    [Fact]
    public void Fixed_steps_land_on_each_members_breaks()
    {
        EnsembleOptions options = Options("start=0..40; period=5..40", "final(R); peak(I)", samples: 5);
        EnsembleResult adaptive = new Campaign().Ensemble(options), rk4 = new Campaign().Ensemble(options with { Steps = 600 });
        Assert.All(adaptive.Measures.Zip(rk4.Measures), pair => Close.Mixed(pair.First.Values, pair.Second.Values, 1e-6));
        Close.Mixed(adaptive.Bands[0].Quantile(0.5), rk4.Bands[0].Quantile(0.5), 1e-6);
    }
}
