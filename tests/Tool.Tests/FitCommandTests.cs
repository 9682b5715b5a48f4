using System.Text.Json;
using System.Xml.Linq;
using EpiDsl.Tests;

namespace EpiDsl.Tool.Tests;

public sealed class FitCommandTests : IDisposable
{
    private static readonly string Model = Workspace.Sample("BoardingSchool");
    private static readonly string[] School =
        ["fit", Model, "--data", Repository.PathOf("samples/boarding-school.csv"), "--observe", "in_bed=I"];

    private readonly Workspace folder = new();

    [Fact]
    public void The_boarding_school_gives_the_published_estimates()
    {
        JsonElement json = folder.Json([.. School, "--estimate", "beta=0..5,gamma"]);

        Close.Absolute(1.669226, json.Number("estimates/beta"), 1e-6);
        Close.Absolute(0.01557, json.Number("standardErrors/gamma"), 1e-5);
        Close.Absolute(4121.9415, json.Number("rss"), 1e-4);
        Assert.Equal(14, json.Numbers("series/0/residuals").Length);
    }

    [Fact]
    public void Another_verb_takes_back_the_saved_estimates()
    {
        JsonElement fit = folder.Json([.. School, "--estimate", "beta,gamma,I0", "--loss", "poisson", "--out", "estimates.csv"]);
        JsonElement run = folder.Json("simulate", Model, "--parameters", "estimates.csv", "--at", "6");

        Assert.StartsWith("name,value\nbeta,", folder.Read("estimates.csv"), StringComparison.Ordinal);
        Close.Relative(fit.Number("series/0/fitted/5"), run.Number("states/I/-1"), 1e-6);
    }

    [Fact]
    public void Fit_and_then_optimize_is_two_commands()
    {
        string model = folder.WriteModel(
            """
            [Compartment("x", 1)] [Parameter("k", 5)] [Control("u", 0, 9)] [Flow("-> x", "k")] [Derivative("x", "-u")]
            [Minimize("final(x) + integral(u^2/2)")]
            """);
        folder.Json("fit", model, "--data", folder.Write("d.csv", "t,x\n1,3\n2,5"), "--estimate", "k", "--out", "k.csv");

        // u = 1 throughout, so J = 1 + 10 (k − 1) + 10/2.
        Close.Relative(16, folder.Json("optimize", model, "--parameters", "k.csv").Number("objective"), 1e-6);
    }

    [Fact]
    public void The_summary_the_plot_and_the_residuals_are_written()
    {
        ToolRun run = folder.Run(
            [.. School, "--estimate", "beta=..1.5,gamma", "--plot", "fit.svg", "--residuals", "r.csv", "--until", "10"]);

        run.Exited(0, "A bound holds 'beta' at 1.5");
        Assert.Contains("10 observations of I", run.Out, StringComparison.Ordinal);
        Assert.Equal("svg", XDocument.Parse(folder.Read("fit.svg")).Root!.Name.LocalName);
        Assert.StartsWith("name,time,observed,fitted,residual\nI,1,3,", folder.Read("r.csv"), StringComparison.Ordinal);
    }

    [Fact]
    public void Headers_that_name_quantities_are_observed_across_files()
    {
        string[] data =
            ["--data", folder.Write("a.csv", "t,i,note\n2,8,1\n4,76,1"), "--data", folder.Write("b.csv", "t;Infection\n1;4\n2;9")];
        JsonElement json = folder.Json(["fit", Model, .. data, "--estimate", "beta"]);

        Assert.Equal(["I", "infection"], json.At("series").EnumerateArray().Select(series => series.Text("name")));
    }

    [Fact]
    public void A_fit_that_does_not_converge_saves_nothing()
    {
        folder.Write("estimates.csv", "old");
        folder.Run([.. School, "--estimate", "beta,gamma", "--starts", "1", "--max-iterations", "1", "--out", "estimates.csv"])
            .Exited(1, "still improving");

        Assert.Equal("old", folder.Read("estimates.csv"));
    }

    [Theory]
    [InlineData("--data d.csv --observe n=I", "needs --estimate")]
    [InlineData("--estimate beta", "needs --data")]
    [InlineData("--data d.csv --estimate beta", "--observe n=I")]
    [InlineData("--data d.csv --estimate beta --observe m=I", "no column 'm'")]
    [InlineData("--data d.csv --estimate beta --observe I=n", "as in --observe n=I")]
    [InlineData("--data d.csv --estimate beta=2 --observe n=I", "beta=0..5")]
    [InlineData("--data d.csv --estimate beta --observe n=I --loss huber", "--loss takes")]
    [InlineData("--data d.csv --estimate beta --observe n=I --out d.csv", "this run reads it")]
    [InlineData("--data d.csv --estimate beta --observe n=I --origin 03/04/2020", "--origin takes")]
    public void Bad_flags_name_the_remedy(string flags, string phrase)
    {
        folder.Write("d.csv", "t,n\n1,3\n2,8");

        folder.Run(["fit", Model, .. flags.Split(' ')]).Exited(2, phrase);
    }

    public void Dispose() => folder.Dispose();
}
