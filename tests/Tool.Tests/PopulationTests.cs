using System.Globalization;
using System.Text.Json;
using EpiDsl.Tests;

namespace EpiDsl.Tool.Tests;

/// <summary>Counts are given for each population, and shed pathogen is never counted.</summary>
public sealed class PopulationTests : IDisposable
{
    private const string TwoSpecies = """
        [Compartment("S", 1e9NAME), Compartment("I", 1e3, Infected = true), Compartment("U", 5e9), Compartment("V", 0, Infected = true)]
        [Flow("S -> I", "0.3*(1 - u)*S*V/1e9"), Flow("I ->", "0.2*I"), Flow("U -> V", "0.2*U*I/1e9"), Flow("V ->", "0.3*V")]
        [Control("u", 0, 0.5), Minimize("integral(I + 1e8*u^2)")]
        """;

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void People_and_mosquitoes_have_counts_and_curves_of_their_own()
    {
        string findings = work.FindingsOf(Workspace.Sample("Zika"));

        Close.Absolute(1080.09, work.Json("compare", Workspace.Sample("Zika")).Number("baselineBurden"), 0.005);
        Assert.Contains("of 1080 new infections among people", findings);
        Assert.Contains("of 62.82 new infections among mosquitoes", findings);
        Assert.Contains(">number infected among mosquitoes<", work.Read("page.html"));
    }

    [Fact]
    public void Birds_are_not_added_to_people() => Assert.All(
        ["number infected among people", "number infected among birds"],
        phrase => Assert.Contains(phrase, work.FindingsOf(Workspace.Sample("AvianInfluenza"))));

    [Fact]
    public void Shed_bacteria_are_neither_cases_nor_infections()
    {
        string model = work.WriteModel(Findings.Cholera, "Horizon = 182");
        JsonElement json = work.Json("compare", model);

        Close.Absolute(5621.35, json.Number("baselineBurden"), 0.005);
        Close.Absolute(1588, json.Number("strategies/1/averted"), 1.5);
        Assert.All(["(I + Q) peaks", "of 5621 new infections"], phrase => Assert.Contains(phrase, work.FindingsOf(model)));
    }

    [Fact]
    public void Averted_counts_the_first_named_population()
    {
        JsonElement json = work.Json("compare", work.WriteModel(TwoSpecies.Replace("NAME", ", Population = \"people\""), "Horizon = 100"));

        Assert.Equal(json.Number("strategies/1/avertedBy/people"), json.Number("strategies/1/averted"));
        Assert.True(json.Number("strategies/1/avertedBy/U + V") > 0);
        Assert.DoesNotContain("% in", json.At("warnings").GetRawText());
    }

    [Fact]
    public void Unnamed_populations_are_added_up_with_a_warning_that_gives_their_shares()
    {
        JsonElement json = work.Json("compare", work.WriteModel(TwoSpecies.Replace("NAME", ""), "Horizon = 100"));
        double[] parts = [.. json.At("strategies/1/avertedBy").EnumerateObject().Select(part => part.Value.GetDouble())];

        Close.Relative(parts.Sum(), json.Number("strategies/1/averted"), 1e-12);
        Assert.Matches(@"% in S \+ I, .*% in U \+ V", json.Text("warnings/0"));
    }

    [Fact]
    public void The_recovered_who_may_relapse_enter_R0_and_are_not_cases()
    {
        string model = work.WriteModel("""
            [Compartment("S", 990), Compartment("I", 10, Infected = true), Compartment("R", 0)]
            [Flow("-> S", "20"), Flow("S -> I", "3*S*I/1000"), Flow("I -> R", "2*I"), Flow("R -> I", "0.01*R")]
            [Flow("S ->", "0.02*S"), Flow("I ->", "0.02*I"), Flow("R ->", "0.02*R")]
            """);
        string findings = work.FindingsOf(model);

        Close.Relative(3 / (2.02 - (2 * 0.01 / 0.03)), work.Json("analyze", model).Number("r0"), 1e-9);
        Assert.Contains("number infected (I) ", findings);
        Assert.DoesNotContain("Infected = true", findings);
    }

    [Fact]
    public void The_phase_plane_of_a_closed_population_stays_within_it()
    {
        string model = work.WriteModel("""
            [Compartment("S", 497750), Compartment("I", 2250, Infected = true), Compartment("R", 0)]
            [Flow("S -> I", "400*(1 + 0.02*cos(2*pi*t))*S*I/500000"), Flow("I -> R", "40*I"), Flow("R -> S", "R/8")]
            """);
        work.Run("report", model, "--figures", "figures").Succeeded();

        double[] totals =
        [
            .. File.ReadLines(work.PathOf("figures/phase-plane.csv")).Skip(1)
                .Select(line => line.Split(',')[^5..^3].Sum(cell => double.Parse(cell, CultureInfo.InvariantCulture))),
        ];
        Close.Relative(500_000, totals.Max(), 1e-9);
    }
}
