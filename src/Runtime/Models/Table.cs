using System.Buffers;
using System.Globalization;

namespace EpiDsl;

/// <summary>Rows of numbers and labels under named columns: the form in which every result is saved.</summary>
/// <param name="columns">The headers.</param>
/// <param name="rows">The rows, read anew on each use. A cell is a number, a text, a truth value, or null where it is missing.</param>
public sealed class Table(IReadOnlyList<string> columns, IEnumerable<IReadOnlyList<object?>> rows)
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    /// <summary>The headers.</summary>
    public IReadOnlyList<string> Columns => columns;

    /// <summary>The rows. A cell is a number, a text, a truth value, or null where it is missing.</summary>
    public IEnumerable<IReadOnlyList<object?>> Rows => rows;

    /// <summary>
    /// Writes RFC 4180 CSV with numbers that read back exactly. A text that a spreadsheet would run as a formula gets a leading
    /// apostrophe.
    /// </summary>
    public void WriteCsv(TextWriter writer)
    {
        foreach (IReadOnlyList<object?> row in rows.Prepend(columns))
        {
            writer.Write(string.Join(',', row.Select(Cell)));
            writer.Write('\n');
        }
    }

    private static string Cell(object? value) => value switch
    {
        null or double.NaN => "",
        bool truth => truth ? "true" : "false",
        double or int or long => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        _ => Text(Convert.ToString(value, CultureInfo.InvariantCulture)!),
    };

    private static string Text(string text)
    {
        if (text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..])
        {
            text = "'" + text;
        }

        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
