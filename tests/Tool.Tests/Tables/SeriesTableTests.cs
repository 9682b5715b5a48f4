using System.Text;
using EpiDsl.Tool.Tables;

namespace EpiDsl.Tool.Tests.Tables;

public class SeriesTableTests
{
    private readonly TableFiles files = new();

    [Theory]
    [InlineData("t,cases\n1,3.5\n2,1200\n")]
    [InlineData("t;cases\r\n1;3,5\r\n2;1.200\r\n")]
    [InlineData("t\tcases\r1\t3,5\r2\t1\u00A0200")]
    [InlineData("t|cases\n1|3.5\n2|1'200")]
    [InlineData("# a comment\n t   cases \n 1   3.5\n 2   1200 \n")]
    [InlineData("sep=;\nt;cases\n1;3.5\n2;1,200")]
    [InlineData("\"t\", \"cases\"\n\"1\", \"3.5\"\n\"2\", \"1,200\"")]
    [InlineData("t,cases\n1,\"3,5\"\n2,\"1.200,0\"")]
    [InlineData("Cases, by day; draft\n\nt,cases\n1,3.5\n\n  \n2,1.2E+03\n,\n")]
    [InlineData("Source,a clinic\nExported,2023-03-07\nt,cases\n1,3.5\n2,1200")]
    [InlineData("When,What\n TIME , CASES (people) \n[d],(n)\n2,1200\n1,３．５")]
    [InlineData(",cases,note,t,\n0,3.5,\"two\nlines\",1,\n1,1200,a 5\" gap,2,")]
    [InlineData("t,cases\n1,350%\n2,1200\nTotal,1203.5\nSource: a clinic")]
    [InlineData("```csv\nt,cases\n1,3.5\n2,1200\n```")]
    [InlineData("| t | cases |\n|---|--:|\n| 1 | 3.5 |\n| 2 | 1200 |")]
    [InlineData("2020\nt,cases\n1,3.5\nt,cases\n2,1200")]
    [InlineData("Period,2020-01-01,2020-03-31\nt,cases,note\n1,3.5\n2,1200")]
    [InlineData("Year,2020\nt,cases\n1,3.5\n2,1200")]
    [InlineData("t,cases,2019\n1,3.5,0\n2,1200,0")]
    [InlineData("\"t\" \"cases\"\n\"1\" 1 3.5\n\"2\" 2 1200")]
    public void Each_way_of_saving_reads_alike(string text)
    {
        SeriesTable table = files.Series(text);

        Assert.Equal([1, 2], table.Times);
        Assert.Equal([3.5, 1200], table.Column("cases"));
    }

