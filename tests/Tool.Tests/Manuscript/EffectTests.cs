using System.Text.Json;

namespace EpiDsl.Tool.Tests;

public sealed class EffectTests : IDisposable
{
    /// <summary>The best u is 1/2 throughout: it costs 10 u² = 2.5, and lowers D(t) = (3 − u) t by t/2.</summary>
    private const string Deaths = """
        [Compartment("D", 0), Control("u", 0, 1), Flow("-> D", "3 - u", Name = "dying"), Minimize("final(D) + integral(u^2)")]
        """;

    private readonly Workspace workspace = new();

    [Theory]
    [InlineData("final(D)", 30, 5)]
    [InlineData("integral(dying)", 30, 5)]
    [InlineData("integral(2*D + dying)", 330, 55)]
    [InlineData("peak(D^2)", 900, 275)]
    public void An_effect_and_its_ratios_match_their_closed_forms(string effect, double burden, double averted)
    {
        JsonElement json = workspace.Json("compare", workspace.WriteModel(Deaths), "--effect", effect);

        Assert.Equal((effect, JsonValueKind.Null), (json.Text("measure"), json.At("strategies/0/acer").ValueKind));
        Assert.Equal(burden, json.Number("baselineBurden"), 1e-6 * burden);
        Assert.Equal(averted, json.Number("strategies/1/averted"), 1e-5 * averted);
        Assert.Equal(2.5 / averted, json.Number("strategies/1/acer"), 1e-5);
        Assert.Equal(2.5 / averted, json.Number("strategies/1/icer"), 1e-5);
    }

    [Theory]
    [InlineData("r0", "no effect of a strategy")]
    [InlineData("D", "is not a measure")]
    [InlineData("final(Deaths)", "In --effect")]
    public void What_is_no_effect_is_refused(string effect, string message) =>
        workspace.Run("compare", workspace.WriteModel(Deaths), "--effect", effect).Exited(2, message);

    [Fact]
    public void A_benefit_taken_for_a_burden_is_pointed_out() =>
        workspace.Run("compare", workspace.WriteModel(Deaths), "--effect", "final(-D)").Exited(0, "No strategy lowers final(-D)");

    [Fact]
    public void Where_every_strategy_seems_to_harm_the_advice_names_an_effect_that_works()
    {
        string model = Workspace.Sample("Tuberculosis");
        string advice = workspace.Json("compare", model).Text("warnings/0")!;
        string effect = System.Text.RegularExpressions.Regex.Match(advice, @"\(--effect\), such as (integral\(.*?\))").Groups[1].Value;

        JsonElement best = workspace.Json("compare", model, "--effect", effect).At("strategies/-1");

        Assert.True(best.Number("averted") > 0 && !best.At("dominated").GetBoolean());
    }

    [Fact]
    public void An_effect_within_the_solvers_error_is_none_and_does_not_beat_doing_nothing()
    {
        string model = workspace.WriteModel("""
            [Compartment("S", 1e7), Compartment("I", 1e3, Infected = true), Control("u", 0, 1, Baseline = 0.02)]
            [Flow("S -> I", "(1 - 1e-9*u)*2e-7*S*I"), Flow("I ->", "I"), Minimize("integral(I + u^2)")]
            """);

        JsonElement[] strategies = [.. workspace.Json("compare", model).At("strategies").EnumerateArray()];

        Assert.Equal([(0.0, false), (0.0, true)], strategies.Select(one => (one.Number("averted"), one.At("dominated").GetBoolean())));
    }

    [Fact]
    public void The_report_takes_an_effect_or_the_measure_that_its_warning_advises()
    {
        workspace.Run("report", workspace.WriteModel(Deaths), "--effect", "final(D)", "--out", "a.html").Succeeded();
        workspace.Run("report", Workspace.Sample("Seir"), "--measure", "infected-time", "--out", "b.html").Succeeded();

        Assert.Contains("final(<i>D</i>) = 30 without control", workspace.Read("a.html"), StringComparison.Ordinal);
        Assert.Contains("person-days of infection without control", workspace.Read("b.html"), StringComparison.Ordinal);
    }

    public void Dispose() => workspace.Dispose();
}
