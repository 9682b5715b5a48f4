namespace EpiDsl.Tool.Tests.Tables;

public class GroupTableTests
{
    private readonly TableFiles files = new();

    [Theory]
    [InlineData("1,2,3\n4,5,6\n7,8,9")]
    [InlineData("1 2 3\n4 5 6\n7 8 9")]
    [InlineData("Contacts\n\n1,0;2,0;3,0\n4;5;6\n7;8;9")]
    [InlineData("young,adult,old\n1,2,3\n4,5,6\n7,8,9")]
    [InlineData("young,1,2,3\nadult,4,5,6\nold,7,8,9")]
    [InlineData(",OLD,young, adult\nAdult,6,4,5\nold,9,7,8\nyoung,3,1,2")]
    [InlineData("\"old\" \"young\" \"adult\"\n\"adult\" 6 4 5\n\"old\" 9 7 8\n\"young\" 3 1 2")]
    [InlineData(",0,1,2\n0,1,2,3\n1,4,5,6\n2,7,8,9")]
    [InlineData("\"\",V1,V2,V3\n1,1,2,3\n2,4,5,6\n3,7,8,9")]
    [InlineData("age,0,20,65\n0,1,2,3\n20,4,5,6\n65,7,8,9")]
    [InlineData("group,population,c_20_64,c_0_19,c_65plus\n0-19,100,2,1,3\n20-64,300,5,4,6\n65+,50,8,7,9")]
    [InlineData("young,adult,old,age,note\n1,2,3,young,ok\n4,5,6,adult,ok\n7,8,9,old,ok")]
    [InlineData("age,young,adult,old,Total\nyoung,1,2,3,6\nadult,4,5,6,15\nold,7,8,9,24\nTotal,12,15,18,45")]
    [InlineData("age,old,young,adult\n,(n),(n),(n)\nyoung,3,1,2\nadult,6,4,5\nold,9,7,8")]
    [InlineData("from,to,n\nyoung,young,1\nadult,young,4\nold,young,7\n"
        + "young,adult,2\nadult,adult,5\nold,adult,8\nyoung,old,3\nadult,old,6\nold,old,9")]
    public void Each_way_of_saving_a_matrix_reads_alike(string text) => Assert.Equal([1, 2, 3, 4, 5, 6, 7, 8, 9], files.Groups("C", text));

    [Theory]
    [InlineData("1\n2\n3")]
    [InlineData("1,2,3")]
    [InlineData("size\n1,0\n2\n3,00")]
    [InlineData("1,1\n2,2\n3,3")]
    [InlineData("size\n1\n2\n3")]
    [InlineData("old,young,adult\n3,1,2")]
    [InlineData("old,3\nyoung,1\nadult,2")]
    [InlineData("age,rate,n\nold,9,3\nyoung,9,1\nadult,9,2")]
    public void Each_way_of_saving_a_list_reads_alike(string text) => Assert.Equal([1, 2, 3], files.Groups("N", text));

    [Theory]
    [InlineData("1,4\n0,1")]
    [InlineData("0,1\n1,4\n0,1")]
    [InlineData(",1,0\n1,1,0\n0,4,1")]
    [InlineData(",1,2\n1,1,4\n2,0,1")]
    public void Numbered_groups_tell_labels_from_values(string text) => Assert.Equal([1, 4, 0, 1], files.Groups("K", text));

    [Fact]
    public void A_list_is_picked_from_several_columns_by_name()
    {
        const string Text = "age,rate,population\nyoung,9,1\nadult,9,2\nold,9,3";

        Assert.Equal([1, 2, 3], files.Groups("N", Text, "Population"));
        TableFiles.Refused(() => files.Groups("N", Text), "data:COLUMN", "'population'");
    }

    [Fact]
    public void Labels_of_the_file_alone_are_taken_in_order_with_a_warning()
    {
        Assert.Equal([1, 2, 3], files.Groups("N", "0-19,1\n20-64,2\n65+,3"));
        Assert.Contains("taken in that order", Assert.Single(files.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("C", "1,2,3\n4,5,6", "2 row(s) of numbers, but 'C[age, age]' takes 3 by 3")]
    [InlineData("K", "5,2,3\n4,5,6\n7,8,9", "3 row(s)")]
    [InlineData("K", "5,2,3\n4,5,6", "2 by 3 numbers")]
    [InlineData("M", "1,2\n3,4\n5,6", "takes 2 by 3")]
    [InlineData("M", ",north,south\nyoung,1,2\nadult,3,4\nold,5,6", "takes 2 by 3")]
    [InlineData("C", "1,2,3\n4,,6\n7,8,9", "line 2, column 2")]
    [InlineData("C", "1,2,3\n4,5,6\n7,8", "line 3, column 3")]
    [InlineData("C", "1,2,3\n4,five,6\n7,8,9", "'five' is not a number")]
    [InlineData("C", "old,1,2,3\nadult,4,5,6\nyoung,7,8,9", "Label both")]
    [InlineData("C", "old,adult,young\n1,2,3\n4,5,6\n7,8,9", "Label both")]
    [InlineData("C", "age,size,c_young,c_adult\nyoung,9,1,2\nadult,9,4,5\nold,9,7,8", "must match its rows")]
    [InlineData("C", "age,size,c_0_19,c_20_64\n0-19,9,1,2\n20-64,9,4,5\n65+,9,7,8", "must match its rows")]
    [InlineData("N", "young,1\nadlt,2\nold,3", "must name each group")]
    [InlineData("N", "young,1\nold,2\nold,3", "must name each group")]
    public void A_table_that_does_not_fit_is_refused(string name, string text, string phrase) =>
        TableFiles.Refused(() => files.Groups(name, text), phrase);
}
