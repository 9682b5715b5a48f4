namespace EpiDsl.Tool.Tests.Tables;

public class ParameterTableTests
{
    [Theory]
    [InlineData("name,value\nbeta,0.5\ngamma,2")]
    [InlineData("beta;0,5\ngamma;2")]
    [InlineData("Estimates\n\nVALUE\tSE\tParameter \n0.5\t0.1\t Beta\n2\t0.1\tGAMMA")]
    [InlineData("symbol,meaning,best,source\nbeta,transmission,0.5,fitted\ngamma,recovery,2,assumed")]
    [InlineData("beta,1/2\ngamma,1 / 0.5")]
    [InlineData("gamma,beta\n2,0.5")]
    public void Each_way_of_saving_parameters_reads_alike(string text)
    {
        Model model = new TableFiles().Parameters(text);

        Assert.Equal((0.5, 2), (model.Get("beta"), model.Get("gamma")));
    }

    [Fact]
    public void Groups_and_names_that_differ_only_in_case_are_kept_apart()
    {
        Model model = new TableFiles().Parameters("D,2\nd,3\n\"C[young, old]\",4\nS,5\nS[old],6");

        Assert.Equal([2, 3, 4, 1, 5, 6], Array.ConvertAll(["D", "d", "C[young,old]", "C[old,young]", "S[adult]", "S[old]"], model.Get));
    }

    [Theory]
    [InlineData("name,value\nbta,1\ngamma,2", "line 2, column 1: 'bta' cannot be set")]
    [InlineData("name,value\nbeta,1\nbeta,2", "already has a value in line 2")]
    [InlineData("name,value\nbeta,NA\ngamma,2", "'beta' has no value")]
    [InlineData("name,value\nbeta,1\ngamma,", "line 3, column 1: 'gamma' has no value")]
    [InlineData("beta,high\ngamma,2", "'high' is not a number")]
    [InlineData("name,value\nbeta,0,5", "line 2, column 3")]
    [InlineData("name,low,high\nbeta,1,2", "several columns of numbers")]
    [InlineData("name,value\nS[elder],1", "no group of 'age'")]
    public void A_setting_that_cannot_be_read_is_an_error(string text, string phrase) =>
        TableFiles.Refused(() => new TableFiles().Parameters(text), phrase);
}
