using System.Text.RegularExpressions;
using CsvHelper;

namespace EpiDsl.Tool.Tables;

/// <summary>Splits text into cells, at the separator under which most of it reads as numbers and dates.</summary>
internal static partial class DelimitedText
{
    private const int SampleLength = 1 << 15;

    // Ties go to the first: a comma may be a decimal mark, and a space may stand between thousands.
    private const string Separators = "\t;,| ";

    public static Sheet Read(string path, string text)
    {
        text = text.ReplaceLineEndings("\n");
        if (text.Length > 5 && text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && Separators.Contains(text[4]))
        {
            return Split(path, text[5..], text[4], strict: true);
        }

        string sample = text[..Math.Min(text.Length, SampleLength)];
        (char Separator, int Score)[] scores =
            [.. Separators.Where(sample.Contains).Select(c => (c, Score(Split(path, sample, c, strict: false))))];

        // Spaces are the last resort, since they also stand after commas and within titles.
        char separator = scores.Where(s => s.Score > 0).OrderBy(s => s.Separator == ' ').ThenByDescending(s => s.Score)
            .Concat(scores.Where(s => s.Separator != ' ')).Select(s => s.Separator).FirstOrDefault(',');
        return Split(path, text, separator, strict: true);
    }

    private static int Score(Sheet sheet) =>
        sheet.Rows.Where(row => row.Count > 1 && (sheet.Separator != ' ' || row.Cells.Skip(1).All(cell => cell.IsValue)))
            .SelectMany(row => row.Cells).Where(cell => cell.IsValue).Sum(cell => cell.Text.Length);

    private static Sheet Split(string path, string text, char separator, bool strict)
    {
        var sheet = new Sheet(path, separator, text.Length);
        var options = new CsvReaderOptions
        {
            Separator = separator == ' ' ? '\t' : separator,
            HasHeader = false,
            TrimWhitespace = true,
            TrackLineNumbers = true,
            OnMalformedRecord = strict ? record => RequireClosedQuotes(path, record) : null,
        };
        using CsvReader reader = CsvReader.FromText(separator == ' ' ? Gaps().Replace(text, Tab) : text, options);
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
