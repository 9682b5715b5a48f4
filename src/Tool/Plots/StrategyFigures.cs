namespace EpiDsl.Tool.Plots;

/// <summary>Combinations of controls side by side.</summary>
internal static class StrategyFigures
{
    private const int MostNamed = 16;

    /// <summary>What a comparison counts as averted, such as "infections" or "person-days of infection".</summary>
    public static string Effect(StrategyComparison comparison) => comparison.Effect?.Name
        ?? Unit(comparison) + (comparison.Info is { Hosts.Count: > 1, CountedHosts: [var counted] } ? $" among {counted.Name}" : "");

    /// <summary>Those of the figures below that have something to show.</summary>
    public static Figure[] All(StrategyComparison comparison) =>
        Array.FindAll(
            [Plane(comparison), Objectives(comparison), Controls(comparison), Compartments(comparison)], figure => figure.Panels.Count > 0);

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

    /// <summary>A panel for each control, with a curve for each strategy that uses it.</summary>
    private static Figure Controls(StrategyComparison comparison)
    {
        (Strategy Strategy, Trace Trace)[] runs = Traces(comparison, best => best.ControlsAt);
        IEnumerable<Panel> panels =
            from control in comparison.Info.Controls
            from element in Enumerable.Range(0, Math.Min(control.Count, GroupLines.Most))
            let name = control.ElementName(element)
            let lines = runs.Where(run => run.Strategy.Controls.Any(used => used == name || used == control.Name))
                .Select(run => Curve(comparison, run, control.Offset + element, 1)).ToArray()
            where lines.Length > 0
            select new Panel(Axis.Time(comparison.Info), new(name), lines) { Title = control.Description };
        return new("strategy-controls", "The controls of each strategy", [.. panels]);
    }

    private static Figure Compartments(StrategyComparison comparison)
    {
        (Strategy Strategy, Trace Trace)[] runs = Traces(comparison, best => best.StateAt);
        var baseline = Trace.Of(comparison.Baseline);
        IEnumerable<Panel> panels = comparison.Info.Compartments.Select(c => new Panel(
            Axis.Time(comparison.Info),
            new(c.Name),
            [ControlFigures.Uncontrolled(baseline, c), .. runs.Select(run => Curve(comparison, run, c.Offset, c.Count))])
        {
            Title = c.Description,
        });
        return new("strategy-compartments", "The compartments under each strategy", [.. panels])
        {
            Caption = comparison.Info.Compartments.Size > comparison.Info.Compartments.Count ? "Groups are added up." : null,
        };
    }

    /// <summary>The strategy with most controls comes first, and so lies under those that nearly match it.</summary>
    private static (Strategy, Trace)[] Traces(StrategyComparison comparison, Func<Optimization, Func<double, double[]>> read) =>
    [
        .. from strategy in comparison.Strategies
           where strategy is { Failure: null, Optimization: not null }
           orderby strategy.Controls.Count descending, strategy.Name
           select (strategy, new Trace(strategy.Optimization!.Times, read(strategy.Optimization))),
    ];

    /// <summary>All controls together are the optimal control, and have its colour.</summary>
    private static Line Curve(StrategyComparison comparison, (Strategy Strategy, Trace Trace) run, int offset, int count)
    {
        Layout controls = comparison.Info.Controls;
        bool usesAll = run.Strategy.Controls.Sum(name => controls.Find(name)!.Value.Count) == controls.Size;
        return run.Trace.LineOf(run.Strategy.Name, offset, count) with { Colour = usesAll ? Palette.Controlled : null };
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
            Colour = Palette.Black,
            Notes = named ? [.. strategies.Select(strategy => strategy.Name)] : null,
        };
}
