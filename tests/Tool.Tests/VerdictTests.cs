using System.Text.Json;
using EpiDsl.Tests;

namespace EpiDsl.Tool.Tests;

/// <summary>Models on which a plausible answer is wrong.</summary>
public sealed class VerdictTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void A_member_of_an_ensemble_is_as_accurate_as_a_simulation()
    {
        string model = work.WriteModel(
            """
            [Compartment("S", "0.06e9 - 1"), Compartment("E", 0, Infected = true), Compartment("I", 1, Infected = true)]
            [Parameter("amp", 0.25), Flow("-> S", "0.02e9"), Flow("S -> E", "1250*(1 + amp*cos(2*pi*t))*S*I/1e9")]
            [Flow("E -> I", "45.6*E"), Flow("S ->", "0.02*S"), Flow("E ->", "0.02*E"), Flow("I ->", "73.02*I")]
            """,
            "TimeUnit = \"year\", Horizon = 50");

        JsonElement json = work.Json("ensemble", model, "--vary", "amp=0.25..0.25000000000001", "--measure", "final(I)", "--samples", "8");

        Close.Relative(0.060221, json.Number("mean"), 1e-4);
    }

    [Fact]
    public void R0_through_water_does_not_depend_on_its_units()
    {
        string model = work.WriteModel("""
            [Compartment("S", 1e7), Compartment("I", 0, Infected = true), Compartment("W", 1e8, Infected = true)]
            [Flow("-> S", "400"), Flow("S -> I", "0.5*S*W/(1e14 + W)"), Flow("S ->", "S/25000"), Flow("I ->", "(0.2 + 1/25000)*I")]
            [Flow("-> W", "1e7*I", Infection = false), Flow("W ->", "0.33*W")]
            """);

        Close.Relative(0.5 / (0.33 * 0.20004), work.Json("analyze", model).Number("r0"), 1e-9);
    }

    [Fact]
    public void An_empty_group_adds_nothing_to_the_effective_number()
    {
        string model = work.WriteModel("""
            [Strata("g", "a", "b", "c"), Parameter("C[g,g]", new double[] { 2, 1, 1, 1, 30, 1, 1, 1, 2 })]
            [Compartment("S[g]", new double[] { 1000, 0, 3000 }), Compartment("I[g]", new double[] { 1, 0, 0 }, Infected = true)]
            [Compartment("R[g]", 0), Let("N[g]", "S[g] + I[g] + R[g]")]
            [Flow("S[i] -> I[i]", "0.1*S[i]*sum(j, C[i,j]*I[j]/N[j])"), Flow("I[i] -> R[i]", "0.2*I[i]")]
            [Flow("S[i] -> S[i+1]", "S[i]/3650"), Flow("I[i] -> I[i+1]", "I[i]/3650"), Flow("R[i] -> R[i+1]", "R[i]/3650")]
            """);

        Close.Absolute(1.499, work.Json("analyze", model, "--disease-free", "S[a]=1001,S[c]=3000").Number("initialEffectiveR"), 1e-3);
    }

    [Fact]
    public void A_scan_finds_a_branch_that_touches_no_other()
    {
        string model = work.WriteModel("""
            [Compartment("S", 0.99), Compartment("I", 0.01, Infected = true), Parameter("p", 0.5)]
            [Flow("S -> I", "(0.5 + 6*exp(-(p - 0.5)^2/0.02)*I)*S*I"), Flow("I -> S", "I")]
            """);

        JsonElement[] folds = [.. work.Json("analyze", model, "--scan", "p=0..5").At("scan/bifurcations").EnumerateArray()];

        Close.Mixed([0.37982018, 0.62017982], Array.ConvertAll(folds, fold => fold.Number("value")), 1e-8);
    }

    [Fact]
    public void Every_crossing_of_1_is_given_however_brief_the_dip()
    {
        string model = work.WriteModel(
            """
            [Compartment("S", 1e7), Compartment("I", 10, Infected = true)]
            [Flow("S -> I", "if(t > 10.1 && t < 10.3, 0.1, 0.3)*S*I/1e7"), Flow("I ->", "0.2*I")]
            """,
            "TimeUnit = \"day\", Horizon = 60");

        JsonElement[] crossings = [.. work.Json("analyze", model, "--effective").At("effective/crossings").EnumerateArray()];

        Close.Mixed([10.1, 10.3], Array.ConvertAll(crossings, crossing => crossing.Number("time")), 1e-4);
        Assert.Matches(@"falls below 1 +day 10.1\s+rises above 1 +day 10.3", work.Run("analyze", model, "--effective").Out);
    }

    [Fact]
    public void The_indices_shown_are_those_of_the_stable_endemic_state()
    {
        string model = work.WriteModel("""
            [Compartment("x", 1000), Compartment("y", 0, Infected = true), Compartment("v", 1, Infected = true), Compartment("z", 1)]
            [Parameter("c", 0.01), Flow("-> x", "100"), Flow("x ->", "0.1*x"), Flow("x -> y", "1e-4*x*v"), Flow("y ->", "0.5*y + 0.1*y*z")]
            [Flow("-> v", "100*y", Infection = false), Flow("v ->", "5*v"), Flow("-> z", "c*y*z"), Flow("z ->", "0.2*z")]
            """);

        string summary = work.Run("analyze", model).Succeeded().Out;

        Assert.All(["endemic 1: stable", "endemic 2: unstable", "those of the state 'endemic 1'"], text => Assert.Contains(text, summary));
    }

    [Fact]
    public void A_backward_branch_that_is_unstable_throughout_does_not_keep_the_disease()
    {
        string model = work.WriteModel(
            """
            [Compartment("S", 0.99), Compartment("I", 0.01, Infected = true), Compartment("B", 0, Reservoir = true), Parameter("beta", 0.3)]
            [Flow("-> S", "0.02"), Flow("S ->", "0.02*S"), Flow("S -> I", "beta*S*I + 0.1*S*B/(B + 1)")]
            [Flow("I ->", "(0.12 + 0.4*0.02/(I + 0.02))*I"), Flow("-> B", "0.3*I"), Flow("B ->", "0.3*B")]
            """,
            "Horizon = 1000");

        string findings = work.FindingsOf(model);

        Assert.All(["are all unstable", "Hopf point", "= 1.38"], text => Assert.Contains(text, findings));
        Assert.DoesNotContain("need not end", findings);
        Assert.Contains("need not end the disease", work.FindingsOf(Workspace.Sample("MediaCoverage")));
    }

    [Fact]
    public void A_run_too_large_to_keep_whole_is_summarised_drawn_and_saved()
    {
        // Each of 10,000 states follows 2 − cos(t), in far more steps than memory holds.
        string model =
            work.WriteModel("""[Strata("cell", 10000), Compartment("X[cell]", 1), Derivative("X[c]", "sin(t)")]""", "Horizon = 400");

        ToolRun run = work.Run("simulate", model, "--plot", "run.svg", "--out", "run.csv").Succeeded();

        Assert.Matches(@"X \(all groups\) +10000 +30000 ", run.Out);
        Assert.InRange(File.ReadLines(work.PathOf("run.csv")).Count(), 100, 252);
        Assert.Contains("<polyline", work.Read("run.svg"));
    }

    [Fact]
    public void A_compartment_that_starts_below_0_is_warned_of()
    {
        string model = work.WriteModel("""[Parameter("n", 5), Compartment("S", "n - 10"), Compartment("I", 10), Flow("S -> I", "S")]""");

        Assert.Contains("1 warning", work.Run("check", model).Exited(0, "'S' starts below 0, at -5").Out);
        work.Run("simulate", Workspace.Sample("Seir"), "--set", "S=-5").Exited(0, "'S' starts below 0");
    }

    [Theory]
    [InlineData("E[2]", "Nothing leaves 'E[3]'")]
    [InlineData("E[last]", "Write E[^1]")]
    [InlineData("E[^1]", null)]
    public void A_chain_of_stages_must_be_left_from_its_last(string exit, string? warning)
    {
        string model = work.WriteModel($"""
            [Strata("stage", 4), Compartment("S", 990), Compartment("E[stage]", 0, Infected = true), Compartment("I", 10, Infected = true)]
            [Flow("S -> E[0]", "0.5*S*I/1000"), Flow("E[k] -> E[k+1]", "E[k]"), Flow("{exit} -> I", "{exit}"), Flow("I ->", "0.2*I")]
            """);

        Assert.Contains(warning is null ? "No errors or warnings" : "1 warning", work.Run("check", model).Exited(0, warning ?? "").Out);
        if (warning is null)
        {
            Close.Relative(0.5 / 0.2, work.Json("analyze", model).Number("r0"), 1e-9);
        }
    }

    [Fact]
    public void A_delay_is_refused_as_one() =>
        work.Run("check", work.WriteModel("""[Compartment("I", 1), Flow("I ->", "I(t - 0.1)")]""")).Exited(2, "Delays are not supported");
}
