using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Tables;

/// <summary>Turns the dates of all files of a run into times of the model, from one origin.</summary>
/// <param name="declaredUnit">The model's unit of time.</param>
/// <param name="conventions">What the user has said of time 0.</param>
/// <param name="warn">Receives what the user should know.</param>
internal sealed class Timeline(string? declaredUnit, Conventions conventions, Action<string> warn)
{
    private DateTime earliest = DateTime.MaxValue;

    public TimeUnit? Unit { get; } = TimeUnit.Named(declaredUnit);

    /// <summary>The date of time 0: as given, or else the earliest that had been read when times were first asked for.</summary>
    public DateTime? Origin { get; private set; } = conventions.Origin;

    public void Include(DateTime date) => earliest = date < earliest ? date : earliest;

    public RunCalendar? Calendar()
    {
        Origin ??= earliest == DateTime.MaxValue ? null : conventions.OriginNumber is { } year ? DateText.NewYear(year) : earliest;
        return Origin is { } start && (declaredUnit is null ? TimeUnit.Day : Unit) is { } unit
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

        DateTime start = Origin ??= conventions.OriginNumber is not { } year ? earliest
            : DateText.NewYear(year) ?? throw sheet.Error("has dates, so --origin must be a date, such as 2020-03-31.");
        return Array.ConvertAll(dates, date => (Unit ?? TimeUnit.Day).Between(start, date));
    }

    /// <summary>Counts numbers from the origin, and converts them if their header names another unit than the model's.</summary>
    public double[] TimesOf(double[] numbers, string header, Sheet sheet)
    {
        numbers = conventions.OriginNumber is { } zero ? Array.ConvertAll(numbers, number => number - zero) : numbers;
        if (Unit is null || TimeUnit.InHeader(header) is not { } unit || unit == Unit)
        {
            return numbers;
        }

        warn($"{sheet.Path} counts {unit.Name}s, which are converted to the model's {Unit.Name}s.");
        return Array.ConvertAll(numbers, number => number * unit.Days / Unit.Days);
    }
}
