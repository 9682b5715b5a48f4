using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Answers;

/// <summary>An optimal control, or a policy, in a few lines.</summary>
internal static class ControlSummary
{
    private const int MostArcs = 5;

    public static void Write(Summary summary, Model model, Optimization best)
    {
        string what = best.Converged ? "optimal control" : "NOT CONVERGED; the best iterate";
        string iterations = Format.Count(best.Sweeps, best.Method.EndsWith("sweep", StringComparison.Ordinal) ? "sweep" : "iteration");
        summary.Heading($"{best.Info.Title}: {what} to {Format.Time(best.Horizon, best.Info)}").Line("").Facts(
            ("objective", Format.Number(best.Objective, 7)),
            ("without control", Against(best.Objective, best.BaselineObjective)),
            ("method", $"{best.Method}, {iterations}, {best.Scheme} on {Format.Count(best.Steps, "step")}"),
            ("residual", Format.Number(best.Residual, 2)),
            ("estimated error", double.IsNaN(best.ErrorEstimate) ? null : Format.Number(best.ErrorEstimate, 2)));
        if (best.Converged)
        {
            summary.Line("").Table(Controls(model, best)).Line("").Table(Ends(best.Info, best.StateAt(best.Horizon), best.Baseline));
        }

        WriteConstraints(summary, best.Constraints);
    }

    public static void Write(Summary summary, PolicyEvaluation own, PolicyEvaluation? baseline)
    {
        ModelInfo info = own.Run.Info;
        summary.Heading($"{info.Title}: your policy to {Format.Time(own.Run.End, info)}").Line("").Facts([
            ("objective", Format.Number(own.Objective, 7)),
            ("without control", Against(own.Objective, baseline?.Objective ?? double.NaN)),
            ("control cost", own.ControlCost),
            .. Averted(own.Run, baseline?.Run)]);
        WriteConstraints(summary.Line("").Table(Ends(info, own.Run.FinalState, baseline?.Run)), own.Constraints);
    }

    /// <summary>A row a control: its range, and when it stands where.</summary>
    public static Table Controls(Model model, Optimization best)
    {
        double[][] rows = [.. best.Times.Select(best.ControlsAt)];
        ILookup<string, ControlArc> arcs = best.Arcs.ToLookup(arc => arc.Control);
        IEnumerable<object?[]> constants = best.Constants.Select(constant =>
            (object?[])[constant.Key, Format.Rounded(constant.Value, 6), Format.Rounded(constant.Value, 6), "constant"]);
        return new(["control", "least", "most", "course"], best.Info.Controls.Names.Select(Row).Concat(constants));

        object?[] Row(string name, int i)
        {
            (double least, double most) = (rows.Min(u => u[i]), rows.Max(u => u[i]));
            string course = least == most ? "constant" : Course([.. arcs[name]], model.LowerBounds[i], model.UpperBounds[i], best.Info);
            return [name, Format.Rounded(least, 4), Format.Rounded(most, 4), course];
        }
    }

    public static Table Constraints(IReadOnlyList<ConstraintOutcome> constraints)
    {
        int columns = constraints.Any(constraint => constraint.Multiplier is not null) ? 4 : 3;
        return new(
            ((string[])["constraint", "value", "limit", "multiplier"])[..columns],
            constraints.Select(c => ((object?[])[c.Name, c.Value, c.Limit, c.Multiplier])[..columns]));
    }

    private static IEnumerable<(string, object?)> Averted(Simulation run, Simulation? baseline) =>
        from pair in baseline?.Outbreaks.Zip(run.Outbreaks) ?? []
        where pair.First.Infections != 0
        select ($"infections averted{Wording.Among(run.Info, pair.First.Population)}",
            (object?)(pair.First.Infections - pair.Second.Infections));

    private static void WriteConstraints(Summary summary, IReadOnlyList<ConstraintOutcome> constraints)
    {
        if (constraints.Count > 0)
        {
            summary.Line("").Table(Constraints(constraints));
        }
    }

    /// <summary>Such as "0 until day 14.18, 0.5 until 34.18, then 0".</summary>
    private static string Course(ControlArc[] arcs, double lower, double upper, ModelInfo info)
    {
        IEnumerable<string> first = arcs.SkipLast(1).Take(MostArcs).Select((arc, k) =>
            $"{Level(arc)} until {(k == 0 ? Format.Time(arc.To, info) : Format.Number(arc.To, 4))}");
        return arcs switch
        {
            [] or [_] => "varies",
            { Length: > MostArcs + 1 } => $"{string.Join(", ", first)}, and {arcs.Length - 1 - MostArcs} more switch(es)",
            _ => $"{string.Join(", ", first)}, then {Level(arcs[^1])}",
        };

        string Level(ControlArc arc) => arc.Kind switch
        {
            ArcKind.Lower or ArcKind.Upper => Format.Number(arc.Kind == ArcKind.Lower ? lower : upper, 4),
            ArcKind.Singular => "singular",
            _ => "varies",
        };
    }

    private static string? Against(double objective, double baseline) =>
        double.IsNaN(baseline) ? null
        : objective * baseline <= 0 || Math.Abs(objective / baseline - 1) < 1e-6 ? Format.Number(baseline, 7)
        : $"{Format.Number(baseline, 7)} (control makes it {Format.Percent(Math.Abs((objective / baseline) - 1))} "
            + $"{(objective < baseline ? "lower" : "higher")})";

    /// <summary>Groups are added up.</summary>
    private static Table Ends(ModelInfo info, double[] final, Simulation? baseline) => new(
        ["compartment", "at the end", "without control"],
        info.Compartments.Select(c => (object?[])
        [
            c.Name + (c.Count > 1 ? " (all groups)" : ""),
            final.Skip(c.Offset).Take(c.Count).Sum(),
            baseline?.ValueAt(c.Name, baseline.End),
        ]));
}
