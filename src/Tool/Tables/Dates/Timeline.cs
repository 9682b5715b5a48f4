using EpiDsl.Generator.Binding;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Tables;

/// <summary>Turns the dates of all files of a run into times of the model, from one origin.</summary>
/// <param name="declaredUnit">The model's unit of time.</param>
/// <param name="conventions">What the user has said of time 0.</param>
/// <param name="warn">Receives what the user should know.</param>
internal sealed class Timeline(string? declaredUnit, Conventions conventions, Action<string> warn)
{
    private readonly List<(DateTime First, DateTime Last, bool HasShortYears)> spans = [];

    public CalendarUnit? Unit { get; } = CalendarUnit.Named(declaredUnit);

    /// <summary>The date of time 0: as given, or else the earliest that had been read when times were first asked for.</summary>
    public DateTime? Origin { get; private set; } = conventions.Origin;

    /// <summary>Whether time 0 is a date, or will be one.</summary>
    public bool IsDated => Origin is not null || spans.Count > 0;

    public void Include(TimeColumns clock)
    {
        if (clock.Dates is { } dates)
        {
            spans.Add((dates.Min(), dates.Max(), clock.HasShortYears));
        }
    }

    /// <summary>Moves years of two digits to the century of the origin, or else of the other files.</summary>
    public TimeColumns InCentury(TimeColumns clock) =>
        clock is { HasShortYears: true, Dates: { } dates } && Shift(dates.Min(), dates.Max()) is not 0 and var years
            ? clock with { Dates = Array.ConvertAll(dates, date => date.AddYears(years)) }
            : clock;

    public RunCalendar? Calendar()
    {
        FixOrigin();
        return Origin is { } start && (declaredUnit is null ? CalendarUnit.Day : Unit) is { } unit
            ? new(start, t => unit.After(start, t), date => unit.Between(start, date))
            : null;
    }

    public double[] TimesOf(DateTime[] dates, Sheet sheet)
    {
        if (Unit is null)
        {
            warn(declaredUnit is null
                ? $"{sheet.Path} has dates, and the model declares no TimeUnit, so its time is taken to be in days."
                : throw sheet.Error($"has dates, which cannot be counted in '{declaredUnit}'. Give its times as numbers, "
                    + "or declare a TimeUnit of second, minute, hour, day, week, month or year."));
        }

        DateTime start = FixOrigin() ?? throw sheet.Error("has dates, so --origin must be a date, such as 2020-03-31.");
        return Array.ConvertAll(dates, date => (Unit ?? CalendarUnit.Day).Between(start, date));
    }

    /// <summary>Counts numbers from the origin, and converts them if their header names another unit than the model's.</summary>
    public double[] TimesOf(double[] numbers, string header, Sheet sheet)
    {
        numbers = conventions.OriginNumber is { } zero ? Array.ConvertAll(numbers, number => number - zero) : numbers;
        if (Unit is null || HeaderUnit.Of(header) is not { } unit || unit == Unit)
        {
            return numbers;
        }

        warn($"{sheet.Path} counts {unit.Name}s, which are converted to the model's {Unit.Name}s.");
        return Array.ConvertAll(numbers, number => number * unit.Days / Unit.Days);
    }

    private DateTime? FixOrigin() => Origin ??= spans.Count == 0 ? null
        : conventions.OriginNumber is { } year ? DateText.NewYear(year)
        : spans.Min(span => span.First.AddYears(span.HasShortYears ? Shift(span.First, span.Last) : 0));

    private int Shift(DateTime first, DateTime last)
    {
        DateTime? known = Origin ?? (conventions.OriginNumber is { } year ? DateText.NewYear(year) : null)
            ?? spans.OrderBy(span => span.HasShortYears).ThenBy(span => span.First).Select(span => (DateTime?)span.First).FirstOrDefault();
        double middle = (first.Year + last.Year) / 2.0;
        return known is { } near ? 100 * (int)Math.Round((near.Year - middle) / 100) : 0;
    }
}
