using System.Text.Json;

namespace EpiDsl.Tool.Tests;

public sealed class ChanceTests : IDisposable
{
    private const string Seir = """
        [Compartment("S", 990), Compartment("E", 0, Infected = true), Compartment("I", 10, Infected = true), Compartment("R", 0)]
        [Parameter("beta", 0.6), Parameter("sigma", 0.5), Parameter("gamma", 0.25), Control("u", 0, 0.1), Diffusion("I", 1)]
        [Flow("S -> E", "beta*S*I/1000", Name = "infection"), Flow("E -> I", "sigma*E", Name = "onset"), Flow("I -> R", "gamma*I")]
        [Flow("S -> R", "u*S"), Minimize("integral(I + 1000*u^2)")]
        """;

    private static readonly Dictionary<string, string> Features = new()
    {
        ["stages"] = """[Flow("E -> I", "sigma*E", Name = "onset", Stages = 3)]""",
        ["events"] = """
            [Compartment("open", 1), Flow("S -> E", "beta*open*S*I/1000", Name = "infection"), Event("I > 40", "open = 0.2")]
            """,
        ["derivative"] = """[Derivative("R", "-0.001*R")]""",
    };

    private readonly Workspace folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>The table "What works where" of docs/language.md. Every model here is a variant.</summary>
    [Theory]
    [InlineData("stages", "simulate", 0, "")]
    [InlineData("stages", "simulate --stochastic --runs 5", 0, "")]
    [InlineData("stages", "fit --data cases.csv --estimate beta", 0, "")]
    [InlineData("stages", "ensemble --vary beta=0.5..0.7 --samples 8", 0, "")]
    [InlineData("stages", "scenarios --scenario low:beta=0.3", 0, "")]
    [InlineData("stages", "optimize", 0, "")]
    [InlineData("stages", "compare", 0, "")]
    [InlineData("stages", "analyze", 0, "")]
    [InlineData("stages", "wave", 0, "")]
    [InlineData("stages", "derive", 0, "")]
    [InlineData("events", "simulate", 0, "")]
    [InlineData("events", "simulate --method rk4", 2, "'I > 40'")]
    [InlineData("events", "simulate --stochastic --runs 5", 0, "")]
    [InlineData("events", "fit --data cases.csv --estimate beta", 0, "")]
    [InlineData("events", "ensemble --vary beta=0.5..0.7 --samples 8", 0, "")]
    [InlineData("events", "ensemble --vary beta=0.5..0.7 --method rk4", 2, "'I > 40'")]
    [InlineData("events", "scenarios --scenario low:beta=0.3", 0, "")]
    [InlineData("events", "optimize", 2, "'I > 40'")]
    [InlineData("events", "compare", 2, "'I > 40'")]
    [InlineData("events", "analyze", 0, "leaves out the events")]
    [InlineData("events", "derive", 0, "")]
    [InlineData("stages", "report --stochastic --runs 20 --seed 2", 0, "")]
    [InlineData("derivative", "simulate --stochastic", 2, "Derivative term of 'R'")]
    [InlineData("derivative", "ensemble --stochastic", 2, "Derivative term of 'R'")]
    public void Each_feature_works_with_each_verb_or_is_refused_by_name(string feature, string command, int status, string phrase)
    {
        folder.Write("cases.csv", "time,I\n5,15\n10,30\n15,38\n20,30\n");

        folder.Run(Arguments(feature, command)).Exited(status, phrase);
    }

    [Fact]
    public void Events_are_listed_with_their_times()
    {
        JsonElement run = folder.Json(Arguments("events", "simulate"));
        string at = run.Number("events/0/time").ToString("R", System.Globalization.CultureInfo.InvariantCulture);

        Assert.Equal("I > 40", run.Text("events/0/condition"));
        Assert.Equal(40, folder.Json(Arguments("events", $"simulate --at {at}")).Number("states/I/0"), 1e-5);
    }

    [Fact]
    public void Simulate_an_ensemble_and_its_shards_draw_the_same_runs()
    {
        const string Runs = "--stochastic --runs 40 --seed 3 --set I=1";
        const string Ensemble = $"ensemble {Runs} --measure integral(infection)";
        JsonElement simulated = folder.Json(Arguments("stages", $"simulate {Runs}")), whole = folder.Json(Arguments("stages", Ensemble));
        folder.Run(Arguments("stages", $"{Ensemble} --shard 1/2 --out 1.shard")).Succeeded();
        folder.Run(Arguments("stages", $"{Ensemble} --shard 2/2 --out 2.shard")).Succeeded();

        Assert.InRange(simulated.Number("extinct"), 0.1, 0.9);
        Assert.All([whole, folder.Json("merge", "1.shard", "2.shard")], ensemble =>
        {
            Assert.Equal(simulated.Number("extinct"), ensemble.Number("extinct"));
            Assert.Equal(simulated.Numbers("outbreaks/0/finalSize").Average(), ensemble.Number("mean"), 1e-9);
        });
    }

    [Fact]
    public void Stages_leave_R0_short_and_the_chance_of_extinction_as_it_is()
    {
        JsonElement analysis = folder.Json(Arguments("stages", "analyze"));

        Assert.Equal(0.25 / 0.6, analysis.Number("extinction/I"), 1e-9);
        Assert.DoesNotContain("sigma", folder.Run(Arguments("stages", "analyze")).Out.Split('\n').First(line => line.Contains("formula")));
    }

    private string[] Arguments(string feature, string command)
    {
        folder.Write("Trial.cs", $"""
            using EpiDsl;
            [EpiModel(Horizon = 30)]
            {Seir}
            public partial class Plain;
            [EpiModel(Extends = typeof(Plain))]
            {Features[feature]}
            public partial class Trial;
            """);
        return [command.Split(' ')[0], "Trial.cs", "--model", "Trial", .. command.Split(' ').Skip(1)];
    }
}
