using System.Text.Json;
using EpiDsl.Tests;

namespace EpiDsl.Tool.Tests.Ensembles;

public sealed class EnsembleCommandTests : IDisposable
{
    private static readonly string[] Seir = ["ensemble", Workspace.Sample("Seir"), "--vary", "beta=0.2..0.6", "--samples", "401"];

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void One_measure_gives_quantiles_by_probability_and_indices_by_parameter()
    {
        JsonElement json =
            workspace.Json([.. Seir, "--vary", "sigma=loguniform(0.1,1)", "--set", "gamma=0.1", "--measure", "r0", "--sobol"]);
        Close.Mixed([2.1, 4, 5.9], [json.Number("quantiles/0.025"), json.Number("quantiles/0.5"), json.Number("quantiles/0.975")], 0.01);
        Close.Mixed([1, 0], [json.Number("prcc/beta"), json.Number("prcc/sigma")], 1e-6);
        Close.Mixed([1, 1, 0], [json.Number("sobol/beta/first"), json.Number("sobol/beta/total"), json.Number("sobol/sigma/total")], 0.02);
        Assert.Equal((1604, 0, 2), (json.Number("members"), json.Number("failed"), json.Numbers("prccIntervals/sigma").Length));
    }

    [Fact]
    public void A_measure_takes_any_expression_and_the_values_that_were_set()
    {
        JsonElement json = workspace.Json(
            [.. Seir, "--set", "N0=2000", "--measure", "final(R)", "--measure", "final(2*R^1)", "--measure", "max(S + E + I + R)"]);
        Close.Relative(2 * json.Number("measures/final(R)/mean"), json.Number("measures/final(2*R^1)/mean"), 1e-12);
        Close.Relative(2000, json.Number("measures/max(S + E + I + R)/mean"), 1e-12);
        Assert.Equal(json.Number("quantiles/0.975"), json.Number("bands/R/0.975/-1"));
    }

    [Fact]
    public void Ranges_and_distributions_take_constant_expressions()
    {
        JsonElement json = workspace.Json(
            [.. Seir, "--vary", "E=log(1)..2*pi", "--vary", "gamma=lognormal(log(1/4), 1/2)", "--vary", "R=normal(1, 2, 0, inf)"]);
        Assert.Equal("uniform(0, 6.283185307179586)", json.Text("vary/E"));
        Assert.Equal("lognormal(-1.3862943611198906, 0.5)", json.Text("vary/gamma"));
        Assert.Equal("normal(1, 2, 0, Infinity)", json.Text("vary/R"));
    }

    [Fact]
    public void Expressions_work_in_a_nested_stratified_model()
    {
        string file = workspace.Write("Nested.cs", """
            using EpiDsl;
            namespace A.B { static partial class Outer {
            [EpiModel(Horizon = 1), Strata("g", "one", "two"), Compartment("X[g]", 1), Parameter("k", 1), Flow("X[i] ->", "k*X[i]")]
            internal partial class M; } }
            """);
        JsonElement json = workspace.Json("ensemble", file, "--vary", "k=0.999..1.001", "--measure", "final(X[one] + 2*X[two])");
        Close.Relative(3 / Math.E, json.Number("mean"), 1e-6);
    }

    [Fact]
    public void It_prints_a_summary_and_saves_tables_and_figures()
    {
        string[] files = ["--out", "m.csv", "--out-bands", "b.csv", "--out-indices", "i.csv", "--plot", "p.svg"];
        ToolRun run = workspace.Run([.. Seir, "--measure", "peak(I)", "--sobol", "--bands", "I,infection", .. files]).Succeeded();
        Assert.Contains("Sensitivity of peak(I)", run.Out, StringComparison.Ordinal);
        Assert.StartsWith("member,beta,peak(I),failure\n0,", workspace.Read("m.csv"), StringComparison.Ordinal);
        Assert.StartsWith(
            "quantity,time,q0.025,q0.25,q0.5,q0.75,q0.975\nI,0,10,10,10,10,10\n", workspace.Read("b.csv"), StringComparison.Ordinal);
        Assert.Contains("\npeak(I),total,beta,", workspace.Read("i.csv"), StringComparison.Ordinal);
        Assert.All(["median", "PRCC", "first order"], label => Assert.Contains(label, workspace.Read("p.svg"), StringComparison.Ordinal));
    }

    [Fact]
    public void Failed_members_are_listed_with_their_values_and_cause()
    {
        string file = workspace.WriteModel("""[Compartment("x", 1), Parameter("k", 0.01), Derivative("x", "k*x^2")]""");
        JsonElement json = workspace.Json("ensemble", file, "--vary", "k=0..0.125", "--samples", "10", "--measure", "final(x)");
        Assert.Equal(2, json.Number("failed"));
        Assert.InRange(json.Number("failures/0/parameters/k"), 0.1, 0.125);
        Assert.Contains("'x'", json.Text("failures/0/cause"), StringComparison.Ordinal);
        workspace.Run("ensemble", file, "--vary", "k=1..2", "--samples", "3").Exited(1, "Every member failed");
    }

    [Theory]
    [InlineData("--vary gamma", "name, '=' and a value")]
    [InlineData("--vary gama=1..2", "Did you mean 'gamma'?")]
    [InlineData("--vary gamma=2..1", "--vary gamma: uniform(2, 1)")]
    [InlineData("--measure I", "final(X), integral(X), peak(X)")]
    [InlineData("--measure peak(I+Q)", "In --measure, 'I+Q'")]
    [InlineData("--measure peak(I\"+\"R)", "In --measure")]
    [InlineData("--vary gamma=0,1..0,5", "'0,1' is not a number")]
    [InlineData("--sobol", "Name one")]
    [InlineData("--threads 0", "at least 1")]
    [InlineData("--shard 0/4", "from 1 to N")]
    [InlineData("--shard 1/4 --plot a.svg", "Give it to 'epidsl merge'")]
    [InlineData("--slurm 0", "from 1 to")]
    [InlineData("--sbatch short", "goes with --slurm")]
    [InlineData("--out a.csv --out-bands a.csv", "a file of its own")]
    public void Bad_flags_exit_with_2_and_a_remedy(string flags, string remedy) =>
        workspace.Run([.. Seir, .. flags.Split(' ')]).Exited(2, remedy);
}
