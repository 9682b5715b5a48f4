using System.Text.Json;
using EpiDsl.Tests;

namespace EpiDsl.Tool.Tests;

public sealed class DataOptionsTests : IDisposable
{
    private readonly Workspace folder = new();
    private readonly string model;

    public DataOptionsTests() => model = folder.WriteModel(
        """
        [Strata("place", "north", "south")]
        [Compartment("X[place]", 0)] [Parameter("k", 1)] [Parameter("C[place, place]", new double[] { 1, 0, 0, 1 })]
        [Input("rain[place]", 1)] [Flow("-> X[a]", "k*sum(b, C[a,b]*rain[b])")]
        """,
        "Horizon = 2, TimeUnit = \"week\"");

    [Theory]
    [InlineData("t,rain\n0,2\n1,4", "--input rain=f.csv", 6, 6)]
    [InlineData("0,2\n1,4", "--input rain=f.csv --interpolate linear", 7, 7)]
    [InlineData("t,a,b\n0,9,2\n1,9,4", "--input rain[south]=f.csv:b --interpolate rain[south]=linear", 2, 7)]
    [InlineData("t,South,North\n0,2,3\n1,4,", "--input rain=f.csv", 6, 6)]
    [InlineData("date,rain\n2020-03-08,4\n2020-03-01,2", "--input rain=f.csv", 6, 6)]
    [InlineData("date,rain\n2020-03-08,4\n2020-03-01,2", "--input rain=f.csv --origin 2020-03-08", 8, 8)]
    [InlineData("t,rain\n100,2\n101,4", "--input rain=f.csv --origin 100", 6, 6)]
    [InlineData("t,where,mm\n0,South,2\n0,North,3\n1,South,5", "--input rain=f.csv", 6, 7)]
    [InlineData("t,where,mm\n0,South,2\n0,North,3\n1,South,5", "--input rain[south]=f.csv", 2, 7)]
    [InlineData("name,value\nk,1.125", "--parameters f.csv --decimal comma", 2.25, 2.25)]
    [InlineData("1,4\n0,1", "--set C=@f.csv", 10, 2)]
    [InlineData("place,a,b\nsouth,1,20\nnorth,1,10", "--set X=@f.csv:b", 12, 22)]
    [InlineData("k,5\nX[north],1", "--set k=3 --parameters f.csv", 7, 6)]
    public void Files_reach_the_model(string text, string flags, double north, double south)
    {
        folder.Write("f.csv", text);
        JsonElement json = folder.Json(["simulate", model, .. flags.Split(' ')]);

        Close.Mixed([north, south], [json.Number("states/X[north]/-1"), json.Number("states/X[south]/-1")], 1e-9);
    }

    [Theory]
    [InlineData("2020-03-01", "2020-03-01", 1)]
    [InlineData("2020-03-15", "2020-03-08", 0)]
    public void One_origin_serves_the_data_and_the_inputs(string firstRain, string origin, double firstTime)
    {
        folder.Write("rain.csv", $"date,rain\n{firstRain},2");
        folder.Write("data.csv", "date,X\n2020-03-08,4\n2020-03-22,12");
        JsonElement json = folder.Json("fit", model, "--input", "rain=rain.csv", "--data", "data.csv", "--estimate", "k");

        Assert.Equal(origin, json.Text("origin"));
        Assert.Equal([firstTime, firstTime + 2], json.Numbers("series/0/time"));
    }

    [Fact]
    public void A_long_table_gives_each_group_its_own_series()
    {
        folder.Write("data.csv", "t,place,n\n1,south,6\n1,north,2\n2,north,4\n2,south,12");
        JsonElement json =
            folder.Json("fit", model, "--data", "data.csv", "--observe", "n=X", "--estimate", "C[north,north],C[south,south]");

        Assert.Equal(["X[north]", "X[south]"], json.At("series").EnumerateArray().Select(series => series.Text("name")));
        Close.Mixed([2, 6], [json.Number("estimates/C[north,north]"), json.Number("estimates/C[south,south]")], 1e-7);
        Assert.Empty(json.At("diagnostics").EnumerateArray());
    }

    [Fact]
    public void A_long_table_with_a_strange_group_is_refused()
    {
        folder.Write("f.csv", "t,place,rain\n0,north,1\n0,east,2");

        folder.Run("simulate", model, "--input", "rain=f.csv").Exited(2, "each must be a group of 'place'");
    }

    [Theory]
    [InlineData("--input rian=f.csv", "Did you mean 'rain'?")]
    [InlineData("--input rain=f.csv", "needs a column for each")]
    [InlineData("--input rain=g.csv", "no file 'g.csv'")]
    [InlineData("--input rain=f.csv --interpolate cubic", "takes stepwise, linear")]
    [InlineData("--set rain=@f.csv", "--input rain=f.csv")]
    [InlineData("--set c=@f.csv", "Did you mean 'C'?")]
    public void Bad_flags_name_the_remedy(string flags, string phrase)
    {
        folder.Write("f.csv", "t,north\n0,1");

        folder.Run(["simulate", model, .. flags.Split(' ')]).Exited(2, phrase);
    }

    public void Dispose() => folder.Dispose();
}
