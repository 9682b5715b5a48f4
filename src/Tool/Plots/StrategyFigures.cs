namespace EpiDsl.Tool.Plots;

/// <summary>Combinations of controls side by side.</summary>
internal static class StrategyFigures
{
    private const int MostNamed = 16;

    /// <summary>What a comparison counts as averted, such as "infections" or "person-days of infection".</summary>
    public static string Effect(StrategyComparison comparison) => Unit(comparison)
        + (comparison.Info is { Hosts.Count: > 1, CountedHosts: [var counted] } ? $" among {counted.Name}" : "");

    /// <summary>Those of the figures below that have something to show.</summary>
    public static Figure[] All(StrategyComparison comparison) =>
        Array.FindAll([Plane(comparison), Objectives(comparison)], figure => figure.Panels.Count > 0);

    /// <summary>The cost-effectiveness plane. It has no panels if the model has no infections.</summary>
    public static Figure Plane(StrategyComparison comparison)
    {
        Strategy[] measured = [.. comparison.Strategies.Where(strategy => double.IsFinite(strategy.Averted))];
        Strategy[] frontier = Array.FindAll(measured, strategy => strategy.Dominance == Dominance.None);
        Strategy[] dominated = [.. measured.Except(frontier)];
        Points efficient = PointsOf("efficient", frontier, named: true);
        Mark[] others = dominated is [] ? [] : [PointsOf("dominated", dominated, measured.Length <= MostNamed) with { Hollow = true }];
        var panel = new Panel(
            new($"{Effect(comparison)} averted"),
            new("cost of the controls"),
            [new Line(null, efficient.X, efficient.Y), .. others, efficient]);
        return new("strategies", "What each strategy costs and averts", measured is [] ? [] : [panel])
        {
            Caption = "The slope of each piece of the line is an incremental cost-effectiveness ratio. Strategies above it are dominated.",
        };
    }

    public static Figure Objectives(StrategyComparison comparison)
    {
        Strategy[] solved = [.. comparison.Strategies.Where(strategy => strategy.Failure is null)];
        var bars = new Bars(null, [.. solved.Select(strategy => strategy.Name)], [.. solved.Select(strategy => strategy.Objective)]);
        return new("objectives", "The objective of each strategy", new Panel(new("objective"), new("strategy"), bars));
    }

    private static string Unit(StrategyComparison comparison) => (comparison.Measure, comparison.Info.TimeUnit) switch
    {
        (not EffectMeasure.InfectedTime, _) => "infections",
        (_, null or "") => "units of infected time",
        (_, string unit) => $"person-{unit.TrimEnd('s')}s of infection",
    };

    private static Points PointsOf(string label, Strategy[] strategies, bool named) =>
        new(label, [.. strategies.Select(strategy => strategy.Averted)], [.. strategies.Select(strategy => strategy.Cost)])
        {
            Notes = named ? [.. strategies.Select(strategy => strategy.Name)] : null,
        };
}
