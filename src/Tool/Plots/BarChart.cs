using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace EpiDsl.Tool.Plots;

/// <summary>The bars of a panel: one row a name, from the top down.</summary>
internal sealed class BarChart
{
    private const int MostRows = 30;
    private const double Thickness = 0.7;

    private readonly Bars[] groups;
    private readonly string[] names;

    public BarChart(Panel panel)
    {
        groups = [.. panel.Marks.OfType<Bars>()];
        names = [.. groups.SelectMany(InOrder).Distinct().Take(MostRows)];
    }

    /// <summary>The height that the rows need; null if the panel has no bars.</summary>
    public double? Height => groups is [] ? null : 80 + (names.Length * (12 + (9 * groups.Length)));

    /// <summary>The value and the row of each bar that has no interval or neighbour in the way of its number.</summary>
    public IEnumerable<DataPoint> Ends => groups is [{ Intervals: null } only]
        ? only.Names.Zip(only.Values, (name, value) => new DataPoint(value, Array.IndexOf(names, name)))
            .Where(end => end.Y >= 0 && double.IsFinite(end.X))
        : [];

    public LinearAxis NameAxis(double width) => new()
    {
        Position = AxisPosition.Left,
        Minimum = -0.6,
        Maximum = Math.Max(names.Length, 1) - 0.4,
        StartPosition = 1,
        EndPosition = 0,
        MajorStep = 1,
        MinorStep = 1,
        TickStyle = TickStyle.None,
        LabelFormatter = row => PanelAxes.Plain(names.ElementAtOrDefault((int)Math.Round(row)) ?? "", width * 0.4),
    };

    public void Draw(PlotModel plot, Palette palette)
    {
        foreach ((int group, Bars bars) in groups.Index())
        {
            var series = new RectangleBarSeries { StrokeThickness = 0, FillColor = palette.Of(bars) };
            var whiskers = new LineSeries { Color = Palette.Ink, StrokeThickness = 1.2 };
            for (int i = 0; i < bars.Names.Count; i++)
            {
                int row = Array.IndexOf(names, bars.Names[i]);
                double top = row + (Thickness * (((double)group / groups.Length) - 0.5));
                double bottom = top + (Thickness / groups.Length);
                if (row >= 0 && double.IsFinite(bars.Values[i]))
                {
                    series.Items.Add(new(0, top, bars.Values[i], bottom));
                }

                if (row >= 0 && bars.Intervals?[i] is var (low, high) && double.IsFinite(high - low))
                {
                    whiskers.Points.AddRange([new(low, (top + bottom) / 2), new(high, (top + bottom) / 2), DataPoint.Undefined]);
                }
            }

            plot.Series.Add(series);
            plot.Series.Add(whiskers);
        }
    }

    private static IEnumerable<string> InOrder(Bars bars) => bars.Ranked
        ? bars.Names.Zip(bars.Values).OrderByDescending(bar => Math.Round(Math.Abs(bar.Second), 12)).Select(bar => bar.First)
        : bars.Names;
}
