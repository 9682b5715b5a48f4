using System.IO.Compression;
using System.Text;
using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Tables;

namespace EpiDsl.Tool.Tests.Tables;

/// <summary>Files in memory, read for one small model.</summary>
internal sealed class TableFiles(Conventions? conventions = null)
{
    private static readonly Model Declared = Compile();

    public Model Model { get; } = Declared.Clone();

    public List<string> Warnings { get; } = [];

    public SeriesTable Series(string text) => Series(Encoding.UTF8.GetBytes(text));

    public SeriesTable Series(byte[] bytes) => Reader(bytes).ReadSeries("data");

    public double[] Groups(string name, string text, string? column = null) => Groups(name, Encoding.UTF8.GetBytes(text), column);

    public double[] Groups(string name, byte[] bytes, string? column = null) =>
        Reader(bytes).ReadGroups("data", Model.Info.Parameters.Single(parameter => parameter.Name == name), column);

    public Model Parameters(string text) => Parameters(Encoding.UTF8.GetBytes(text));

    public Model Parameters(byte[] bytes)
    {
        Reader(bytes).ApplyParameters("data", Model);
        return Model;
    }

    public static void Refused(Func<object> read, params string[] phrases)
    {
        string message = Assert.Throws<ModelException>(read).Message;
        Assert.All(phrases, phrase => Assert.Contains(phrase, message, StringComparison.Ordinal));
    }

    /// <summary>The least .xlsx that holds these rows of SpreadsheetML. Style 1 is a date.</summary>
    public static byte[] Workbook(string rows) => Workbook([("a", "visible", rows)]);

    public static byte[] Workbook((string Name, string State, string Rows)[] sheets)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        IEnumerable<string> tabs = sheets.Select((s, i) => $"<sheet name='{s.Name}' state='{s.State}' sheetId='{i + 1}' r:id='s{i}'/>");
        IEnumerable<string> targets =
            sheets.Select((_, i) => $"<Relationship Id='s{i}' Type='{Relations}/worksheet' Target='worksheets/sheet{i + 1}.xml'/>");
        (string Name, string Xml)[] parts =
        [
            ("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Relations}'><sheets>{string.Concat(tabs)}</sheets></workbook>"),
            ("xl/_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + $"{string.Concat(targets)}<Relationship Id='t' Type='{Relations}/styles' Target='styles.xml'/></Relationships>"),
            ("xl/styles.xml",
                $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='14' applyNumberFormat='1'/></cellXfs></styleSheet>"),
            .. sheets.Select((s, i) =>
                ($"xl/worksheets/sheet{i + 1}.xml", $"<worksheet {Main}><sheetData>{s.Rows}</sheetData></worksheet>")),
        ];
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach ((string name, string xml) in parts)
            {
                ZipArchiveEntry entry = archive.CreateEntry(name, CompressionLevel.Fastest);
                entry.LastWriteTime = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using var writer = new StreamWriter(entry.Open());
                writer.Write(xml);
            }
        }

        return bytes.ToArray();
    }

    /// <summary>Rows of SpreadsheetML from lines with commas. A cell that starts with '=' is a formula without a result.</summary>
    public static string SheetRows(string text) => string.Concat(text.Split('\n').Select((line, row) =>
        $"<row r='{row + 1}'>" + string.Concat(line.Split(',').Select((cell, column) => (Sheet.CellName(row + 1, column), cell) switch
        {
            (var place, ['=', .. var formula]) => $"<c r='{place}'><f>{formula}</f><v/></c>",
            (var place, _) when NumberText.Stored(cell).IsNumber => $"<c r='{place}'><v>{cell}</v></c>",
            (var place, _) => TextCell(place, cell),
        })) + "</row>"));

    public static string TextCell(string place, string text) => $"<c r='{place}' t='inlineStr'><is><t>{text}</t></is></c>";

    private TableReader Reader(byte[] bytes) => new(Model.Info, conventions ?? new(), name => SheetFile.Read(name, bytes), Warnings.Add);

    private static Model Compile()
    {
        using var folder = new Workspace();
        string file = folder.WriteModel(
            """
            [Strata("age", "young", "adult", "old")] [Strata("place", "north", "south")] [Strata("band", 2)]
            [Compartment("S[age]", 1)] [Compartment("I", 1)] [Flow("I ->", "gamma*I")]
            [Parameter("beta", 1)] [Parameter("gamma", 1)] [Parameter("d", 1)] [Parameter("D", 1)]
            [Parameter("N[age]", 1)] [Parameter("C[age, age]", 1)] [Parameter("M[place, age]", 1)] [Parameter("K[band, band]", 1)]
            """,
            "TimeUnit = \"day\"");
        return ModelFile.Compile(file, folder.Read(file), folder.CacheFolder, CancellationToken.None).Load(null).Model;
    }
}
