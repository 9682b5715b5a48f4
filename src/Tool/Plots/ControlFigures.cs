namespace EpiDsl.Tool.Plots;

/// <summary>An optimal control, what it does, and the evidence for it.</summary>
internal static class ControlFigures
{
    private const int MostPanels = 24;

    /// <summary>A bound further than this many spans from a control would flatten it.</summary>
    private const double FarthestBound = 5;

    /// <summary>Those of the figures below that have something to show.</summary>
    public static Figure[] All(Model model, Optimization best) => Array.FindAll(
        [Controls(model, best), Compartments(best), Constraints(best), Costates(best), Convergence(best)],
        figure => figure.Panels.Count > 0);

    public static Figure[] OfPolicy(Model model, Simulation run, Simulation? baseline) =>
    [
        Controls(model, new(run.End, t => [.. run.Info.Controls.Names.Select(name => run.ValueAt(name, t))]), "Your policy"),
        Compartments(run.Info, Trace.Of(run), baseline, "your policy"),
    ];

    public static Figure Controls(Model model, Optimization best) =>
        Controls(model, new(best.Times, best.ControlsAt), "The optimal controls");

    public static Figure Compartments(Optimization best) =>
        Compartments(best.Info, new(best.Times, best.StateAt), best.Baseline, "with control");

    public static Figure Costates(Optimization best)
    {
        var costates = new Trace(best.Times, best.CostateAt);
        IEnumerable<Panel> panels = best.Info.Compartments.Select(c =>
            new Panel(Axis.Time(best.Info), new($"costate of {c.Name}"), [.. GroupLines.Of(c, costates)]));
        Panel[] shown = [.. panels.Where(panel => panel.Marks.OfType<Line>().Any(line => line.Y.Any(value => value != 0)))];
        return new("costates", "The costates", shown)
        {
            Caption = "What one more member of a compartment would add to the cost from that time on."
                + (shown.Length < best.Info.Compartments.Count ? " Those that are 0 throughout are left out." : ""),
        };
    }

    /// <summary>It has no panels if there are no constraints.</summary>
    public static Figure Constraints(Optimization best)
    {
        IEnumerable<Panel> panels = best.Constraints.Take(MostPanels).Select(c =>
            new Panel(Axis.Time(best.Info), new("value"), new Line(null, best.Times, best[c.Name]), new Rule("limit", c.Limit))
            {
                Title = c.Name,
            });
        return new("constraints", "The constraints", [.. panels])
        {
            Caption = "An integral is shown as it adds up; it is its last value that is limited.",
        };
    }

    /// <summary>It has no panels if there was only one iteration.</summary>
    public static Figure Convergence(Optimization best)
    {
        double[] counts = [.. best.History.Select((_, i) => i + 1.0)];
        var count = new Axis(best.Method == "direct" ? "iteration" : "sweep");
        Panel[] panels =
        [
            new(count, new("objective"), new Line(null, counts, [.. best.History.Select(step => step.Objective)])),
            new(count, new("residual") { Logarithmic = true }, new Line(null, counts, [.. best.History.Select(step => step.Residual)])),
        ];
        return new("convergence", "How the solver converged", counts.Length > 1 ? panels : [])
        {
            Caption = "The residual is how far the optimality condition is from holding. It rises where the solver moves to a finer mesh.",
        };
    }

    public static Line Uncontrolled(Trace baseline, Quantity compartment) =>
        baseline.LineOf("without control", compartment.Offset, compartment.Count) with { Muted = true, Dashed = true };

    private static Figure Controls(Model model, Trace controls, string title)
    {
        Panel[] panels = [.. model.Info.Controls.Take(MostPanels).Select(OverTime)];
        return new("controls", title, panels) { Caption = "Dotted lines are the bounds." };

        Panel OverTime(Quantity control)
        {
            Line[] lines =
                [.. GroupLines.Of(control, controls).Select(line => line.IsGroup ? line : line with { Colour = Palette.Controlled })];
            (double least, double most) = (lines.Min(line => line.Y.Min()), lines.Max(line => line.Y.Max()));
            double reach = most > least ? FarthestBound * (most - least) : double.MaxValue;
            Range groups = control.Offset..(control.Offset + control.Count);
            double[] bounds = [model.LowerBounds[groups].ToArray().Min(), model.UpperBounds[groups].ToArray().Max()];
            IEnumerable<Rule> rules = bounds.Where(b => least - b <= reach && b - most <= reach).Select(b => new Rule("bound", b));
            return new(Axis.Time(model.Info), new(control.Name), [.. rules, .. lines]) { Title = control.Description };
        }
    }

    private static Figure Compartments(ModelInfo info, Trace with, Simulation? baseline, string label)
    {
        Trace? without = baseline is null ? null : Trace.Of(baseline);
        return new("controlled", "The compartments with and without control", [.. info.Compartments.Select(OverTime)])
        {
            Caption = "Each has a scale of its own." + (info.Compartments.Size > info.Compartments.Count ? " Groups are added up." : ""),
        };

        Panel OverTime(Quantity compartment)
        {
            Mark[] before = without is null ? [] : [Uncontrolled(without, compartment)];
            Line after = with.LineOf(label, compartment.Offset, compartment.Count) with { Colour = Palette.Controlled };
            return new(Axis.Time(info), new(compartment.Name), [.. before, after])
            {
                Title = compartment.Description,
            };
        }
    }
}
