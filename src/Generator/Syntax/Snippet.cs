using EpiDsl.Generator.Diagnostics;

namespace EpiDsl.Generator.Syntax;

/// <summary>The text of one argument, and the way to report a problem in it.</summary>
internal sealed class Snippet(string text, Place place, ProblemList problems)
{
    private const int LongestQuote = 60;

    public string Text => text;

    /// <summary>A part of the text, on one line and short enough for a message.</summary>
    public string Quote(TextRange range)
    {
        string part = text[range.Start..range.End].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Join(" ");
        return part.Length <= LongestQuote ? part : part[..LongestQuote] + "...";
    }

    /// <summary>The text with all but one part blanked, so that positions hold.</summary>
    public Snippet Only(TextRange range) => new(new string(' ', range.Start) + text[range.Start..range.End], place, problems);

    /// <summary>Reports a problem at some characters, or with null at the whole argument.</summary>
    public void Report(Rule rule, TextRange? range, string message) => problems.Add(rule, place with { Range = range }, message);
}
