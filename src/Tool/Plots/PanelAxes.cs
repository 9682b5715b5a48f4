using EpiDsl.Tool.Output;
using OxyPlot;
using OxyPlot.Axes;

namespace EpiDsl.Tool.Plots;

/// <summary>Chooses the range, the ticks and the labels of a panel's axes.</summary>
internal static class PanelAxes
{
    public static void Add(PlotModel plot, Panel panel, BarChart bars, (double Width, double Height) size)
    {
        Datum[] data = [.. panel.Marks.SelectMany(mark => mark.Data)];
        IEnumerable<double> ends = data.SelectMany(datum => (double?[])[datum.Low, datum.High]).OfType<double>();
        IEnumerable<double> xs = data.Select(datum => datum.X).OfType<double>();
        IEnumerable<double> ys = data.Select(datum => datum.Y).OfType<double>().Concat(ends);
        bool fills = panel.Marks.Any(mark => mark is HeatMap);
        bool hasBars = bars.Height is not null;
        double sideRoom = fills ? 0 : hasBars || panel.Marks.Any(mark => mark is Points) ? 0.04 : 0;
        xs = hasBars ? [0, .. xs, .. ends, .. RoomForNumbers(bars, size.Width)] : xs;
        plot.Axes.Add(Numeric(panel.X, AxisPosition.Bottom, xs, sideRoom, size.Width));
        plot.Axes.Add(hasBars ? bars.NameAxis(size.Width) : Numeric(panel.Y, AxisPosition.Left, ys, fills ? 0 : 0.05, size.Height));
        plot.Axes[0].MajorGridlineStyle = hasBars ? LineStyle.Solid : LineStyle.None;
    }

    /// <summary>
    /// On a linear scale, a start far above all that follows would flatten the rest, and so would a first epidemic its echoes.
    /// </summary>
    public static Panel WithSpikesTamed(Panel panel) => !panel.Y.Logarithmic && panel.Marks.OfType<Line>().Any(line => line.X.Count > 0)
        && panel.Marks.All(mark => mark is Rule { Value: > 0 } or Line { X: [] }
            || (mark is Line line && (IsSpike(line.X, line.Y) || (panel.X.IsTime && DwarfsItsCycle(line.X, line.Y)))))
            ? OnLogScale(panel with { Y = new($"{panel.Y.Title}, log scale".TrimStart(',', ' ')) })
            : panel;

    /// <summary>It stops ten decades below the top, where a curve is down to the solver's error.</summary>
    public static Panel OnLogScale(Panel panel)
    {
        double[] values =
            [.. panel.Marks.SelectMany(mark => mark.Data).SelectMany(datum => (object?[])[datum.Y, datum.Low, datum.High])
                .OfType<double>()];
        double floor = 1e-10 * values.Where(double.IsFinite).Max();
        return panel with { Y = panel.Y with { Logarithmic = true, Min = values.Any(value => value > 0 && value < floor) ? floor : null } };
    }

    /// <summary>Whether a curve keeps swinging through its second half, but below a fifth of its top.</summary>
    public static bool DwarfsItsCycle(IReadOnlyList<double> x, IReadOnlyList<double> y)
    {
        double[] After(double share) => [.. y.Where((_, i) => x[i] >= double.Lerp(x[0], x[^1], share))];
        (double[] late, double[] last) = (After(0.5), After(0.75));
        (double top, double middle) = (late.Max(), (late.Min() + late.Max()) / 2);
        int swings = late.Zip(late.Skip(1)).Count(step => step.First < middle && step.Second >= middle);
        bool lasts = last.Max() - last.Min() > Math.Max(top - middle, 0.1 * top);
        return swings >= 2 && lasts && top < 0.2 * y.Max() && top > 1e-5 * y.Max() && y.Min() > -1e-6 * top;
    }

    /// <summary>Whether a positive curve is near its top only for an instant at its start.</summary>
    public static bool IsSpike(IReadOnlyList<double> x, IReadOnlyList<double> y)
    {
        double top = y.DefaultIfEmpty().Max();
        return top > 0 && x.Zip(y).All(point => point.Second > 1e-7 * top
            && (point.Second < 0.04 * top || point.First - x[0] < 0.01 * (x[^1] - x[0])));
    }

