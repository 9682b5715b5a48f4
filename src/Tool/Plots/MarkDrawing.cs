using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace EpiDsl.Tool.Plots;

/// <summary>Turns marks into OxyPlot's series. Bars are drawn together, by <see cref="BarChart"/>.</summary>
internal static class MarkDrawing
{
    public static void Add(PlotModel plot, Panel panel, Mark mark, OxyColor colour)
    {
        switch (mark)
        {
            case Line line:
                plot.Series.Add(Curve(panel, line, colour));
                break;
            case Points points:
                AddPoints(plot, panel, points, colour);
                break;
            case Band band:
                plot.Series.Add(Area(panel, band, colour));
                break;
            case Rule rule when (rule.Vertical ? panel.X : panel.Y).Shows(rule.Value):
                plot.Series.Add(Across(plot, rule, colour));
                break;
            case HeatMap map:
                AddHeatMap(plot, map);
                break;
        }
    }

    private static IEnumerable<DataPoint> Shown(Panel panel, IEnumerable<double> xs, IEnumerable<double> ys) =>
        xs.Zip(ys, (x, y) => panel.X.Shows(x) && panel.Y.Shows(y) ? new DataPoint(x, y) : DataPoint.Undefined);

    private static LineSeries Curve(Panel panel, Line line, OxyColor colour)
    {
        var series = new LineSeries
        {
            Color = colour,
            StrokeThickness = line.Muted ? 1.4 : 1.8,
            Dashes = line.Dashed ? [6, 3] : null,
            LineJoin = LineJoin.Round,
            MinimumSegmentLength = 0.7,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        series.Points.AddRange(line.Steps ? Shown(panel, Twice(line.X).Skip(1), Twice(line.Y)) : Shown(panel, line.X, line.Y));
        return series;

        static IEnumerable<double> Twice(IEnumerable<double> values) => values.SelectMany(value => (double[])[value, value]);
    }

    private static void AddPoints(PlotModel plot, Panel panel, Points points, OxyColor colour)
    {
        var series = new ScatterSeries
        {
            MarkerType = points.Shape,
            MarkerSize = points.X.Count > 100 ? 1.2 : 3.2,
            MarkerFill = points.Hollow ? OxyColors.White : colour,
            MarkerStroke = colour,
            MarkerStrokeThickness = 1.5,
        };
        IEnumerable<DataPoint> shown = Shown(panel, points.X, points.Y).Where(point => point.IsDefined());
        series.Points.AddRange(shown.Select(point => new ScatterPoint(point.X, point.Y)));
        plot.Series.Add(series);
    }

    private static AreaSeries Area(Panel panel, Band band, OxyColor colour)
    {
        var series = new AreaSeries { Fill = OxyColor.FromAColor(56, colour), Color = OxyColors.Transparent, MinimumSegmentLength = 0.7 };
        foreach ((DataPoint low, DataPoint high) in Shown(panel, band.X, band.Low).Zip(Shown(panel, band.X, band.High)))
        {
            if (low.IsDefined() && high.IsDefined())
            {
                series.Points.Add(low);
                series.Points2.Add(high);
            }
        }

        return series;
    }

    private static LineSeries Across(PlotModel plot, Rule rule, OxyColor colour)
    {
        OxyPlot.Axes.Axis along = plot.Axes[rule.Vertical ? 1 : 0];
        var series = new LineSeries { Color = colour, StrokeThickness = 1, Dashes = [2, 3] };
        double[] ends = [along.Minimum, along.Maximum];
        series.Points.AddRange(ends.Select(end => rule.Vertical ? new DataPoint(rule.Value, end) : new(end, rule.Value)));
        return series;
    }

    /// <summary>OxyPlot would choose levels of its own for none. Their labels are written by <see cref="Notes"/>.</summary>
    private static Series Contours(HeatMap map, double[] levels, double thickness) => levels is [] ? new LineSeries() : new ContourSeries
    {
        ColumnCoordinates = [.. map.X],
        RowCoordinates = [.. map.Y],
        Data = map.Values,
        ContourLevels = levels,
        Color = OxyColors.White,
        StrokeThickness = thickness,
        LabelStep = int.MaxValue,
        LabelBackground = OxyColors.Transparent,
        TextColor = OxyColors.Transparent,
    };

    private static void AddHeatMap(PlotModel plot, HeatMap map)
    {
        plot.Axes.Add(new LinearColorAxis
        {
            Position = AxisPosition.Right,
            Palette = OxyPalettes.Viridis(32),
            Title = map.Label is null ? null : PanelAxes.Plain(map.Label, 180),
            LabelFormatter = value => Output.Format.Number(value, 4),
            MinorTickSize = 0,
        });
        var cells = new RectangleSeries { EdgeRenderingMode = EdgeRenderingMode.PreferSpeed };
        cells.Items.AddRange(
            from i in Enumerable.Range(0, map.X.Count)
            from j in Enumerable.Range(0, map.Y.Count)
            where double.IsFinite(map.Values[i, j])
            select new RectangleItem(Edge(map.X, i), Edge(map.X, i + 1), Edge(map.Y, j), Edge(map.Y, j + 1), map.Values[i, j]));
        plot.Series.Add(cells);
        plot.Series.Add(Contours(map, [.. map.Contours.Where(level => level != map.Threshold)], thickness: 0.9));
        plot.Series.Add(Contours(map, [.. map.Contours.Where(level => level == map.Threshold)], thickness: 2.4));

        static double Edge(IReadOnlyList<double> centres, int i) =>
            (centres[Math.Max(i - 1, 0)] + centres[Math.Min(i, centres.Count - 1)]) / 2;
    }
}
