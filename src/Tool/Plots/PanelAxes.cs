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
        double sideRoom = panel.Marks.Any(mark => mark is Points { Notes: not null }) ? 0.14 : hasBars || panel.Marks.Any(mark => mark is Points) ? 0.04 : 0;
        plot.Axes.Add(Numeric(panel.X, AxisPosition.Bottom, hasBars ? xs.Concat(ends).Append(0) : xs, fills ? 0 : sideRoom, size.Width));
        plot.Axes.Add(hasBars ? bars.NameAxis(size.Width) : Numeric(panel.Y, AxisPosition.Left, ys, fills ? 0 : 0.05, size.Height));
        plot.Axes[0].MajorGridlineStyle = hasBars ? LineStyle.Solid : LineStyle.None;
    }

    /// <summary>Text that fits, and that OxyPlot will not take for a superscript or a subscript.</summary>
    public static string Plain(string text, double width) => Svg.Fit(text, width, PanelDrawing.FontSize)
        .Replace("^{", "^\u200b{", StringComparison.Ordinal)
        .Replace("_{", "_\u200b{", StringComparison.Ordinal);

    public static bool Shows(this Axis axis, double value) => Math.Abs(value) < 1e300 && (!axis.Logarithmic || value > 1e-300);

    private static OxyPlot.Axes.Axis Numeric(Axis axis, AxisPosition position, IEnumerable<double> values, double room, double length)
    {
        (double min, double max) = Range(axis, [.. values.Where(value => axis.Shows(value))], room);
        OxyPlot.Axes.Axis drawn = axis.Logarithmic && max > 10 * min ? new LogarithmicAxis() : new LinearAxis();
        int digits = Math.Clamp(3 + (int)Math.Log10(Math.Max(Math.Abs(min), Math.Abs(max)) / (max - min)), 3, 15);
        (drawn.Position, drawn.Minimum, drawn.Maximum) = (position, min, max);
        drawn.Title = axis.Title.Length == 0 ? null : Plain(axis.Title, length - 50);
        drawn.ClipTitle = false;
        drawn.LabelFormatter = value => Tick(drawn is LinearAxis && Math.Abs(value) < 1e-9 * (max - min) ? 0 : value, digits, Math.Max(-min, max));
        drawn.IntervalLength = position == AxisPosition.Left ? 32 : 34 + (7 * Math.Max(digits, Tick(max, 2, max).Length));
        (drawn.AxislineStyle, drawn.AxislineColor, drawn.TicklineColor) = (LineStyle.Solid, Palette.Grey, Palette.Grey);
        (drawn.MajorTickSize, drawn.MinorTickSize, drawn.AxisTitleDistance) = (4, 0, 7);
        (drawn.MajorGridlineStyle, drawn.MajorGridlineColor) = (LineStyle.Solid, Palette.Grid);
        return drawn;
    }

    private static string Tick(double value, int digits, double largest) => (largest >= 1e6 && Math.Abs(value) >= 1e5
        ? value.ToString($"0.{new string('#', digits)}e0", System.Globalization.CultureInfo.InvariantCulture)
        : Format.Number(value, digits + 1)).Replace('-', '−');

    /// <summary>The data with some room. A linear scale reaches to 0 if that is near, and rounding noise is not blown up to fill it.</summary>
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
