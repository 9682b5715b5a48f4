namespace EpiDsl.Tool.Output;

internal enum Severity
{
    Warning,
    Error,
}

/// <summary>A message about a place in one of the user's files, printed as the C# compiler prints its own.</summary>
/// <param name="Severity">Whether the run can go on.</param>
/// <param name="Message">The cause and the remedy.</param>
internal sealed record Diagnostic(Severity Severity, string Message)
{
    private const int WidestExcerpt = 140;

    public string? Id { get; init; }

    /// <summary>The file, as the user named it.</summary>
    public string? File { get; init; }

    /// <summary>From 1; 0 if unknown.</summary>
    public int Line { get; init; }

    /// <summary>From 1; 0 if unknown.</summary>
    public int Column { get; init; }

    /// <summary>How many characters to underline.</summary>
    public int Length { get; init; }

    /// <summary>The text of the line, to show above the caret.</summary>
    public string? SourceLine { get; init; }

    /// <summary>The first line of <see cref="ToString"/>.</summary>
    public string Headline
    {
        get
        {
            string place = Line == 0 ? "" : Column == 0 ? Invariant($"({Line})") : Invariant($"({Line},{Column})");
            return $"{File ?? "epidsl"}{place}: {SeverityName}{(string.IsNullOrEmpty(Id) ? "" : " " + Id)}: {Message}";
        }
    }

    private string SeverityName => Severity == Severity.Error ? "error" : "warning";

    public JsonFields ToJson() => new()
    {
        ["id"] = Id,
        ["severity"] = SeverityName,
        ["file"] = File,
        ["line"] = Line == 0 ? null : Line,
        ["column"] = Column == 0 ? null : Column,
        ["message"] = Message,
    };

    public override string ToString() => string.IsNullOrEmpty(SourceLine) || Column == 0 ? Headline : $"{Headline}\n{Excerpt(SourceLine)}";

    /// <summary>The line, or the part of a long one around the fault, with the fault underlined.</summary>
    private string Excerpt(string line)
    {
        int fault = Math.Min(Column - 1, line.Length);
        int start = fault + Math.Min(Length, WidestExcerpt / 2) <= WidestExcerpt ? 0 : fault - (WidestExcerpt / 2);
        int end = Math.Min(line.Length, start + WidestExcerpt);
        string shown = (start > 0 ? "…" : "") + line[start..end].Replace('\t', ' ') + (end < line.Length ? "…" : "");
        string caret =
            new string(' ', fault - start + (start > 0 ? 1 : 0)) + "^" + new string('~', Math.Max(0, Math.Min(Length, end - fault) - 1));
        return $"    {shown}\n    {caret}";
    }
}
