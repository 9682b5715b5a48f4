namespace EpiDsl.Tool.Tables;

/// <summary>One cell of a sheet, which knows its place so that an error can name it.</summary>
/// <param name="Row">Its row.</param>
/// <param name="Column">Its position in the row, from 0.</param>
/// <param name="Content">Its text, without surrounding spaces.</param>
/// <param name="IsStoredNumber">Whether a workbook holds it as a number, so that a point in it is a decimal point.</param>
internal readonly record struct Cell(Row Row, int Column, ReadOnlyMemory<char> Content, bool IsStoredNumber)
{
    private const int LongestQuotation = 40;

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingMarks =
        new HashSet<string>(
            ["", "NA", "N/A", "N.A.", "#N/A", "<NA>", "NaN", "null", "None", "missing", "-", "--", "–", "—", ".", "..", "?"],
            StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    public ReadOnlySpan<char> Text => Content.Span;

    public bool IsMissing => MissingMarks.Contains(Text);

    public NumberText Number => IsStoredNumber ? NumberText.Stored(Text) : NumberText.Read(Text);

    public bool IsNumber => Number.IsNumber;

    /// <summary>Whether it is a number or a date.</summary>
    public bool IsValue => IsNumber || DateText.Read(Text).IsDate;

    /// <summary>The text as a name. We and spreadsheets write an apostrophe before what would otherwise run as a formula.</summary>
    public string Label => Text is ['\'', '=' or '+' or '-' or '@', ..] ? Text[1..].ToString() : Text.ToString();

    /// <summary>The place, and then a sentence that follows the quoted text.</summary>
    public string Describe(string sentence) => $"{Row.Sheet.Place(Row.Line, Column)}: {Quote(Text)} {sentence}";

    public ModelException Error(string sentence) => new($"{Describe(sentence)} {Row.Sheet.Caveat}".TrimEnd());

    /// <summary>A text from a file, short and without the control characters that a terminal would obey.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        string shown = text.Length > LongestQuotation ? $"{text[..LongestQuotation]}..." : text.ToString();
        return text.IsEmpty ? "the empty cell" : $"'{string.Concat(shown.Select(c => char.IsControl(c) ? ' ' : c))}'";
    }
}
