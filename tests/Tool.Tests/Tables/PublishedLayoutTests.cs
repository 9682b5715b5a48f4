using System.Text.Json;
using EpiDsl.Tests;
using EpiDsl.Tool.Tables;

namespace EpiDsl.Tool.Tests.Tables;

/// <summary>Made-up rows in the layouts of published files, read with the flags that the manual gives.</summary>
public sealed class PublishedLayoutTests : IDisposable
{
    private const string Jhu = "Province/State,Country/Region,Lat,Long,1/22/20,1/23/20,1/24/20\n"
        + ",Aland,60.1,19.9,10,13,17\nEast,Borduria,45,21,0,1,3\nWest,Borduria,45,20,1,3,5\n,\"Korea, Far\",1,2,5,5,6";

    private const string Times = "date,state,fips,cases,deaths\n2020-03-01,North,01,10,0\n2020-03-01,South,02,300,1\n"
        + "2020-03-02,North,01,13,0\n2020-03-02,South,02,380,2\n2020-03-03,North,01,17,0\n2020-03-03,South,02,450,2";

    private const string Corrected = "date,ward\n2021-01-01,5\n2021-01-02,6\n2021-01-03,-1\n2021-01-04,9\n2021-01-05,11";

    private readonly Workspace folder = new();
    private readonly string model;

    public PublishedLayoutTests() => model = folder.WriteModel(
        """
        [Strata("age", "0-4", "5-14", "15+"), Compartment("X[age]", 0), Compartment("D", 0)]
        [Parameter("N[age]", 1), Parameter("C[age, age]", 1), Parameter("k", 1), Let("level[a]", "k*N[a]"), Let("both", "ward + icu")]
        [Flow("-> X[a]", "k*C[a, a]", Name = "onset"), Flow("-> D", "k", Name = "ward"), Flow("-> D", "k", Name = "icu")]
        """,
        "Horizon = 30, TimeUnit = \"day\"");

