namespace EpiDsl;

/// <summary>What was observed of one quantity of a model.</summary>
public sealed class Observations
{
    /// <summary>Pairs values with times. The rows may come in any order.</summary>
    /// <param name="name">
    /// A compartment, a let or a named flow: <c>I[child]</c> for one group, <c>I</c> for the sum of all. The value of a flow is its
    /// count since the previous time, or since time 0.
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

        int[] order = [.. Enumerable.Range(0, t.Length).OrderBy(row => t[row])];
        (Name, Times, Values) = (name, Array.ConvertAll(order, row => t[row]), Array.ConvertAll(order, row => y[row]));
    }

    /// <summary>The observed quantity.</summary>
    public string Name { get; }

    /// <summary>The times, ascending.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The value at each of <see cref="Times"/>; NaN where it is missing.</summary>
    public IReadOnlyList<double> Values { get; }
}
