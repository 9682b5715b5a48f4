using System.Text.RegularExpressions;
using CsvHelper;

namespace EpiDsl.Tool.Tables;

/// <summary>Splits text into cells, at the separator under which most of it reads as numbers and dates.</summary>
internal static partial class DelimitedText
{
    private const int SampleLength = 1 << 15;

    // Ties go to the first: a comma may be a decimal mark, and a space may stand between thousands.
    private const string Separators = "\t;,| ";

    /// <param name="path">The file, as the user named it.</param>
    /// <param name="filter">Chooses the rows.</param>
    /// <param name="open">Gives the text from its start.</param>
    public static Sheet Read(string path, RowFilter filter, Func<TextReader> open)
    {
        using var start = new WholeLines(path, open(), text => text);
        string sample = start.NextBlock();
        bool isDeclared = sample is [_, _, _, _, var declared, _, ..] && Separators.Contains(declared)
            && sample.StartsWith("sep=", StringComparison.OrdinalIgnoreCase);
        char separator = isDeclared ? sample[4] : Separator(path, sample[..Math.Min(sample.Length, SampleLength)]);
        TextReader source = open();
        source.ReadBlock(new char[isDeclared ? "sep=;".Length : 0]);
        using var lines = new WholeLines(path, source, text => Tabbed(text, separator));
        return Split(new(path, separator, filter), lines, strict: true);
    }

    private static char Separator(string path, string sample)
    {
        (char Separator, int Score)[] scores =
        [
            .. Separators.Where(sample.Contains)
                .Select(c => (c, Score(Split(new(path, c), new StringReader(Tabbed(sample, c)), strict: false)))),
        ];

        // Spaces are the last resort, since they also stand after commas and within titles.
        return scores.Where(s => s.Score > 0).OrderBy(s => s.Separator == ' ').ThenByDescending(s => s.Score)
            .Concat(scores.Where(s => s.Separator != ' ')).Select(s => s.Separator).FirstOrDefault(',');
    }

    private static string Tabbed(string text, char separator) => separator == ' ' ? Gaps().Replace(text, Tab) : text;

    private static int Score(Sheet sheet) =>
        sheet.Rows.Where(row => row.Count > 1 && (sheet.Separator != ' ' || row.Cells.Skip(1).All(cell => cell.IsValue)))
            .SelectMany(row => row.Cells).Where(cell => cell.IsValue).Sum(cell => cell.Text.Length);

    private static Sheet Split(Sheet sheet, TextReader text, bool strict)
    {
        var options = new CsvReaderOptions
        {
            Separator = sheet.Separator is ' ' or null ? '\t' : sheet.Separator.Value,
            HasHeader = false,
            TrimWhitespace = true,
            TrackLineNumbers = true,
            OnMalformedRecord = strict ? record => RequireClosedQuotes(sheet.Path, record) : null,
            MaxRecordSize = SheetFile.SizeLimit,
        };
        using CsvReader reader = CsvReader.Create(text, options);
        while (reader.Read())
        {
            for (int column = 0; column < reader.FieldCount; column++)
            {
                sheet.Add(reader.GetString(column));
            }

            sheet.EndRow((int)reader.LineNumber);
        }

        return sheet;
    }

    /// <summary>A stray quotation mark within a line is just text. One that is left open would swallow the rows after it.</summary>
    private static void RequireClosedQuotes(string path, CsvMalformedRecord record)
    {
        if (record.Reason == CsvMalformedReason.UnterminatedQuote || record.RawRecord.Contains('\n'))
        {
            throw new ModelException($"{path}, line {record.LineNumber}: a quotation mark is left open. Close it, or remove it.");
        }
    }

    private static string Tab(Match gap) => gap.Groups["margin"].Success ? gap.Groups["margin"].Value : "\t";

    [GeneratedRegex(@"^(?<margin>#.*)|^(?<margin>) +|(?> +)(?<margin>$)?", RegexOptions.Multiline)]
    private static partial Regex Gaps();
}
