using System.Globalization;
using System.Text.Json;
using EpiDsl.Tests;

namespace EpiDsl.Tool.Tests;

public sealed class SimulateTests : IDisposable
{
    private const string Ages = """
        [Strata("age", "child", "adult"), Compartment("S[age]", 1), Parameter("k[age]", 1)]
        [Flow("S[a] ->", "k[a]*S[a]", Name = "loss")]
        """;

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData]
    [InlineData("--method", "stiff", "--rtol", "1e-9", "--atol", "1e-12")]
    [InlineData("--method", "rk4", "--steps", "5e3")]
    public void The_avian_table_is_reproduced(params string[] flags)
    {
        JsonElement json = work.Json(["simulate", Workspace.Sample("AvianInfluenza"), "--at", "10,30", "--at", "50", .. flags]);

        Assert.Equal([10, 30, 50], json.Numbers("time"));
        Close.Mixed([0.2097003, 0.1857301, 0.1895935], json.Numbers("states/Ih"), 1e-6);
    }

    [Fact]
    public void A_baseline_outside_its_bounds_is_used_with_a_warning()
    {
        work.Run("simulate", Workspace.Sample("Seir"), "--set", "u=5").Exited(0, "'u' outside its bounds");
        Assert.Empty(work.Run("simulate", Workspace.Sample("Seir"), "--set", "u=0.1").Succeeded().Error);
    }

    [Fact]
    public void Groups_are_set_and_given_by_name()
    {
        JsonElement json = work.Json("simulate", work.WriteModel(Ages), "--set", "k=1/2,2", "--set", "S[child]=4", "--until", "1");

        Close.Mixed(4 * Math.Exp(-0.5), json.Number("states/S[child]/-1"), 1e-6);
        Close.Mixed(2 * Math.Exp(-2), json.Number("outputs/loss[adult]/-1"), 1e-6);
    }

    [Fact]
    public void The_table_holds_the_numbers_of_the_json()
    {
        string model = work.WriteModel(Ages);
        JsonElement json = work.Json("simulate", model, "--out", "run.csv");
        string[] lines = File.ReadAllLines(work.PathOf("run.csv"));

        Assert.Equal("time,S[child],S[adult],loss[child],loss[adult]", lines[0]);
        Assert.Equal(
            json.Numbers("states/S[adult]"), lines[1..].Select(line => double.Parse(line.Split(',')[2], CultureInfo.InvariantCulture)));
        Assert.Equal(work.Read("run.csv"), work.Run("simulate", model, "--out", "-").Succeeded().Out);
    }

    [Fact]
    public void The_summary_has_the_peak_of_the_closed_form()
    {
        // y = t exp(-t/3) peaks at t = 3, at 3/e.
        string model = work.WriteModel("""[Compartment("y", 0), Derivative("y", "exp(-t/3) - y/3")]""", "Horizon = 97");

        Assert.Matches(@"y +0 +1\.10364 +3 ", work.Run("simulate", model).Succeeded().Out);
    }

    [Fact]
    public void A_compartment_that_turns_negative_is_a_warning()
    {
        ToolRun run = work.Run("simulate", work.WriteModel("""[Compartment("S", 10), Flow("S ->", 1)]""", "Horizon = 20"), "--json");

        Assert.Contains(run.Json.Text("warnings/0")!, run.Exited(0, "negative").Error);
        Close.Mixed(-10, run.Json.Number("states/S/-1"), 1e-9);
    }

    [Fact]
    public void An_end_time_of_zero_gives_the_initial_state_and_a_plot()
    {
        Assert.Contains("990", work.Run("simulate", Workspace.Sample("Seir"), "--until", "0", "--plot", "run.svg").Succeeded().Out);
        Assert.Contains("<ellipse", work.Read("run.svg"));
    }
}