    /// <summary>Text that fits, and that OxyPlot will not take for a superscript or a subscript.</summary>
    public static string Plain(string text, double width) => Svg.Fit(text, width, PanelDrawing.FontSize)
        .Replace("^{", "^\u200b{", StringComparison.Ordinal)
        .Replace("_{", "_\u200b{", StringComparison.Ordinal);

    public static bool Shows(this Axis axis, double value) => Math.Abs(value) < 1e300 && (!axis.Logarithmic || value > 1e-300);

    private static IEnumerable<double> RoomForNumbers(BarChart bars, double width)
    {
        double[] values = [0, .. bars.Ends.Select(end => end.X)];
        double perPixel = (values.Max() - values.Min()) / Math.Max(width - 230, 90);
        return values.Select(
            value => value + (Math.Sign(value) * perPixel * Svg.TextWidth(Format.Number(value, 3), PanelDrawing.FontSize)));
    }

    private static OxyPlot.Axes.Axis Numeric(Axis axis, AxisPosition position, IEnumerable<double> values, double room, double length)
    {
        (double min, double max) = Range(axis, [.. values.Where(value => axis.Shows(value))], room);
        DateAxis? dates = axis.IsTime && position == AxisPosition.Bottom ? DateAxis.Between(min, max, length) : null;
        OxyPlot.Axes.Axis drawn = axis.Logarithmic && max > 10 * min ? new LogarithmicAxis() : dates ?? new LinearAxis();
        int digits = Math.Clamp(3 + (int)Math.Log10(Math.Max(Math.Abs(min), Math.Abs(max)) / (max - min)), 3, 15);
        (drawn.Position, drawn.Minimum, drawn.Maximum) = (position, min, max);
        drawn.Title ??= axis.Title.Length == 0 ? null : Plain(axis.Title, length - 50);
        drawn.ClipTitle = false;
        double noise = drawn is LinearAxis ? 1e-9 * (max - min) : 0;
        drawn.LabelFormatter = value => dates?.Label(value) ?? Tick(Math.Abs(value) < noise ? 0 : value, digits, Math.Max(-min, max));
        int characters = Math.Max(digits, Tick(Format.Rounded(max, 2), 2, max).Replace("e", ".0×10", StringComparison.Ordinal).Length);
        drawn.IntervalLength = position == AxisPosition.Left ? 28 : 20 + (7.5 * characters);
        (drawn.AxislineStyle, drawn.AxislineColor, drawn.TicklineColor) = (LineStyle.Solid, Palette.Grey, Palette.Grey);
        (drawn.MajorTickSize, drawn.MinorTickSize, drawn.AxisTitleDistance) = (4, 0, position == AxisPosition.Left ? 11 : 6);
        (drawn.MajorGridlineStyle, drawn.MajorGridlineColor) = (LineStyle.Solid, Palette.Grid);
        return drawn;
    }

    private static string Tick(double value, int digits, double largest) => (largest >= 1e6 && Math.Abs(value) >= 1e5
        ? value.ToString($"0.{new string('#', digits)}e0", System.Globalization.CultureInfo.InvariantCulture)
        : Format.Number(value, digits + 1)).Replace('-', '−');

    /// <summary>
    /// The data with some room. A linear scale reaches to 0 if that is near, and rounding noise is not blown up to fill it.
    /// </summary>
    private static (double Min, double Max) Range(Axis axis, double[] values, double room)
    {
        Func<double, double> scale = axis.Logarithmic ? Math.Log10 : value => value;
        double min = scale(axis.Min ?? values.DefaultIfEmpty(1).Min());
        double max = scale(axis.Max ?? values.DefaultIfEmpty(1).Max());
        double size = Math.Max(Math.Abs(min), Math.Abs(max));
        if (max - min <= 1e-9 * size || size < 1e-290)
        {
            double half = size < 1e-290 || axis.Logarithmic ? 1 : size / 10;
            (min, max) = (min - half, min + half);
        }
        else if (!axis.Logarithmic && room > 0 && axis.Min is null && min > 0 && min < max / 4)
        {
            min = 0;
        }

        double margin = room * (max - min);
        (min, max) = (min - (axis.Min is null ? margin : 0), max + (axis.Max is null ? margin : 0));
        return axis.Logarithmic ? (Math.Pow(10, min), Math.Pow(10, max)) : (min, max);
    }
}
