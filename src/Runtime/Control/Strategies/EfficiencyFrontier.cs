namespace EpiDsl.Control;

/// <summary>The incremental analysis of health economics: drops dominated strategies, and prices each step between the rest.</summary>
internal static class EfficiencyFrontier
{
    /// <summary>Costs or effects this close are one, since a solver's controls are good to about four digits.</summary>
    private const double Tie = 2e-4;

    /// <summary>Sets each strategy's dominance and ratio. Of strategies that tie, the first stands.</summary>
    /// <param name="strategies">The simplest first.</param>
    /// <param name="noise">An effect too small to count.</param>
    public static void Mark(IReadOnlyList<Strategy> strategies, double noise)
    {
        List<Strategy> standing = [];
        foreach (Strategy strategy in strategies)
        {
            if (!standing.Exists(other => IsAsGood(other, strategy, noise)))
            {
                standing.RemoveAll(other => IsAsGood(strategy, other, noise));
                standing.Add(strategy);
            }
        }

        foreach (Strategy strategy in strategies.Except(standing))
        {
            strategy.Dominance = Dominance.Strong;
        }

        // What is left after this is the lower convex hull, along which the ratios rise.
        List<Strategy> frontier = [];
        foreach (Strategy strategy in standing.OrderBy(strategy => strategy.Averted))
        {
            while (frontier is [.., var before, var last] && Ratio(before, last) > Ratio(last, strategy))
            {
                (last.Dominance, last.Icer) = (Dominance.Extended, null);
                frontier.RemoveAt(frontier.Count - 1);
            }

            strategy.Icer = frontier is [.., var previous] ? Ratio(previous, strategy) : null;
            frontier.Add(strategy);
        }
    }

    private static bool IsAsGood(Strategy a, Strategy b, double noise) =>
        a.Cost <= b.Cost + (Tie * Math.Abs(b.Cost)) && a.Averted >= b.Averted - noise - (Tie * Math.Abs(b.Averted));

    private static double Ratio(Strategy from, Strategy to) => (to.Cost - from.Cost) / (to.Averted - from.Averted);
}
