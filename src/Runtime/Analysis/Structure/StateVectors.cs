namespace EpiDsl.Analysis;

/// <summary>Operations on the part of a state that a list of positions picks out.</summary>
internal static class StateVectors
{
    private const int MostNamed = 6;

    public static T[] At<T>(this T[] x, int[] states)
    {
        var part = new T[states.Length];
        for (int i = 0; i < part.Length; i++)
        {
            part[i] = x[states[i]];
        }

        return part;
    }

    /// <summary>Every state of some compartments.</summary>
    public static int[] Positions(this IEnumerable<Quantity> compartments) =>
        [.. compartments.SelectMany(compartment => Enumerable.Range(compartment.Offset, compartment.Count))];

    public static double SumAt(this double[] x, int[] states)
    {
        double sum = 0;
        foreach (int state in states)
        {
            sum += x[state];
        }

        return sum;
    }

    /// <summary>A copy in which some states have one value.</summary>
    public static double[] With(this double[] x, int[] states, double value)
    {
        double[] copy = [.. x];
        foreach (int state in states)
        {
            copy[state] = value;
        }

        return copy;
    }

    /// <summary>Whether two states agree in each of these positions, to a relative tolerance.</summary>
    public static bool IsNear(this double[] x, double[] other, int[] states, double tolerance) =>
        Array.TrueForAll(states, i => Math.Abs(x[i] - other[i]) <= tolerance * Math.Max(Math.Abs(x[i]), Math.Abs(other[i])));

    /// <summary>Names for a message, the first few only.</summary>
    public static string Listed(this IEnumerable<string> names)
    {
        string[] all = [.. names];
        return string.Join(", ", all.Take(MostNamed)) + (all.Length > MostNamed ? $" and {all.Length - MostNamed} more" : "");
    }

    public static string Listed(this Layout layout, IEnumerable<int> positions) => positions.Select(layout.NameAt).Listed();

    /// <summary>The position of a single compartment or group.</summary>
    public static int PositionOf(this Layout compartments, string name) => compartments.Find(name) switch
    {
        (int position, 1) => position,
        null => throw Layout.Unknown(name, "compartment", compartments),
        _ => throw new ModelException($"'{name}' has several groups. Name one of them, in brackets."),
    };

    /// <summary>A state from values by name. A stratified name sets each of its groups, and what is not named is 0.</summary>
    public static double[] StateFrom(this Layout compartments, IReadOnlyDictionary<string, double> values, string what)
    {
        double[] x = new double[compartments.Size];
        foreach ((string name, double value) in values.OrderBy(pair => pair.Key.Contains('[', StringComparison.Ordinal)))
        {
            (int offset, int count) = compartments.Find(name) ?? throw Layout.Unknown(name, "compartment", compartments);
            x.AsSpan(offset, count).Fill(value is >= 0 and < double.PositiveInfinity
                ? value
                : throw new ModelException(Invariant($"{what} of '{name}' must be finite and not negative, and is {value}.")));
        }

        return x;
    }
}
