using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Answers;

/// <summary>A policy in plain words.</summary>
internal static class PlanWording
{
    private const int MostControls = 4;

    // A control is in use while it is above its least value by this share of its range.
    private const double InUse = 0.02;

    /// <summary>A sentence for each of the first controls in a table of times.</summary>
    public static IEnumerable<string> Of(ModelInfo info, Table controls)
    {
        double[][] rows = [.. controls.Rows.Select(row => row.Cast<double>().ToArray())];
        string[] names = [.. info.Controls.SelectMany(control => Enumerable.Range(0, control.Count).Select(i => Axis(control, i)))];
        return names.Take(MostControls).Select((name, i) => Sentence(info, name, Array.ConvertAll(rows, row => (row[0], row[i + 1]))))
            .Concat(names.Length > MostControls ? [$"There are {Format.Count(names.Length - MostControls, "more control")}."] : []);
    }

    private static string Axis(Quantity control, int element) =>
        control.ElementName(element) + (control.Description is { } description ? $" ({description})" : "");

    private static string Sentence(ModelInfo info, string name, (double Time, double Value)[] course)
    {
        (double least, (double Time, double Value) peak) = (course.Min(row => row.Value), course.MaxBy(row => row.Value));
        double[] used = [.. course.Where(row => row.Value > least + (InUse * (peak.Value - least))).Select(row => row.Time)];
        string When(double t) => ForecastOutput.When(t, info);
        string Level(double value) => Format.Number(Math.Abs(value) < 1e-4 * Math.Abs(peak.Value) ? 0 : value, 3);
        return used is [] || peak.Value - least <= 1e-4 * Math.Abs(peak.Value)
            ? $"Hold {name} at {Level(peak.Value)} throughout."
            : $"Raise {name} above {Level(least)} between {When(used[0])} and {When(used[^1])}, to at most {Level(peak.Value)}.";
    }
}
