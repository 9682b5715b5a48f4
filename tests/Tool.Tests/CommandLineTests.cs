using System.Globalization;
using System.Text.Json;

namespace EpiDsl.Tool.Tests;

public sealed class CommandLineTests : IDisposable
{
    private static readonly string Seir = Workspace.Sample("Seir");

    private readonly Workspace work = new();

    public static TheoryData<string> Verbs =>
        ["new", "check", "simulate", "optimize", "compare", "analyze", "wave", "fit", "ensemble", "merge", "derive", "report"];

    public void Dispose() => work.Dispose();

    [Theory]
    [MemberData(nameof(Verbs))]
    public void Help_has_examples(string verb) =>
        Assert.Matches($@"Examples:\n  .*epidsl {verb} ", work.Run(verb, "--help").Succeeded().Out);

    [Fact]
    public void Help_is_also_a_verb() => Assert.Equal(work.Run("fit", "--help"), work.Run("help", "fit"));

    [Fact]
    public void One_set_may_hold_several_values()
    {
        JsonElement json = work.Json("check", Seir, "--set", "beta=max(0.1, 0.2),I=3");

        Assert.Equal((0.2, 3), (json.Number("models/0/parameters/beta"), json.Number("models/0/compartments/I")));
    }

    [Fact]
    public void Every_gives_round_times_and_the_end() => Assert.Equal(
        "[0,0.1,0.2,0.3,0.35]", work.Json("simulate", Seir, "--every", "0.1", "--until", "0.35").GetProperty("time").GetRawText());

    [Fact]
    public void A_name_that_promises_another_format_is_a_warning() =>
        work.Run("simulate", Seir, "--out", "run.xlsx").Exited(0, "holds CSV");

    [Fact]
    public void A_table_in_place_of_the_model_is_refused_in_a_sentence() =>
        work.Run("simulate", work.Write("cases.csv", "day,cases\n1,3\n")).Exited(2, "is not a model");

    [Fact]
    public void No_arguments_show_the_help() => Assert.Contains("epidsl new", work.Run().Succeeded().Out);

    [Theory]
    [InlineData("simulte MODEL", "Did you mean 'simulate'?")]
    [InlineData("optimise MODEL", "Did you mean 'optimize'?")]
    [InlineData("MODEL", "A verb comes first")]
    [InlineData("simulate", "needs its <file>")]
    [InlineData("simulate MODEL --untl 5", "Did you mean '--until'?")]
    [InlineData("simulate --untl=5 MODEL", "Did you mean '--until'?")]
    [InlineData("simulate MODEL beta=0.4", "write '--set beta=0.4'")]
    [InlineData("simulate MODEL --set bta=0.4", "Did you mean 'beta'?")]
    [InlineData("simulate MODEL --set beta", "as in '--set beta=0.4'")]
    [InlineData("simulate MODEL --set beta=0,4", "decimal point")]
    [InlineData("simulate MODEL --set beta=NaN", "finite number")]
    [InlineData("simulate MODEL --set beta=1/0", "finite number")]
    [InlineData("simulate MODEL --set beta=fast", "not 'fast'")]
    [InlineData("simulate MODEL --until 1,5", "not '1,5'")]
    [InlineData("simulate MODEL --until", "--until needs its T")]
    [InlineData("simulate MODEL --until 1 --until 2", "--until")]
    [InlineData("simulate MODEL --steps 2.5", "whole number")]
    [InlineData("simulate MODEL --steps 1e10", "whole number")]
    [InlineData("simulate MODEL --method stif", "Did you mean 'stiff'?")]
    [InlineData("simulate MODEL --model Sier", "Did you mean 'Seir'?")]
    [InlineData("simulate MODEL --plot run.eps", "'run.svg'")]
    [InlineData("simulate MODEL --out --until 5", "--out")]
    [InlineData("simulate Absent.cs", "There is no file 'Absent.cs'")]
    [InlineData("simulate MODEL --set N=5", "computed by the model")]
    [InlineData("simulate MODEL --every 0", "positive gap")]
    [InlineData("simulate MODEL --every 1 --at 2", "Keep one")]
    [InlineData("simulate .", "is a folder")]
    public void Bad_input_has_status_2_and_a_remedy_and_is_still_json(string line, string remedy)
    {
        string[] arguments = [.. line.Split(' ').Select(word => word == "MODEL" ? Seir : word)];

        Assert.Empty(work.Run(arguments).Exited(2, remedy).Out);
        Assert.Contains(remedy, work.Run([.. arguments, "--json"]).Exited(2).Json.Text("error/message"));
        Assert.Empty(Directory.GetFileSystemEntries(work.Folder));
    }

    [Theory]
    [InlineData("0.25", 0.25)]
    [InlineData("-1e-3", -1e-3)]
    [InlineData("1/7", 1.0 / 7)]
    [InlineData("max(1, 2)^-2", 0.25)]
    [InlineData("2*pi", 2 * Math.PI)]
    public void A_value_may_be_a_constant_expression(string text, double expected) =>
        Assert.Equal(expected, work.Json("check", Seir, "--set", $"beta={text}").Number("models/0/parameters/beta"));

    [Fact]
    public void Numbers_are_the_same_in_every_culture()
    {
        string[] arguments = ["simulate", Seir, "--set", "beta=0.45", "--set", "R=-0.5", "--at", "0,12.5"];
        ToolRun expected = work.Run(arguments).Succeeded();

        var swedish = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (swedish.NumberFormat.NegativeSign, swedish.NumberFormat.NumberDecimalSeparator) = ("−", ",");
        CultureInfo.CurrentCulture = swedish;

        Assert.Equal(expected, work.Run(arguments));
    }

    [Fact]
    public void A_failed_solve_has_status_1_and_leaves_the_old_table()
    {
        string model = work.WriteModel("""[Compartment("x", 1), Derivative("x", "x^2")]""");
        work.Write("run.csv", "old");

        JsonElement json = work.Run("simulate", model, "--out", "run.csv", "--json").Exited(1, "error").Json;

        Assert.Equal(1, json.Number("error/time"), 1e-3);
        Assert.Equal("old", work.Read("run.csv"));
    }

    [Fact]
    public void An_interrupted_run_stops_and_writes_nothing()
    {
        work.Run(["simulate", Seir, "--steps", "1e9", "--at", "100", "--out", "run.csv"], new(canceled: true)).Exited(130, "Stopped");

        Assert.Empty(Directory.GetFileSystemEntries(work.Folder));
    }
}