    [Theory]
    [InlineData(Jhu, "--observe Aland=D", "10 13 17")]
    [InlineData(Jhu, "--observe Aland=ward --cumulative Aland", "- 3 4")]
    [InlineData(Jhu, "--observe Borduria=ward --cumulative Borduria --sum", "- 3 4")]
    [InlineData(Jhu, "--where Country/Region=Borduria --where Province/State=West --observe value=D", "1 3 5")]
    [InlineData("Country,2001,2002,2003\nAland,1,2,3\nBorduria,4,5,6", "--observe Borduria=D", "4 5 6")]
    [InlineData(Times, "--where state=north --cumulative cases --observe cases=ward", "- 3 4")]
    [InlineData(Times, "--where fips=2 --observe deaths=D", "1 2 2")]
    [InlineData(Times, "--where state!=North --observe deaths=D", "1 2 2")]
    [InlineData(Times, "--where state=North,South --sum --observe cases=D", "310 393 467")]
    [InlineData(
        "dateRep,day,month,year,cases,countriesAndTerritories\n02/03/2020,2,3,2020,4,Aland\n01/03/2020,1,3,2020,3,Aland\n"
            + "01/03/2020,1,3,2020,9,Borduria",
        "--where countriesAndTerritories=Aland --counts starting --observe cases=ward",
        "3 4")]
    [InlineData(
        "country,indicator,weekly_count,year_week\nAland,cases,3,2020-53\nAland,deaths,1,2020-53\nAland,cases,4,2021-01",
        "--where country=Aland --where indicator=cases --observe weekly_count=ward",
        "3 4")]
    [InlineData(
        "\uFEFFDate_reported,Country_code,Country,New_cases\n2020-01-05,NA,Aland,3\n2020-01-12,NA,Aland,\n2020-01-19,NA,Aland,4\n"
            + "2020-01-05,BO,Borduria,7",
        "--where Country=Aland --counts ending --observe New_cases=ward",
        "3 - 4")]
    [InlineData(
        "Meldewoche,Altersgruppe,Fallzahl\n2021-W09,00+,10\n2021-W09,00-04,1\n2021-W09,05-09,2\n2021-W09,10-14,3\n2021-W09,15+,4",
        "--observe Fallzahl=onset",
        "1 | 5 | 4")]
    [InlineData(
        "IdLandkreis,Altersgruppe,Meldedatum,AnzahlFall\n1,A00-A04,2021-03-01,1\n2,A00-A04,2021-03-01,2\n1,A15-A34,2021-03-03,4\n"
            + "1,A80+,2021-03-03,1\n1,unbekannt,2021-03-02,9",
        "--line-list Meldedatum --observe AnzahlFall=onset",
        "3 0 0 | 0 0 0 | 0 0 5")]
    [InlineData(
        "PERCENTAGE OF VISITS\nREGION TYPE,REGION,YEAR,WEEK,% WEIGHTED ILI,ILITOTAL\nStates,North,2009,38,X,X\nStates,South,2009,38,X,9\n"
            + "States,North,2009,39,X,50",
        "--where REGION=North --missing X --observe ILITOTAL=ward",
        "- 50")]
    [InlineData("t,D\n1,X\n2,-999\n3,4", "--missing -999", "- - 4")]
    [InlineData("t,sex,D\n1,f,1\n1,m,2\n1,Total,3", "--sum", "3")]
    [InlineData("t,age,n\n1,0-4,1\n1,5-14,2\n1,15+,3", "--observe n=onset+onset", "1 | 2 | 3")]
    [InlineData("ID,Sex,Onset\n1,F,18-May-14\n2,F,20-May-14\n3,M,20-May-14\n4,M,", "--line-list Onset --observe count=ward", "1 0 2")]
    [InlineData("Age,Onset\n3,2014-05-18\n20,2014-05-19\n45,2014-05-19", "--line-list Onset --observe count=onset", "1 0 | 0 0 | 0 2")]
    [InlineData(Corrected, "--counts starting --corrections skip", "5 6 - 9 11")]
    [InlineData(Corrected, "--counts starting --corrections merge", "5 5 9 11")]
    public void One_command_reads_it(string text, string flags, string expected)
    {
        static string Values(JsonElement series) =>
            string.Join(' ', series.At("observed").EnumerateArray().Select(value => value.GetRawText().Replace("null", "-")));

        JsonElement json = Run("check", text, $"{flags} --json").Succeeded().Json;

        Assert.Equal(expected, string.Join(" | ", json.At("data/0/series").EnumerateArray().Select(Values)));
    }

    [Theory]
    [InlineData(Times, "--observe cases=D", 0, "'state' tells them apart: choose rows with --where state=North, or add them up with --sum")]
    [InlineData(Times, "--observe cases=D --where state=Nort", 2, "Did you mean 'North'?")]
    [InlineData(Times, "--observe cases=D --where state=North,East", 2, "no row with 'East'")]
    [InlineData(Times, "--observe cases=D --where state=North --where fips=2", 2, "every --where at once")]
    [InlineData(Times, "--observe cases=D --where county=North", 2, "'county', which no file")]
    [InlineData(Times, "--observe cases=D --cumulative total", 2, "'total', which no file")]
    [InlineData(Times, "--observe cases=ward --cumulative cases", 2, "Running totals need one row")]
    [InlineData("t,place,D\n1,North.,1\n2,North,2\n3,North,3", "--where place=North", 0, "also has 'North.'")]
    [InlineData(Jhu, "--observe Alend=D", 2, "Did you mean 'Aland'?")]
    [InlineData(Corrected, "--loss poisson", 2, "-1 in line 4 of f.csv (2021-01-03), and a count cannot be negative. Give --corrections")]
    [InlineData("t,age,n\n1,0-9,1\n1,10+,2", "--observe n=onset", 2, "0-9 lie partly outside 0-4")]
    [InlineData("t,p,D\n1,a,1\n1,b,2\n1,US,3\n2,a,2\n2,b,2\n2,US,4", "--sum", 0, "seems to be the total")]
    [InlineData("day,both\n7,140\n14,141", "", 0, "--observe both=ward+icu")]
    public void What_may_mislead_is_named(string text, string flags, int status, string phrase) =>
        Run("fit", text, $"--estimate k {flags}").Exited(status, phrase);

