using System.Text.Json;
using EpiDsl.Tests;

namespace EpiDsl.Tool.Tests.Tables;

/// <summary>Dates in flags and results, and the periods to which counts belong.</summary>
public sealed class CalendarTests : IDisposable
{
    private const string Rain =
        """[Compartment("C", 0), Input("rain", 1), Parameter("k", 1), Flow("-> C", "k*rain", Name = "cases")]""";

    private readonly Workspace folder = new();
    private readonly string model;

    public CalendarTests() => model = folder.WriteModel(Rain, "Horizon = 28, TimeUnit = \"day\"");

    [Fact]
    public void A_date_in_a_flag_is_a_time_since_the_origin()
    {
        JsonElement json = folder.Json(
            "simulate", model, "--origin", "2014-03-22", "--until", "2014-10-08", "--at", "2014-03-23,1.5,200", "--out", "run.csv");

        Assert.Equal([1, 1.5, 200], json.Numbers("time"));
        Assert.Equal(["2014-03-23", "2014-03-23T12:00:00", "2014-10-08"], json.At("date").EnumerateArray().Select(d => d.GetString()));
        Assert.EndsWith(",2014-10-08\n", folder.Read("run.csv"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--until 2014-10-08", "--origin")]
    [InlineData("--set k=2014-10-08", "--origin")]
    [InlineData("--origin 2014-01-01 --until 2014-02-30", "takes a date")]
    [InlineData("--origin 2014-01-01 --every 2014-10-08", "takes a finite number")]
    public void A_date_is_never_a_subtraction(string flags, string phrase) =>
        folder.Run(["simulate", model, .. flags.Split(' ')]).Exited(2, phrase);

    [Theory]
    [InlineData("--until 2021-01-21", 10)]
    [InlineData("--until 2021-01-21 --origin 2021-01-08", 10)]
    public void Dates_in_a_model_keep_their_day_under_another_origin(string flags, double total)
    {
        folder.WriteModel(
            """[Compartment("C", 0), Flow("-> C", "if(t >= 2021-01-11, 1, 0)")]""", "TimeUnit = \"day\", Start = \"2021-01-04\"");

        Close.Absolute(total, folder.Json(["simulate", model, .. flags.Split(' ')]).Number("states/C/-1"), 1e-9);
    }

    [Theory]
    [InlineData("week,cases\n2021-W09,140\n2021-W10,1120\n2021-W11,280", "")]
    [InlineData("year,week,cases\n2021,9,140\n2021,11,280", "--origin 2021-02-01")]
    [InlineData("month,cases\n2021-03,1940\n2021-04,1200", "--origin 2021-01-01")]
    [InlineData("date,cases\n2021-03-01,140\n2021-03-08,1120\n2021-03-15,280", "--counts starting")]
    [InlineData("week_start,cases\n2021-03-01,140\n2021-03-08,1120\n2021-03-22,280", "")]
    [InlineData("date,cases\n2021-03-08,140\n2021-03-15,1120", "--counts ending")]
    [InlineData("week ending,cases\n2021-03-07,140\n2021-03-14,1120", "--counts ending")]
    [InlineData("day,cases\n0,140\n7,1120", "--counts starting")]
    [InlineData("date,cases\n2021-03-01,50\n2021-03-08,190\n2021-03-10,\n2021-03-15,1310", "--cumulative cases")]
    [InlineData("Date,Day,C\n3/15/2021,0,1260\n3/18/2021,3,1380", "--origin 2021-03-01")]
    [InlineData("Date,Day,C\n3/15/2021,0,1260\n3/18/2021,3,1380", "")]
    [InlineData("week,cases\n2021-W09,140\n2021-W10,1120\n2021-W11,9999", "--until 2021-03-17")]
    public void A_count_belongs_to_its_period(string text, string flags)
    {
        folder.Write("rain.csv", "date,rain\n2021-03-01,10\n2021-03-08,80\n2021-03-15,20");
        folder.Write("data.csv", text);
        JsonElement json = folder.Json(
            [.. $"fit {model} --input rain=rain.csv --data data.csv --estimate k {flags}".Trim().Split(' ')]);

        Close.Absolute(2, json.Number("estimates/k"), 1e-6);
    }

    [Fact]
    public void Monthly_counts_follow_monthly_inputs()
    {
        folder.Write("rain.csv", "month,rain\n2021-01,10\n2021-02,80\n2021-03,20");
        folder.Write("data.csv", "month,cases\n2021-01,620\n2021-02,4480\n2021-03,1240");
        JsonElement json =
            folder.Json("fit", model, "--input", "rain=rain.csv", "--data", "data.csv", "--estimate", "k", "--origin", "2020-12-01");

        Close.Absolute(2, json.Number("estimates/k"), 1e-6);
    }

    [Fact]
    public void Short_years_run_on_across_1950()
    {
        folder.WriteModel(Rain, "Horizon = 4, TimeUnit = \"year\"");
        folder.Write("rain.csv", "date,rain\n1/15/48,1\n1/15/49,2\n1/15/50,3\n1/15/51,4");

        Close.Absolute(10, folder.Json("simulate", model, "--input", "rain=rain.csv").Number("states/C/-1"), 1e-9);
    }

    [Fact]
    public void A_simulation_gives_counts_and_its_rates_are_not_taken_for_them()
    {
        JsonElement run = folder.Json("simulate", model, "--set", "k=1.5", "--every", "7", "--out", "run.csv");
        JsonElement fit = folder.Json("fit", model, "--data", "run.csv", "--observe", "cases=cases", "--estimate", "k");
        folder.Write("rates.csv", "time,cases\n0,1.5\n7,1.5\n14,1.5");

        Close.Mixed([0, 10.5, 10.5, 10.5, 10.5], run.Numbers("counts/cases"), 1e-9);
        Close.Absolute(1.5, fit.Number("estimates/k"), 1e-6);
        folder.Run("fit", model, "--data", "rates.csv", "--estimate", "k").Exited(0, "seems to be a rate");
    }

    [Fact]
    public void The_warnings_of_the_reader_are_among_the_warnings()
    {
        folder.Write("data.csv", "week,cases\n1,14\n2,15\n3,13");
        JsonElement json = folder.Json("fit", model, "--data", "data.csv", "--estimate", "k");

        Assert.Contains("counts weeks", json.Text("warnings/0"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_simulation_follows_a_policy_with_dates()
    {
        folder.WriteModel("""[Compartment("C", 0), Control("u", 0, 5), Flow("-> C", "u")]""", "Horizon = 10, TimeUnit = \"day\"");
        folder.Write("u.csv", "date,u\n2021-01-01,1\n2021-01-05,2");

        Close.Absolute(16, folder.Json("simulate", model, "--policy", "u.csv").Number("states/C/-1"), 1e-9);
    }

    public void Dispose() => folder.Dispose();
}
