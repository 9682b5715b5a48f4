namespace EpiDsl.Tool.Plots;

/// <summary>Something drawn in a panel. A number that is not finite leaves a gap.</summary>
/// <param name="Label">Its entry in the legend; null for none.</param>
internal abstract record Mark(string? Label)
{
    /// <summary>
    /// A position in the <see cref="Palette"/>. By default each label takes the next one, and a mark without a label is neutral.
    /// </summary>
    public int? Colour { get; init; }

    /// <summary>Drawn in grey, as something to compare with.</summary>
    public bool Muted { get; init; }

    public abstract IEnumerable<Datum> Data { get; }
}

/// <summary>One row of a figure's table.</summary>
internal readonly record struct Datum(object? X, object? Y, double? Low = null, double? High = null, double? Value = null);

internal sealed record Line(string? Label, IReadOnlyList<double> X, IReadOnlyList<double> Y) : Mark(Label)
{
    public bool Dashed { get; init; }

    /// <summary>Whether it is one of several groups of a quantity, which its label names.</summary>
    public bool IsGroup { get; init; }

    /// <summary>The curve between its points, if that is known, so that a part of it can be drawn more finely.</summary>
    public Func<double, double>? At { get; init; }

    /// <summary>Each value holds until the next.</summary>
    public bool Steps { get; init; }

    public override IEnumerable<Datum> Data => X.Select((x, i) => new Datum(x, Y[i]));
}

internal sealed record Points(string? Label, IReadOnlyList<double> X, IReadOnlyList<double> Y) : Mark(Label)
{
    public bool Hollow { get; init; }

    public OxyPlot.MarkerType Shape { get; init; } = OxyPlot.MarkerType.Circle;

    /// <summary>A word beside each point.</summary>
    public IReadOnlyList<string>? Notes { get; init; }

    public override IEnumerable<Datum> Data => X.Select((x, i) => new Datum(x, Y[i]));
}

/// <summary>A translucent area between two curves. Bands of one colour darken where they overlap.</summary>
internal sealed record Band(string? Label, IReadOnlyList<double> X, IReadOnlyList<double> Low, IReadOnlyList<double> High) : Mark(Label)
{
    public override IEnumerable<Datum> Data => X.Select((x, i) => new Datum(x, null, Low[i], High[i]));
}

/// <summary>A dotted line across the panel, such as a bound or a threshold. The axis stretches to show it.</summary>
internal sealed record Rule(string? Label, double Value) : Mark(Label)
{
    public bool Vertical { get; init; }

    public override IEnumerable<Datum> Data => [Vertical ? new(Value, null) : new(null, Value)];
}

/// <summary>
/// Horizontal bars along the panel's X axis, the longest on top. Several in one panel stand side by side under the same names,
/// in the order of the first.
/// </summary>
internal sealed record Bars(string? Label, IReadOnlyList<string> Names, IReadOnlyList<double> Values) : Mark(Label)
{
    /// <summary>The ends of each bar's interval.</summary>
    public IReadOnlyList<(double Low, double High)>? Intervals { get; init; }

    /// <summary>False keeps the given order.</summary>
    public bool Ranked { get; init; } = true;

    public override IEnumerable<Datum> Data => Names.Select((name, i) => new Datum(Values[i], name, Intervals?[i].Low, Intervals?[i].High));
}

/// <summary>Colours for <c>Values[i, j]</c> at <c>(X[i], Y[j])</c>, on an ascending grid. The label names the scale of colours.</summary>
internal sealed record HeatMap(string? Label, IReadOnlyList<double> X, IReadOnlyList<double> Y, double[,] Values) : Mark(Label)
{
    /// <summary>Levels at which to draw a labelled line, such as R0 = 1.</summary>
    public IReadOnlyList<double> Contours { get; init; } = [];

    /// <summary>The one of those levels that is drawn heavier.</summary>
    public double? Threshold { get; init; }

    /// <summary>Where the contour of a level crosses the lines of the grid.</summary>
    public IEnumerable<(double X, double Y)> Crossings(double level) =>
        from i in Enumerable.Range(0, X.Count)
        from j in Enumerable.Range(0, Y.Count)
        from next in ((int I, int J)[])[(i + 1, j), (i, j + 1)]
        where next.I < X.Count && next.J < Y.Count
        let share = (level - Values[i, j]) / (Values[next.I, next.J] - Values[i, j])
        where share is >= 0 and < 1
        select (double.Lerp(X[i], X[next.I], share), double.Lerp(Y[j], Y[next.J], share));

    public override IEnumerable<Datum> Data => X.SelectMany((x, i) => Y.Select((y, j) => new Datum(x, y, Value: Values[i, j])));
}