    [Theory]
    [InlineData("day,deaths\n7,140\n14,141\n21,139", "--observe deaths=ward+icu", 10)]
    [InlineData("t,Gruppe,n\n1,0-4,7\n1,5-14,7\n1,15+,7\n1,00+,21", "--observe n=level", 7)]
    public void Sums_and_totals_give_the_right_estimate(string text, string flags, double k) =>
        Close.Absolute(k, Run("fit", text, $"--estimate k --json {flags}").Succeeded().Json.Number("estimates/k"), 1e-6);

    [Fact]
    public void A_suppressed_count_enters_the_likelihood_as_a_range()
    {
        JsonElement fit = Run("fit", "day,ward\n1,<2\n2,3", "--estimate k --loss poisson --json").Succeeded().Json;

        // The likelihood is (1 + k) k^3 exp(-2 k), which is greatest where 2 k^2 - 2 k - 3 = 0.
        Close.Absolute((1 + Math.Sqrt(7)) / 2, fit.Number("estimates/k"), 1e-4);
    }

    [Fact]
    public void Check_shows_the_columns_the_periods_and_what_was_skipped()
    {
        string shown = Run("check", "A title\n" + Times, "--where state=North --counts starting --observe cases=ward").Succeeded().Out;

        Assert.All(
            ["the time, as dates", "counts of ward", "2 (2020-03-03)  3 (2020-03-04)", "1 line above the table", "3 rows by --where"],
            phrase => Assert.Contains(phrase, shown, StringComparison.Ordinal));
    }

    [Fact]
    public void Rows_that_are_left_out_are_not_kept()
    {
        folder.Write("f.csv", "t,place,I\r\n" + string.Concat(Enumerable.Range(0, 30_000).Select(i => $"{i},p{i % 10_000},é\r\n")));
        Sheet sheet = SheetFile.Read("f.csv", folder.PathOf("f.csv"), [new("place", "p9999")]);

        Assert.Equal([1, 10_001, 20_001, 30_001], sheet.Rows.Select(row => row.Line));
        Assert.Equal(12, sheet.Rows[^1].FirstCell + sheet.Rows[^1].Count);
    }

    [Theory]
    [InlineData("\"\",\"[0,5)\",\"[5,15)\",\"15+\"\n\"[5,15)\",4,5,6\n\"[0,5)\",1,2,3\n\"15+\",7,8,9")]
    [InlineData(",05-14,00-04,15+\n00-04,2,1,3\n05-14,5,4,6\n15+,8,7,9")]
    [InlineData(",Y_LT5,Y5-14,Y_GE15\n15 and over,7,8,9\n<5,1,2,3\n5 to 14 years,4,5,6")]
    [InlineData(",0-5,5-15,\"[15,Inf)\"\n0-5,1,2,3\n5-15,4,5,6\n\"[15,Inf)\",7,8,9")]
    public void Age_bands_match_however_they_are_spelled(string text)
    {
        JsonElement json = folder.Json("check", model, "--set", "C=@" + folder.Write("c.csv", text));

        Assert.Equal([1, 2, 3, 4, 5, 6, 7, 8, 9], Values(json, "C["));
        Assert.Empty(json.At("warnings").EnumerateArray());
    }

    [Theory]
    [InlineData("age,n\n0-4,1\n5-9,2\nAll ages,10\n10-14,3\n15+,4", "", 1, 5, 4)]
    [InlineData("0.0,3617\n1.0,3693\n2.0,3571", ":2", 3617, 3693, 3571)]
    public void A_list_is_read_by_its_bands_or_its_place(string text, string column, double young, double middle, double old) =>
        Assert.Equal([young, middle, old], Values(folder.Json("check", model, "--set", $"N=@{folder.Write("n.csv", text)}{column}"), "N["));

