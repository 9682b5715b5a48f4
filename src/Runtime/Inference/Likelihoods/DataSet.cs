namespace EpiDsl.Inference;

/// <summary>The observations that a fit can use, one series after another in a single vector.</summary>
internal sealed class DataSet
{
    private readonly List<double> values = [];
    private readonly List<ObservedSeries> series = [];
    private readonly List<Range> ranges = [];

    public DataSet(ModelInfo info, FitOptions options)
    {
        foreach (Observations observations in options.Data)
        {
            int start = values.Count;
            series.Add(Take(info, observations));
            ranges.Add(start..values.Count);
            if (options.Loss != Loss.LeastSquares)
            {
                RequireCounts(series[^1], values[start..]);
            }
        }

        Values = [.. values];
    }

    public double[] Values { get; }

    public IReadOnlyList<ObservedSeries> Series => series;

    /// <summary>Where each series stands in <see cref="Values"/>.</summary>
    public IReadOnlyList<Range> Ranges => ranges;

    public List<string> Warnings { get; } = [];

    private ObservedSeries Take(ModelInfo info, Observations data)
    {
        if (!data.Name.Contains('[') && data.Name.Any("+-*/^(".Contains))
        {
            throw new ModelException(
                $"'{data.Name}' is an expression. Declare it as a Let, or as the rate of a named flow, and observe that.");
        }

        var quantity = Observable.Find(info, data.Name);
        bool isFlow = quantity.IsFlow;
        double Since(int row) => row > 0 ? data.Times[row - 1] : 0;
        int[] given = [.. Enumerable.Range(0, data.Times.Count).Where(row => !double.IsNaN(data.Values[row]))];
        int[] rows = Array.FindAll(given, row => isFlow ? data.Times[row] > 0 && Since(row) >= 0 : data.Times[row] >= 0);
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

        values.AddRange(rows.Select(row => data.Values[row]));
        var observable = new ObservedSeries(quantity, Array.ConvertAll(rows, row => data.Times[row]));
        return isFlow ? CheckIntervals(observable with { Since = Array.ConvertAll(rows, Since) }) : observable;
    }

    private ObservedSeries CheckIntervals(ObservedSeries flow)
    {
        double[] lengths = [.. flow.Times.Zip(flow.Since, (end, start) => end - start)];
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

    private void RequireCounts(ObservedSeries observable, List<double> counts)
    {
        if (counts.FindIndex(count => count < 0) is >= 0 and var row)
        {
            throw new ModelException(Invariant($"'{observable.Name}' is {counts[row]} at t = {observable.Times[row]:G6}, ")
                + "and a count cannot be negative. Correct it, leave it out, or fit by least squares.");
        }

        if (!counts.TrueForAll(double.IsInteger))
        {
            Warnings.Add($"'{observable.Name}' has values that are not whole numbers. "
                + "Unless they are counts, the standard errors do not hold.");
        }
    }
}
