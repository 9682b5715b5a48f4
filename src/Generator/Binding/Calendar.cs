using EpiDsl.Generator.Diagnostics;
using EpiDsl.Generator.Syntax;

namespace EpiDsl.Generator.Binding;

/// <summary>Turns the dates in a model's expressions into times.</summary>
internal sealed class Calendar
{
    private CalendarUnit? unit;

    public DateTime? Start { get; private set; }

    public bool IsUsed { get; private set; }

    public void Declare(Entry header)
    {
        Snippet start = header.Text("Start");
        unit = CalendarUnit.Named(header.Raw("TimeUnit") as string ?? "day");
        Start = Lexer.Date(start.Text.Trim());
        if (header.Has("Start") && (Start is null || unit is null))
        {
            start.Report(Rule.Date, null, Start is null
                ? "Write the date of time 0 as year, month and day: \"2021-01-04\"."
                : "Dates need a TimeUnit that the calendar has, such as \"day\", \"week\", \"month\" or \"year\".");
        }
    }

    /// <summary>Null after an error.</summary>
    public double? TimeOf(DateExpr date, Snippet source)
    {
        IsUsed = true;
        if (Start is null)
        {
            source.Report(
                Rule.Date,
                date.Range,
                "This is a date, and the model has no date for time 0. Declare one, as in [EpiModel(Start = \"2021-01-04\")]; "
                + "or to subtract, put spaces around the minus signs.");
        }

        return Start is { } origin ? unit?.Between(origin, date.Date) : null;
    }
}