    [Theory]
    [InlineData(65001, false)]
    [InlineData(65001, true)]
    [InlineData(1200, false)]
    [InlineData(1200, true)]
    [InlineData(1201, false)]
    [InlineData(1201, true)]
    [InlineData(1252, false)]
    public void Each_encoding_reads_alike(int codePage, bool marked)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);

        Assert.Equal([7], files.Series([.. marked ? encoding.Preamble : [], .. encoding.GetBytes("t,décès €\n1,7")]).Column("DÉCÈS €"));
    }

    [Fact]
    public void Blank_and_NA_cells_are_missing_and_never_zero()
    {
        SeriesTable table = files.Series("t,I\n1,\n2,NA\n3,#N/A\n4\n5,-\n6,0\n7,nan");

        Assert.Equal([double.NaN, double.NaN, double.NaN, double.NaN, double.NaN, 0, double.NaN], table.Column("I"));
        Assert.Equal([6], table.Series("I", linear: false).Times);
    }

    [Theory]
    [InlineData("t,I\n1,3\n\n2,about 5", "line 4, column 2: 'about 5' is not a number")]
    [InlineData("t,I\n1,#DIV/0!", "line 2, column 2")]
    [InlineData("t,I\n1,inf", "line 2, column 2")]
    [InlineData("t,I\n1,1e999", "line 2, column 2")]
    [InlineData("t;I\n1;1.23.456", "line 2, column 2")]
    [InlineData("t,I\n1,3\nl,4\n3,5", "line 3, column 1")]
    [InlineData("t,I\nl,x\n2,4\n3,5", "line 2, column 1")]
    [InlineData("t,I\n1,3\n,4", "without a time")]
    [InlineData("t,I\n1,3\n2,1,200", "line 3, column 3")]
    [InlineData("t;I\n1;0.5\n2;0,25", "opposite ways")]
    [InlineData("t,I,note\n1,3,\"open\n2,4,\n", "line 2: a quotation mark")]
    [InlineData("t,I,note\n1,3,\"open\n2,4,\"again\n3,5,", "line 2: a quotation mark")]
    [InlineData("t,I,I\n1,3,4", "both column 2 and column 3")]
    [InlineData("t,J\n1,3", "no column 'I'. Its columns are 't', 'J'")]
    [InlineData("t,I\n1,\n2,NA", "no values under 'I'")]
    [InlineData("t,I\n1,3\n1,4", "line 3, column 1: '1' repeats the time of line 2")]
    [InlineData("I\n3\n4", "only one column")]
    [InlineData("t,I\n", "no rows of data")]
    [InlineData("\n\n", "is empty")]
    [InlineData("\u0001\u0002\0\0\0", "neither text nor")]
    public void What_cannot_be_read_is_an_error_with_its_place(string text, string phrase) =>
        TableFiles.Refused(() => files.Series(text).Series("I", linear: false), phrase);

    [Fact]
    public void A_lone_1_283_names_its_cell_and_the_flag_that_settles_it()
    {
        const string Text = "t;I\n1;7\n2;1.283";

        TableFiles.Refused(() => files.Series(Text).Column("I"), "line 3, column 2: '1.283' could be 1.283 or 1283", "--decimal");
        Assert.Equal([7, 1283], new TableFiles(new() { DecimalMark = DecimalMark.Comma }).Series(Text).Column("I"));
        Assert.Equal([7, 1.283], new TableFiles(new() { DecimalMark = DecimalMark.Point }).Series(Text).Column("I"));
    }

    [Fact]
    public void Between_commas_a_lone_1_283_is_read_with_a_decimal_point_and_a_warning()
    {
        Assert.Equal([1.283], files.Series("t,I\n1,1.283").Column("I"));
        Assert.Contains("--decimal comma", Assert.Single(files.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_printed_table_reads_as_printed()
    {
        SeriesTable table = files.Series(
            "Data bulanan\nYear\tBulan\tS\tE\n2020\tNovember\t2.345.678\t12.345\n"
            + "\tDesember\t3.000.000\t9.001\n2021\tJanuari\t3.500.000\t100.200\n");

        Assert.Equal([0, 30, 61], table.Times);
        Assert.Equal([12345, 9001, 100200], table.Column("E"));
        Assert.Equal(["S", "E"], table.Names);
        Assert.Empty(files.Warnings);
    }

    [Fact]
    public void Columns_without_a_header_are_numbered() => Assert.Equal([5, 6], files.Series("A title\n0,5\n1,6").Column("2"));

    [Theory]
    [InlineData("In Bed", "in_bed")]
    [InlineData("in.bed", "in bed")]
    [InlineData("de\u0301ce\u0300s", "décès")]
    public void A_header_may_be_respelled(string header, string name) => Assert.Equal([7], files.Series($"t,{header}\n1,7").Column(name));

    [Fact]
    public void A_row_of_endless_cells_is_refused() =>
        TableFiles.Refused(() => files.Series("t,I\n1,2" + new string(',', 1_000_000)), "a million cells");

    [Fact]
    public void Headers_that_differ_only_in_case_stay_apart() => Assert.Equal([3], files.Series("T,t,i,I\n9,1,2,3").Column("I"));

    [Fact]
    public void A_file_over_the_limit_is_refused_unread()
    {
        using var folder = new Workspace();
        using (FileStream file = File.Create(folder.PathOf("large.csv")))
        {
            file.SetLength(SheetFile.SizeLimit + 1);
        }

        TableFiles.Refused(() => SheetFile.Read("large.csv", folder.PathOf("large.csv")), "larger than 100 MB");
        using (FileStream file = File.Create(folder.PathOf("large.csv")))
        {
            file.SetLength(SheetFile.FilteredSizeLimit + 1);
        }

        TableFiles.Refused(() => SheetFile.Read("large.csv", folder.PathOf("large.csv"), [new("place", "north")]), "larger than 1 GB");
    }
}
