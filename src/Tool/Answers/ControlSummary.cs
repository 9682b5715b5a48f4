using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Answers;

/// <summary>An optimal control, or a policy, in a few lines.</summary>
internal static class ControlSummary
{
    private const int MostArcs = 5;

    public static void Write(Summary summary, Model model, Optimization best)
    {
        string what = best.Converged ? "optimal control" : "NOT CONVERGED; the best iterate";
        string iterations = Format.Count(best.Sweeps, best.Method == "direct" ? "iteration" : "sweep");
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

    public static void Write(Summary summary, StrategyComparison comparison)
    {
        summary.Heading($"{comparison.Info.Title}: strategies, from the least effective to the most").Line("")
            .Table(comparison.ToTable(), mostRows: 64).Line("")
            .Line("'cost' is what the controls add to the objective's integral.");
        if (comparison.Measure != EffectMeasure.None)
        {
            summary.Line(
                $"'averted' is out of {Format.Number(comparison.BaselineBurden)} {StrategyFigures.Effect(comparison)} without control.")
                .Line("'icer' is the extra cost of each extra one averted, over the nearest row above that is not dominated.");
        }

        if (comparison is { Measure: not EffectMeasure.None, Info.Hosts.Count: > 1 })
        {
            summary.Heading("Averted in each population").Table(AvertedBy(comparison), mostRows: 64);
        }
    }

    public static Table AvertedBy(StrategyComparison comparison) => new(
        ["strategy", .. comparison.Info.Hosts.Select(host => host.Name)],
        comparison.Strategies.Where(strategy => strategy.Failure is null).Select(strategy =>
            (object?[])[strategy.Name, .. comparison.Info.Hosts.Select(host => (object)strategy.AvertedBy[host.Name])]));

    /// <summary>A row a control: its range, and when it stands where.</summary>
    public static Table Controls(Model model, Optimization best)
    {
        double[][] rows = [.. best.Times.Select(best.ControlsAt)];
        ILookup<string, ControlSwitch> switches = best.Switches.ToLookup(change => change.Control);
        return new(["control", "least", "most", "course"], best.Info.Controls.Names.Select(Row));

        object?[] Row(string name, int i)
        {
            (double least, double most) = (rows.Min(u => u[i]), rows.Max(u => u[i]));
            string course = least == most ? "constant" : Course([.. switches[name]], model.LowerBounds[i], model.UpperBounds[i], best.Info);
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
    private static string Course(ControlSwitch[] switches, double lower, double upper, ModelInfo info)
    {
        IEnumerable<string> arcs = switches.Take(MostArcs).Select((change, k) =>
            $"{Level(change.From)} until {(k == 0 ? Format.Time(change.Time, info) : Format.Number(change.Time, 4))}");
        return switches switch
        {
            [] => "varies",
            { Length: > MostArcs } => $"{string.Join(", ", arcs)}, and {switches.Length - MostArcs} more switch(es)",
            _ => $"{string.Join(", ", arcs)}, then {Level(switches[^1].To)}",
        };

        string Level(ControlLevel level) =>
            level == ControlLevel.Between ? "varies" : Format.Number(level == ControlLevel.Lower ? lower : upper, 4);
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
