namespace EpiDsl.Control;

/// <summary>The incremental analysis of health economics: drops dominated strategies, and prices each step between the rest.</summary>
internal static class EfficiencyFrontier
{
    /// <summary>Strategies this close in both cost and effect are one, since a solver's controls are good to about four digits.</summary>
    private const double Tie = 2e-4;

    /// <summary>Sets each strategy's dominance and ratio. Of strategies that tie, the first stands.</summary>
    /// <param name="strategies">The simplest first.</param>
    /// <param name="burden">What there is to avert, next to which an effect may be too small to count.</param>
    public static void Mark(IReadOnlyList<Strategy> strategies, double burden)
    {
        (double costNoise, double effectNoise) = (1e-8 * strategies.Max(strategy => Math.Abs(strategy.Cost)), 1e-8 * Math.Abs(burden));
        bool IsAsGood(Strategy a, Strategy b) =>
            (a.Cost <= b.Cost + costNoise && a.Averted >= b.Averted - effectNoise)
            || (Ties(a.Cost, b.Cost, costNoise) && Ties(a.Averted, b.Averted, effectNoise));

        List<Strategy> standing = [];
        foreach (Strategy strategy in strategies)
        {
            if (!standing.Exists(other => IsAsGood(other, strategy)))
            {
                standing.RemoveAll(other => IsAsGood(strategy, other));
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

    private static bool Ties(double a, double b, double noise) => Math.Abs(a - b) <= noise + (Tie * Math.Abs(b));

    private static double Ratio(Strategy from, Strategy to) => (to.Cost - from.Cost) / (to.Averted - from.Averted);
}
