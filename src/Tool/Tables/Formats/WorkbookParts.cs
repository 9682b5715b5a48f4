using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace EpiDsl.Tool.Tables;

/// <summary>What ExcelDataReader does not tell of an .xlsx: which cells hold formulas without a result.</summary>
internal sealed class WorkbookParts : IDisposable
{
    private readonly ZipArchive archive;
    private readonly bool awaitsCalculation;

    public WorkbookParts(Stream file)
    {
        archive = new(file, ZipArchiveMode.Read, leaveOpen: true);
        XElement[] book = Elements("xl/workbook.xml");
        Dictionary<string, string> targets = Named(Elements("xl/_rels/workbook.xml.rels"), "Relationship")
            .ToDictionary(relation => Attribute(relation, "Id")!, relation => Attribute(relation, "Target")!);
        Tabs =
        [
            .. from sheet in Named(book, "sheet")
               let target = targets[Attribute(sheet, "id")!]
               where !target.Contains("chartsheets/", StringComparison.Ordinal)
               let part = target.StartsWith('/') ? target[1..] : $"xl/{target}"
               select new Tab(Attribute(sheet, "name")!, Attribute(sheet, "state") is null or "visible", part),
        ];
        awaitsCalculation = Named(book, "calcPr").Any(settings => Attribute(settings, "fullCalcOnLoad") is "1" or "true");
    }

    public Tab[] Tabs { get; }

    /// <summary>Their names. Programs that write formulas leave the result out, or put 0 for all and ask for a calculation.</summary>
    public HashSet<string> Uncalculated(Tab tab)
    {
        HashSet<string> empty = [], zero = [];
        int formulas = 0;
        using XmlReader xml = Open(tab.Part);
        while (!xml.EOF)
        {
            if (xml is not { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                xml.Read();
            }
            else if (XNode.ReadFrom(xml) is XElement cell && Named(cell.Elements(), "f").Any() && Attribute(cell, "r") is { } name)
            {
                string? result = Named(cell.Elements(), "v").FirstOrDefault()?.Value;
                bool isEmpty = result is null || (result == "" && Attribute(cell, "t") != "str");
                (isEmpty ? empty : result == "0" ? zero : null)?.Add(name);
                formulas++;
            }
        }

        return awaitsCalculation && zero.Count == formulas ? zero : empty;
    }

    public void Dispose() => archive.Dispose();

    private static IEnumerable<XElement> Named(IEnumerable<XElement> elements, string name) =>
        elements.Where(element => element.Name.LocalName == name);

    private static string? Attribute(XElement element, string name) =>
        element.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value;

    private XElement[] Elements(string part)
    {
        using XmlReader xml = Open(part);
        return [.. XDocument.Load(xml).Descendants()];
    }

    private XmlReader Open(string part) => XmlReader.Create(
        archive.Entries.First(entry => entry.FullName.Replace('\\', '/').Equals(part, StringComparison.OrdinalIgnoreCase)).Open(),
        new() { CloseInput = true });

    /// <summary>One sheet, and the part of the archive that holds it.</summary>
    public sealed record Tab(string Name, bool IsVisible, string Part);
}
