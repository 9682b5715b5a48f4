namespace EpiDsl.Tool.Tables;

/// <summary>Turns the dates of all files of a run into times of the model, from one origin.</summary>
/// <param name="declaredUnit">The model's unit of time.</param>
/// <param name="origin">The date of time 0, if the user has given it.</param>
/// <param name="warn">Receives what the user should know.</param>
internal sealed class Timeline(string? declaredUnit, DateTime? origin, Action<string> warn)
{
    private DateTime earliest = DateTime.MaxValue;

    public TimeUnit? Unit { get; } = TimeUnit.Named(declaredUnit);

    /// <summary>The date of time 0: as given, or else the earliest that had been read when times were first asked for.</summary>
    public DateTime? Origin { get; private set; } = origin;

    public void Include(DateTime date) => earliest = date < earliest ? date : earliest;

    public double[] TimesOf(DateTime[] dates, Sheet sheet)
    {
        if (Unit is null)
        {
            warn(declaredUnit is null
                ? $"{sheet.Path} has dates, and the model declares no TimeUnit, so its time is taken to be in days."
                : throw sheet.Error($"has dates, which cannot be counted in '{declaredUnit}'. Give its times as numbers, or declare a TimeUnit "
                    + "of second, minute, hour, day, week, month or year."));
        }

        DateTime start = Origin ??= earliest;
        return Array.ConvertAll(dates, date => (Unit ?? TimeUnit.Day).Between(start, date));
    }

    /// <summary>Converts numbers whose header names another unit than the model's.</summary>
    public double[] TimesOf(double[] numbers, string header, Sheet sheet)
    {
        if (Unit is null || TimeUnit.InHeader(header) is not { } unit || unit == Unit)
        {
            return numbers;
        }

        warn($"{sheet.Path} counts {unit.Name}s, which are converted to the model's {Unit.Name}s.");
        return Array.ConvertAll(numbers, number => number * unit.Days / Unit.Days);
    }
}
