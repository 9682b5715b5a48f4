using System.Text.Json;
using EpiDsl.Tests;

namespace EpiDsl.Tool.Tests;

/// <summary>The verbs optimize and compare.</summary>
public sealed class ControlVerbTests : IDisposable
{
    private static readonly string Ebola = Workspace.Sample("Ebola"), Avian = Workspace.Sample("AvianInfluenza");

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void Ebola_needs_no_flag_and_meets_its_reference_values()
    {
        JsonElement json = work.Json("optimize", Ebola);

        Assert.True(json.At("converged").GetBoolean());
        Close.Mixed(
            [47633.21453, 64872.76834, 40], [json.Number("objective"), json.Number("baselineObjective"), json.Number("horizon")], 1e-6);
        Close.Mixed([0.18455, 1226.962, 0], [json.Number("controls/u/0"), json.Number("states/I/-1"), json.Number("costates/I/-1")], 1e-5);
        Assert.Equal(json.Numbers("time").Length, json.Numbers("costates/S").Length);
        Assert.InRange(json.Number("residual"), 0, 1e-5);
        Assert.Matches(@"varies until week 2\.897, 1 until 39\.27", work.Run("optimize", Ebola).Succeeded().Out);
    }

    [Fact]
    public void A_sweep_that_cycles_fails_with_its_best_iterate_and_saves_nothing()
    {
        ToolRun run = work.Run("optimize", Avian, "--method", "sweep", "--steps", "200", "--json", "--out", work.Write("best.csv", "old"));

        Assert.False(run.Exited(1, "has not converged").Json.At("converged").GetBoolean());
        Assert.Equal(("sweep", 201), (run.Json.Text("method"), run.Json.Numbers("time").Length));
        Assert.Equal("old", work.Read("best.csv"));
    }

    [Fact]
    public void A_saved_optimum_serves_as_a_policy_and_as_a_guess()
    {
        work.Run("optimize", Avian, "--out", "best.csv", "--plot", "best.svg").Succeeded();

        Assert.Contains("costate(Ih)", work.Read("best.csv"), StringComparison.Ordinal);
        Close.Relative(1.938519304, work.Json("optimize", Avian, "--policy", "best.csv").Number("objective"), 1e-5);
        Close.Relative(1.938519304, work.Json("optimize", Avian, "--guess", "best.csv").Number("objective"), 1e-6);
    }

    [Fact]
    public void A_constant_policy_is_evaluated()
    {
        JsonElement json = work.Json("optimize", Ebola, "--policy", "u=0.95");

        Close.Relative(1072.12, json.Number("states/I/-1"), 1e-5);
        Close.Relative(175 * 0.95 * 0.95 * 40, json.Number("cost"), 1e-9);
    }

    [Fact]
    public void Only_the_named_controls_move() =>
        Assert.All(work.Json("optimize", Avian, "--only", "u1").Numbers("controls/u2"), treatment => Assert.Equal(0.09, treatment));

    [Fact]
    public void Pieces_are_constant() =>
        Assert.InRange(work.Json("optimize", Avian, "--pieces", "5").Numbers("controls/u1").Distinct().Count(), 2, 5);

    [Theory]
    [InlineData("no control 'u3'", "optimize", "--only", "u3")]
    [InlineData("number of steps", "optimize", "--steps", "0")]
    [InlineData("--starts has no effect", "optimize", "--policy", "u1=1", "--starts", "2")]
    [InlineData("no control 'u3'", "compare", "--strategy", "u1,u3")]
    public void Bad_input_is_named(string phrase, string verb, params string[] flags) =>
        Assert.Empty(work.Run([verb, Avian, .. flags]).Exited(2, phrase).Out);

    [Theory]
    [InlineData("optimize")]
    [InlineData("compare")]
    public void A_model_without_an_objective_is_refused(string verb) =>
        Assert.Empty(work.Run(verb, Workspace.Sample("EbolaWave")).Exited(2, "no objective", "Minimize").Out);

    [Fact]
    public void Compare_ranks_every_subset_and_its_ratios_follow_from_its_numbers()
    {
        JsonElement json = work.Json("compare", Workspace.Sample("AgeVaccination"), "--out", "all.csv", "--plot", "all.svg");

        JsonElement[] efficient = [.. json.At("strategies").EnumerateArray().Where(strategy => !strategy.At("dominated").GetBoolean())];
        Assert.Equal((8, "infections"), (json.At("strategies").GetArrayLength(), json.Text("measure")));
        Assert.Equal((0, JsonValueKind.Null), (efficient[0].At("controls").GetArrayLength(), efficient[0].At("icer").ValueKind));
        Assert.All(efficient.Zip(efficient[1..]), pair => Close.Relative(
            (pair.Second.Number("cost") - pair.First.Number("cost")) / (pair.Second.Number("averted") - pair.First.Number("averted")),
            pair.Second.Number("icer"),
            1e-12));
        Assert.Contains("extendedly dominated", work.Read("all.csv"), StringComparison.Ordinal);
    }

    [Fact]
    public void Compare_takes_named_strategies_and_another_measure()
    {
        ToolRun run =
            work.Run("compare", Workspace.Sample("Tuberculosis"), "--strategy", "u2,u1", "--measure", "infected-time").Succeeded();

        Assert.Matches(@"u1 \+ u2 +5152\.07", run.Out);
        Assert.Contains("person-years of infection", run.Out, StringComparison.Ordinal);
        Assert.DoesNotMatch(@"\n +u2 ", run.Out);
    }
}