    [Fact]
    public void A_matrix_of_Prem_is_merged_by_the_sizes_of_its_bands()
    {
        // Each person of band i has i + 1 contacts in every band. The ages 5-9 are three times as many as any other band.
        IEnumerable<int> bands = Enumerable.Range(0, 16);
        string matrix = string.Join(',', bands.Select(j => $"X{j + 1}")) + "\n"
            + string.Join('\n', bands.Select(i => string.Join(',', bands.Select(_ => i + 1))));
        WriteBook(("Aland", "visible", "1"), ("Borduria", "visible", matrix));
        folder.Write("ages.csv", "age,people\n" + string.Join('\n', bands.Select(i => $"{5 * i}-{(5 * i) + 4},{(i == 1 ? 30 : 10)}")));
        JsonElement json = folder.Json("check", model, "--set", "C=@book.xlsx:Borduria", "--population", "ages.csv");

        Close.Mixed([1, 2, 13, 2.25, 4.5, 29.25, 10, 20, 130], Values(json, "C["), 1e-12);
        folder.Run("check", model, "--set", "C=@book.xlsx:Borduria").Exited(2, "--population");
        folder.Run("check", model, "--set", "C=@book.xlsx:Syldavia").Exited(2, "no sheet 'Syldavia'");
    }

    [Fact]
    public void A_long_matrix_is_chosen_and_merged()
    {
        string[] bands = ["0 to 4", "5 to 9", "10 to 14", "15+"];
        folder.Write("c.csv", "iso3c,setting,age_contactor,age_cotactee,mean\n" + string.Join(
            '\n', from land in "ALA BOR".Split(' ') from i in bands.Index() from j in bands select $"{land},all,{i.Item},{j},{i.Index}"));
        folder.Write("ages.csv", "age,people\n0-4,1\n5-9,1\n10-14,3\n15-64,5\n65+,1");
        JsonElement json = folder.Json("check", model, "--set", "C=@c.csv", "--where", "iso3c=BOR", "--population", "ages.csv");

        Close.Mixed([0, 0, 0, 1.75, 3.5, 1.75, 3, 6, 3], Values(json, "C["), 1e-12);
    }

    [Fact]
    public void The_first_visible_sheet_is_read_unless_one_is_named()
    {
        WriteBook(("old", "hidden", "t,D\n1,1"), ("new", "visible", "t,D\n1,2"), ("other", "visible", "t,D\n1,3\n2,=3+0\n3,=4+0"));
        JsonElement json = folder.Json("check", model, "--data", "book.xlsx");

        Assert.Equal([2], json.Numbers("data/0/series/0/observed"));
        Assert.Contains("the sheet 'new' is read", json.Text("warnings/0"), StringComparison.Ordinal);
        Assert.Equal([1], folder.Json("check", model, "--data", "book.xlsx:old").Numbers("data/0/series/0/observed"));
        folder.Run("check", model, "--data", "book.xlsx:other").Exited(2, "cell B3", "2 formulas were never calculated");
        folder.Run("check", model, "--data", "book.xlsx:nwe").Exited(2, "no sheet 'nwe'");
    }

    public void Dispose() => folder.Dispose();

    private static double[] Values(JsonElement json, string prefix) =>
    [
        .. json.At("models/0/parameters").EnumerateObject().Where(field => field.Name.StartsWith(prefix, StringComparison.Ordinal))
            .Select(field => field.Value.GetDouble()),
    ];

    private void WriteBook(params (string Name, string State, string Text)[] sheets) => File.WriteAllBytes(
        folder.PathOf("book.xlsx"), TableFiles.Workbook([.. sheets.Select(s => (s.Name, s.State, TableFiles.SheetRows(s.Text)))]));

    private ToolRun Run(string verb, string text, string flags) =>
        folder.Run([verb, model, "--data", folder.Write("f.csv", text), .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
}
