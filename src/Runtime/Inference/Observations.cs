namespace EpiDsl;

/// <summary>What was observed of one quantity of a model.</summary>
public sealed class Observations
{
    private readonly int[] order;
    /// <summary>Pairs values with times. The rows may come in any order.</summary>
    /// <param name="name">
    /// A compartment, a let or a named flow: <c>I[child]</c> for one group, <c>I</c> for the sum of all. The value of a flow is its
    /// count since the previous time, or since time 0. Several of one kind may be added up: <c>ward+icu</c>.
    /// </param>
    /// <param name="times">The times, in the model's unit.</param>
    /// <param name="values">One value for each time; NaN where it is missing.</param>
    /// <exception cref="ModelException">The lengths differ, a time is not finite, or a value is infinite.</exception>
    public Observations(string name, ReadOnlySpan<double> times, ReadOnlySpan<double> values)
    {
        if (times.Length != values.Length)
        {
            throw new ModelException(
                $"The observations of '{name}' have {times.Length} times and {values.Length} values. Give a value for each time.");
        }

        (double[] t, double[] y) = (times.ToArray(), values.ToArray());
        if (!Array.TrueForAll(t, double.IsFinite) || Array.Exists(y, double.IsInfinity))
        {
            throw new ModelException($"The observations of '{name}' must be finite, at finite times. Give NaN for a missing value.");
        }

        order = [.. Enumerable.Range(0, t.Length).OrderBy(row => t[row])];
        (Name, Times, Values) = (name, Array.ConvertAll(order, row => t[row]), Array.ConvertAll(order, row => y[row]));
    }

    /// <summary>The observed quantity.</summary>
    public string Name { get; }

    /// <summary>The times, ascending.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The value at each of <see cref="Times"/>; NaN where it is missing.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>For a flow, the time from which each count runs, in place of the time before. Give them in the rows' own order.</summary>
    public IReadOnlyList<double>? Since { get; init => field = Sorted(value); }

    /// <summary>
    /// Where this is not NaN, the observation is known only to lie from its value up to this one, both included: a count given as "below
    /// 5" has the value 0, and 4 here. It may be infinite. Give them in the rows' own order.
    /// </summary>
    public IReadOnlyList<double>? UpTo { get; init => field = Sorted(value); }

    /// <summary>Where each row comes from, for messages: "on line 4 of cases.csv". Give them in the rows' own order.</summary>
    public IReadOnlyList<string>? Places { get; init => field = Sorted(value); }

    /// <summary>Under least squares, a factor on its squared residuals.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>The same series with another <see cref="Weight"/>.</summary>
    public Observations Weighted(double weight) => Copy(Times.Count, weight);

    /// <summary>The same series without its rows after a time.</summary>
    internal Observations Until(double time) => Copy(Times.Count(t => t <= time), Weight);

    private Observations Copy(int rows, double weight)
    {
        return new(Name, [.. Times.Take(rows)], [.. Values.Take(rows)])
        {
            Since = Since?.Take(rows).ToArray(),
            UpTo = UpTo?.Take(rows).ToArray(),
            Places = Places?.Take(rows).ToArray(),
            Weight = weight,
        };
    }

    internal double StartOf(int row) => Since?[row] ?? (row > 0 ? Times[row - 1] : 0);

    internal string PlaceOf(int row) => Places?[row] ?? Invariant($"at t = {Times[row]:G6}");

    private T[]? Sorted<T>(IReadOnlyList<T>? column) =>
        column is null ? null
        : column.Count == order.Length ? Array.ConvertAll(order, row => column[row])
        : throw new ModelException($"The observations of '{Name}' have {order.Length} times, but a column of {column.Count} beside them.");
}
