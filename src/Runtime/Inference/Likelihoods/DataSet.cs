using System.Text.RegularExpressions;

namespace EpiDsl.Inference;

/// <summary>The observations that a fit can use, one series after another in a single vector.</summary>
internal sealed partial class DataSet
{
    private readonly List<double> values = [];
    private readonly List<ObservedSeries> series = [];
    private readonly List<Range> ranges = [];
    private readonly List<(double Low, double High)?> bounds = [];

    public DataSet(ModelInfo info, FitOptions options)
    {
        foreach (Observations observations in options.Data)
        {
            int start = values.Count;
            series.Add(Take(info, observations, areCounts: options.Loss != Loss.LeastSquares));
            ranges.Add(start..values.Count);
        }

        (Values, Bounds) = ([.. values], [.. bounds]);
        CanRestartCounts = options.Loss != Loss.LeastSquares && series.TrueForAll(one =>
            one.Since.Skip(1).Select((start, row) => start >= one.Times[row] || start == one.Since[row]).All(isApart => isApart));
    }

    /// <summary>An observation that is known only by its <see cref="Bounds"/> has their middle here, or the lower one alone.</summary>
    public double[] Values { get; }

    /// <summary>For each observation, the range in which it lies; null if it is known exactly.</summary>
    public (double Low, double High)?[] Bounds { get; }

    public IReadOnlyList<ObservedSeries> Series => series;

    /// <summary>Where each series stands in <see cref="Values"/>.</summary>
    public IReadOnlyList<Range> Ranges => ranges;

    /// <summary>Whether they are counts, of which none starts in the midst of another.</summary>
    public bool CanRestartCounts { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>Where the observations of a series stand.</summary>
    public IEnumerable<int> Rows(int index) => Enumerable.Range(ranges[index].Start.Value, series[index].Times.Length);

    /// <summary>Those that are known exactly.</summary>
    public IEnumerable<int> Exact(int index) => Rows(index).Where(i => Bounds[i] is null);

    private static Observable Find(ModelInfo info, string name)
    {
        // Signs within brackets belong to the labels of groups.
        string[] terms = Pluses().Split(name);
        if (Array.Exists(terms, term => term.Length == 0 || (!term.Contains('[') && term.Any("-*/^(".Contains))))
        {
            throw new ModelException(
                $"'{name}' is an expression. Declare it as a Let, or as the rate of a named flow, and observe that.");
        }

        Observable[] parts = Array.ConvertAll(terms, term => Observable.Find(info, term));
        return Array.TrueForAll(parts, part => (part.Source, part.IsFlow) == (parts[0].Source, parts[0].IsFlow))
            ? parts[0] with { Name = name, Runs = [.. parts.SelectMany(part => part.Runs)] }
            : throw new ModelException(
                $"'{name}' adds up different kinds. Add flows to flows, compartments to compartments, lets to lets.");
    }

    [GeneratedRegex(@"\s*\+\s*(?![^\[]*\])")]
    private static partial Regex Pluses();

    private static (double Low, double High)? BoundsOf(Observations data, int row, bool areCounts)
    {
        (double low, double high) = (data.Values[row], data.UpTo?[row] ?? double.NaN);
        (double, double) range = areCounts ? (Math.Ceiling(low), Math.Floor(high)) : (low, high);
        return double.IsNaN(high) || high == low ? null
            : range.Item1 <= range.Item2 ? range
            : throw new ModelException(Invariant($"'{data.Name}' lies from {low} up to {high} {data.PlaceOf(row)}, which no value does."));
    }

    private ObservedSeries Take(ModelInfo info, Observations data, bool areCounts)
    {
        Observable quantity = Find(info, data.Name);
        bool isFlow = quantity.IsFlow;
        int[] given = [.. Enumerable.Range(0, data.Times.Count).Where(row => !double.IsNaN(data.Values[row]))];
        int[] rows = Array.FindAll(given, row => isFlow ? data.Times[row] > 0 && data.StartOf(row) >= 0 : data.Times[row] >= 0);
        if (rows.Length == 0)
        {
            throw new ModelException(
                $"'{data.Name}' has no observed value {(isFlow ? "after" : "at or after")} time 0, where the model starts.");
        }

        if (rows.Length < given.Length)
        {
            Warnings.Add($"The first {given.Length - rows.Length} value(s) of '{data.Name}' are left out: they "
                + $"{(isFlow ? "were counted" : "come")} before time 0, where the model starts. Put the origin earlier to use them.");
        }

        (double first, double last) = (data.Times[rows[0]], data.Times[rows[^1]]);
        if (last > first && first > 10 * (last - first))
        {
            Warnings.Add(Invariant($"'{data.Name}' is observed from t = {first} to {last}, long after time 0, where the model starts. ")
                + "If it should start with the data, count their times from there.");
        }

        if (areCounts)
        {
            RequireCounts(data, rows);
        }

        foreach (int row in rows)
        {
            bounds.Add(BoundsOf(data, row, areCounts));
            values.Add(bounds[^1] is (var low, < double.PositiveInfinity and var high) ? (low + high) / 2 : data.Values[row]);
        }
        var observable = new ObservedSeries(quantity, Array.ConvertAll(rows, row => data.Times[row]));
        return isFlow
            ? CheckIntervals(observable with { Since = Array.ConvertAll(rows, data.StartOf) }, data.Since is not null)
            : observable;
    }

    private ObservedSeries CheckIntervals(ObservedSeries flow, bool areGiven)
    {
        double[] lengths = [.. flow.Times.Zip(flow.Since, (end, start) => end - start)];
        if (areGiven)
        {
            return Array.FindIndex(lengths, length => !(length > 0)) is >= 0 and var empty
                ? throw new ModelException(Invariant($"The count of '{flow.Name}' at t = {flow.Times[empty]} must start before that time."))
                : flow;
        }

        if (Array.IndexOf(lengths, 0) is >= 0 and var row)
        {
            throw new ModelException(
                Invariant($"'{flow.Name}' is counted since the previous row, but has two rows at t = {flow.Times[row]}. Keep one."));
        }

        if (flow.Since[0] == 0 && lengths.Length > 1 && lengths[0] > 1.5 * lengths.Skip(1).Max())
        {
            Warnings.Add(Invariant($"The first value of '{flow.Name}' is taken to count all from time 0 to {flow.Times[0]:G6}. ")
                + "If it counts less, put a row without a value at the time when it starts.");
        }

        return flow;
    }

    private void RequireCounts(Observations data, int[] rows)
    {
        if (rows.FirstOrDefault(row => data.Values[row] < 0, -1) is >= 0 and var negative)
        {
            throw new ModelException(Invariant($"'{data.Name}' is {data.Values[negative]} {data.PlaceOf(negative)}, ")
                + "and a count cannot be negative. If it corrects earlier counts, take it off those; or leave the cell empty, "
                + "or fit by least squares.");
        }

        if (!Array.TrueForAll(rows, row => double.IsInteger(data.Values[row])))
        {
            Warnings.Add($"'{data.Name}' has values that are not whole numbers. "
                + "Unless they are counts, the standard errors do not hold.");
        }
    }
}
