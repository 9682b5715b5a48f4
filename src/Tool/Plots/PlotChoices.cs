using EpiDsl.Common;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Plots;

/// <summary>What an author chooses of a verb's figures. A choice that would change nothing is an error.</summary>
internal sealed record PlotChoices
{
    private const int WindowIntervals = 600;

    /// <summary>The names of figures.</summary>
    public IReadOnlyList<string>? Figures { get; init; }

    /// <summary>The quantities, in this order: <c>I</c>, or one group such as <c>I[child]</c>.</summary>
    public IReadOnlyList<string>? Quantities { get; init; }

    /// <summary>What goes on the horizontal axis, where there is a choice.</summary>
    public string? Across { get; init; }

    public (double From, double To)? Window { get; init; }

    public bool Logarithmic { get; init; }

    /// <summary>Whether the panels of a figure that share a horizontal axis become one.</summary>
    public bool Together { get; init; }

    public Figure[] Apply(IEnumerable<Figure> all)
    {
        Figure[] figures = [.. all.Where(figure => figure.Panels.Count > 0)];
        figures = Figures is null ? figures : [.. Figures.Distinct().Select(name => Named(figures, name))];
        figures = Across is null ? figures : Turned(figures, Across);
        figures = Quantities is null ? figures : Showing(figures, Quantities);
        figures = Window is { } window ? Within(figures, window) : figures;
        figures = Together ? Array.ConvertAll(figures, Overlay.OnOneAxes) : figures;
        return Logarithmic ? OnLogScale(figures) : figures;
    }

    private static IEnumerable<Panel> PanelsOf(Figure[] figures) => figures.SelectMany(figure => figure.Panels);

    private static Figure[] Changed(Figure[] figures, Func<Panel, Panel> change) =>
        Array.ConvertAll(figures, figure => figure with { Panels = [.. figure.Panels.Select(change)] });

    private static InputException Unknown(string flag, string name, IEnumerable<string> known) => new(
        $"{flag} names '{name}', which is not drawn here.{Spelling.Suggest(name, known)} "
        + $"The choices are {string.Join(", ", known.Where(one => one.Length > 0).Distinct().Take(30))}.");

    private static Figure Named(Figure[] figures, string name) =>
        Array.Find(figures, figure => figure.Name == name) ?? throw Unknown("--figure", name, figures.Select(figure => figure.Name));

    private static Figure[] Turned(Figure[] figures, string across)
    {
        string[] axes =
            [.. PanelsOf(figures).SelectMany(panel => (Panel?[])[panel, panel.Alternative]).OfType<Panel>().Select(p => p.X.Title)];
        return axes.Any(IsWanted)
            ? Changed(figures, panel => panel.Alternative is { } other && IsWanted(other.X.Title) ? other : panel)
            : throw Unknown("--across", across, axes);

        bool IsWanted(string title) => title == across || (title, across) is ("R0", "r0");
    }

    /// <summary>A quantity comes from the first figure that has it.</summary>
    private static Figure[] Showing(Figure[] figures, IReadOnlyList<string> names)
    {
        (Figure Home, Panel[] Panels)[] found =
        [
            .. names.Distinct().Select(name => figures
                .Select(figure => (Home: figure, Panels: figure.Panels.Select(panel => Part(panel, name)).OfType<Panel>().ToArray()))
                .FirstOrDefault(place => place.Panels is not []) is { Home: not null } place
                    ? place
                    : throw Unknown("--show", name, PanelsOf(figures).Select(panel => panel.Subject))),
        ];
        return [found[0].Home with { Panels = [.. found.SelectMany(place => place.Panels)] }];
    }

    private static Panel? Part(Panel panel, string name)
    {
        string wanted = Unspaced(name);
        if (Unspaced(panel.Subject) == wanted || panel.Subject.StartsWith(name + "[", StringComparison.Ordinal))
        {
            return panel;
        }

        Line? group = panel.Marks.OfType<Line>().FirstOrDefault(line => line.IsGroup
            && ((string[])[line.Label!, line.Label!.Split(' ')[^1]]).Any(label => Unspaced($"{panel.Subject}[{label}]") == wanted));
        return group is null ? null : panel with
        {
            Y = panel.Y with { Title = name },
            Subject = name,
            Marks = [.. panel.Marks.OfType<Rule>(), group with { Label = null, IsGroup = false }],
        };

        static string Unspaced(string text) => text.Replace(" ", "", StringComparison.Ordinal);
    }

    private static Figure[] Within(Figure[] figures, (double From, double To) window)
    {
        double[] times = [.. PanelsOf(figures).Where(panel => panel.X.IsTime).SelectMany(panel => panel.Marks)
            .SelectMany(mark => mark.Data).Select(datum => datum.X).OfType<double>()];
        if (times is [])
        {
            throw new InputException("--window chooses a stretch of time, and no figure here runs over time.");
        }

        (double from, double to) = (Math.Max(window.From, times.Min()), Math.Min(window.To, times.Max()));
        return from < to
            ? Changed(figures, panel => panel.X.IsTime
                ? panel with { X = panel.X with { Min = from, Max = to }, Marks = [.. panel.Marks.Select(mark => Cut(mark, from, to))] }
                : panel)
            : throw new InputException(
                $"--window must overlap the times drawn, from {Format.Number(times.Min())} to {Format.Number(times.Max())}.");
    }

    /// <summary>What lies outside the window is dropped, so that it no longer sets the vertical scale.</summary>
    private static Mark Cut(Mark mark, double from, double to)
    {
        switch (mark)
        {
            case Line { At: { } at, X: [var first, .., var last] } line when Math.Max(from, first) < Math.Min(to, last):
                var finer = new Trace(Math.Max(from, first), Math.Min(to, last), t => [at(t)], WindowIntervals);
                return line with { X = finer.Times, Y = finer[0] };
            case Line line:
                return line with { X = Around(line.X, line.X), Y = Around(line.X, line.Y) };
            case Band band:
                return band with { X = Around(band.X, band.X), Low = Around(band.X, band.Low), High = Around(band.X, band.High) };
            case Points points:
                return points with { Y = [.. points.X.Zip(points.Y, (x, y) => x >= from && x <= to ? y : double.NaN)] };
            default:
                return mark;
        }

        // One point beyond each end carries the curve to the edge.
        double[] Around(IReadOnlyList<double> x, IReadOnlyList<double> values) =>
            [.. values.Where((_, i) => x[Math.Min(i + 1, x.Count - 1)] > from && x[Math.Max(i - 1, 0)] < to)];
    }

    private static Figure[] OnLogScale(Figure[] figures) => PanelsOf(figures).Any(HasLogScale)
        ? Changed(figures, panel => HasLogScale(panel) ? PanelAxes.OnLogScale(panel) : panel)
        : throw new InputException("--log needs a curve with values above 0, and no figure here has one.");

    private static bool HasLogScale(Panel panel) => !panel.Marks.Any(mark => mark is Bars or HeatMap)
        && panel.Marks.Where(mark => mark is not Rule).SelectMany(mark => mark.Data).Any(datum => datum.Y is > 0.0 || datum.High > 0);
}
