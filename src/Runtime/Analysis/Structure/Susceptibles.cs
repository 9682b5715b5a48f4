namespace EpiDsl.Analysis;

/// <summary>
/// Which compartments are susceptible, and from which of them the members of each other compartment came. This is what lets a closed
/// population be made wholly susceptible again, group by group and species by species.
/// </summary>
internal sealed class Susceptibles
{
    /// <summary>A share of a population too small to take part in any flow, which still keeps 0/0 away.</summary>
    private const double Trace = 1e-30;

    private readonly int[] infected;
    private readonly int[][] origins;

    public Susceptibles(VectorField field, double[] probe, int[] infected, int[] counters)
    {
        this.infected = infected;
        double[] empty = Array.ConvertAll(probe, x => Trace * x).With(infected, 0);
        int[][] infects = Infects(field, probe, empty);
        HashSet<int> entered = [.. infects.SelectMany(targets => targets)];
        int[][] moves = [.. infects.Select((targets, from) => targets.Union(Transfers(field, probe, empty, from, entered, counters)).ToArray())];
        int[] sources = [.. Enumerable.Range(0, field.Size).Where(i => infects[i].Length > 0)];
        States = NeverInfected(field.Compartments, sources, moves);
        origins = NearestOrigins(States, moves);
    }

    /// <summary>Where those who have never been infected are.</summary>
    public int[] States { get; }

    /// <summary>The state with everyone back in the susceptible compartment that they came from.</summary>
    public double[] Restore(ReadOnlySpan<double> x)
    {
        double[] restored = x.ToArray();
        for (int state = 0; state < x.Length; state++)
        {
            if (origins[state] is [var first, ..] && first != state)
            {
                Return(x, state, x[state], restored);
            }
        }

        Array.ForEach(infected, state => restored[state] = 0);
        return restored;
    }

    /// <summary>Moves an amount from one compartment to its origins, which share it as they stand in <paramref name="x"/>.</summary>
    public void Return(ReadOnlySpan<double> x, int state, double amount, Span<double> result)
    {
        double total = 0;
        foreach (int origin in origins[state])
        {
            total += x[origin];
        }

        result[state] -= amount;
        foreach (int origin in origins[state])
        {
            result[origin] += amount * (total > 0 ? x[origin] / total : origin == origins[state][0] ? 1 : 0);
        }
    }

    /// <summary>For each uninfected state, the states into which it loses new infections when it alone meets the infected.</summary>
    private int[][] Infects(VectorField field, double[] probe, double[] empty)
    {
        double[] exposed = [.. empty];
        Array.ForEach(infected, state => exposed[state] = probe[state]);
        double[] background = field.Infections(exposed);
        return [.. Enumerable.Range(0, field.Size).Select(state => Array.BinarySearch(infected, state) >= 0 ? [] : Targets(state))];

        int[] Targets(int state)
        {
            double[] alone = exposed.With([state], probe[state]), infections = field.Infections(alone);
            int[] targets = Array.FindAll(infected, target => infections[target] > 1e6 * Math.Abs(background[target]));
            return targets.Length > 0 && field.Rates(alone)[state] != field.Rates(alone.With(infected, 0))[state] ? targets : [];
        }
    }

    /// <summary>
    /// Where the members of one compartment go when it alone is occupied. What gains more than the compartment loses is being counted
    /// or shed, not moved, so the largest gains that the loss can pay for are taken.
    /// </summary>
    private static List<int> Transfers(VectorField field, double[] probe, double[] empty, int from, HashSet<int> entered, int[] counters)
    {
        double[] alone = empty.With([from], probe[from]), gains = field.Rates(alone), infections = field.Infections(alone);
        double[] background = field.Rates(empty);
        for (int i = 0; i < gains.Length; i++)
        {
            gains[i] -= background[i] + (entered.Contains(i) ? infections[i] : 0);
        }

        List<int> targets = [];
        double loss = -gains[from], left = loss * (1 + 1e-6);
        foreach (int to in Enumerable.Range(0, gains.Length)
            .Where(to => gains[to] > 1e-9 * Math.Abs(loss))
            .OrderByDescending(to => gains[to] * (Array.BinarySearch(counters, to) >= 0 ? 1 : 1 + 1e-6)))
        {
            if (gains[to] <= left)
            {
                targets.Add(to);
                left -= gains[to];
            }
        }

        return targets;
    }

    /// <summary>Leaves out sources such as the recovered who can be infected again: they lie downstream of another, for good.</summary>
    private static int[] NeverInfected(Layout compartments, int[] sources, int[][] moves)
    {
        var reached = sources.ToDictionary(source => source, source => NearestOrigins([source], moves).Select(from => from.Length > 0).ToArray());
        return Array.FindAll(sources, source => !Array.Exists(sources, other =>
            reached[other][source] && !reached[source][other] && compartments.QuantityAt(other) != compartments.QuantityAt(source)));
    }

    /// <summary>For each state, the roots from which the fewest moves lead to it.</summary>
    private static int[][] NearestOrigins(int[] roots, int[][] moves)
    {
        int[][] origins = Array.ConvertAll(moves, _ => Array.Empty<int>());
        Array.ForEach(roots, root => origins[root] = [root]);
        for (HashSet<int> level = [.. roots]; level.Count > 0;)
        {
            HashSet<int> next = [];
            foreach (int from in level)
            {
                foreach (int to in moves[from].Where(to => origins[to].Length == 0 || next.Contains(to)))
                {
                    origins[to] = next.Add(to) ? origins[from] : [.. origins[to].Union(origins[from])];
                }
            }

            level = next;
        }

        return origins;
    }
}
