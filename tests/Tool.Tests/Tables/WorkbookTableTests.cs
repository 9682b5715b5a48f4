using EpiDsl.Tool.Tables;
using static EpiDsl.Tool.Tests.Tables.TableFiles;

namespace EpiDsl.Tool.Tests.Tables;

public class WorkbookTableTests
{
    private static readonly string Header =
        $"<row r='1'>{TextCell("A1", "Cases")}</row><row r='3'>{TextCell("B3", "when")}{TextCell("C3", "I")}</row>";

    /// <summary>A title, a table that starts at B3, dates as dates, a number that would be ambiguous as text, and a blank.</summary>
    internal static string Rows { get; } = Header
        + "<row r='4'><c r='B4' s='1'><v>43891</v></c><c r='C4'><v>1.283</v></c></row>"
        + "<row r='5'><c r='B5' s='1'><v>43892.5</v></c></row>"
        + $"<row r='7'><c r='B7' s='1'><v>43901</v></c>{TextCell("C7", "12")}</row>";

    [Fact]
    public void The_first_sheet_is_read_with_its_dates_and_numbers_as_stored()
    {
        SeriesTable table = new TableFiles().Series(TableFiles.Workbook(Rows));

        Assert.Equal([0, 1.5, 10], table.Times);
        Assert.Equal([1.283, double.NaN, 12], table.Column("I"));
    }

    [Fact]
    public void An_error_cell_is_named_as_a_spreadsheet_would() => Refused(
        () => With("<row r='8'><c r='B8' s='1'><v>43902</v></c><c r='C8' t='e'><v>#DIV/0!</v></c></row>").Column("I"), "cell C8");

    [Fact]
    public void A_small_file_that_unpacks_beyond_the_limit_is_refused()
    {
        // The length of the last part stands 24 bytes into its entry of the zip's directory.
        byte[] bytes = TableFiles.Workbook(Rows);
        BitConverter.TryWriteBytes(bytes.AsSpan(bytes.LastIndexOf("PK\u0001\u0002"u8) + 24), SheetFile.SizeLimit + 1);

        Refused(() => new TableFiles().Series(bytes), "unpacks to more than 100 MB");
    }

    [Fact]
    public void A_far_cell_is_refused_before_the_cells_between_are_made() => Refused(
        () => With("<row r='1048576'><c r='XFD1048576'><v>1</v></c></row>"), "spans 1048576 rows");

    [Fact]
    public void A_damaged_workbook_is_refused() => Refused(() => new TableFiles().Series(TableFiles.Workbook(Rows)[..300]), "is damaged");

    private static SeriesTable With(string row) => new TableFiles().Series(TableFiles.Workbook(Rows + row));
}
