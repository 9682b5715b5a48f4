using EpiDsl.Numerics;

namespace EpiDsl.Analysis;

/// <summary>
/// Which compartments are susceptible, and from which of them the members of each other compartment came. This is what lets a closed
/// population be made wholly susceptible again, group by group and species by species.
/// </summary>
internal sealed class Susceptibles
{
    /// <summary>A share of a population too small to take part in any flow, which still keeps 0/0 away.</summary>
    private const double Trace = 1e-30;

    /// <summary>An infected compartment that passes on less of its loss than this is shedding, as cells shed virus.</summary>
    private const double LeastMovedShare = 0.05;

    private readonly Layout compartments;
    private readonly int[] cleared;
    private readonly int[][] origins;

    public Susceptibles(VectorField field, double[] probe, int[] infected, int[] counters)
    {
        compartments = field.Compartments;
        double[] empty = Array.ConvertAll(probe, x => Trace * x).With(infected, 0);
        int[][] infects = Infects(field, probe, empty, infected, counters);
        int[] sources = [.. Enumerable.Range(0, field.Size).Where(i => infects[i].Length > 0)];
        HashSet<int> entered = [.. sources is [] ? infected : infects.SelectMany(targets => targets)];
        int[][] moves =
            [
                .. infects.Select(
                    (targets, from) => targets.Union(Transfers(field, probe, empty, from, entered, infected, counters)).ToArray()),
            ];
        States = NeverInfected(field.Compartments, sources, moves);
        origins = NearestOrigins(States, moves);

        // Where the susceptible are only implied, as in N − I − R, emptying what the infected move into restores them.
        bool areImplied = sources is [] && Vectors.MaxNorm(field.Infections(probe)) > 0;
        int[][] downstream = NearestOrigins(infected, moves);
        cleared = areImplied ? [.. Enumerable.Range(0, field.Size).Where(state => downstream[state].Length > 0)] : infected;
    }

    /// <summary>Where those who have never been infected are.</summary>
    public int[] States { get; }

    /// <summary>
    /// The state with everyone back in the susceptible compartment that they came from. Of several, such as the unvaccinated and the
    /// vaccinated, that is the first declared that is occupied.
    /// </summary>
    public double[] Restore(ReadOnlySpan<double> x)
    {
        double[] before = x.ToArray(), restored = x.ToArray();
        for (int state = 0; state < x.Length; state++)
        {
            if (origins[state] is [var first, ..] from && first != state && x[state] != 0)
            {
                Quantity chosen = compartments.QuantityAt(from.Order().FirstOrDefault(origin => before[origin] > 0, from.Min()));
                Move(x, state, Array.FindAll(from, origin => compartments.QuantityAt(origin) == chosen), x[state], restored);
            }
        }

        return restored.With(cleared, 0);
    }

    /// <summary>Moves an amount from one compartment to its origins, which share it as they stand in <paramref name="x"/>.</summary>
    public void Return(ReadOnlySpan<double> x, int state, double amount, Span<double> result) =>
        Move(x, state, origins[state], amount, result);

    private static void Move(ReadOnlySpan<double> x, int from, int[] to, double amount, Span<double> result)
    {
        double total = 0;
        foreach (int state in to)
        {
            total += x[state];
        }

        result[from] -= amount;
        foreach (int state in to)
        {
            result[state] += amount * (total > 0 ? x[state] / total : state == to[0] ? 1 : 0);
        }
    }

    /// <summary>
    /// For each uninfected state, the states into which it loses new infections when it alone meets the infected. If no flow is declared
    /// as an infection, they are the states that gain by the meeting.
    /// </summary>
    private static int[][] Infects(VectorField field, double[] probe, double[] empty, int[] infected, int[] counters)
    {
        double[] exposed = [.. empty];
        Array.ForEach(infected, state => exposed[state] = probe[state]);
        bool areDeclared = NextGeneration.IsDeclared(field.Kernels.Info);
        double[] background = areDeclared ? field.Infections(exposed) : field.Rates(exposed);

        // A gain must stand out from what the traces yield, but may be small beside infections that need nobody, as at birth.
        double[] doubled = field.Infections([.. exposed.Select((x, i) => x == empty[i] ? 2 * x : x)]);
        double[] least =
            [.. background.Select((rate, i) => (1e-9 * Math.Abs(rate)) + (areDeclared ? 1e6 * Math.Abs(doubled[i] - rate) : 0))];
        int[] held = [.. infected.Except(counters)];
        return [.. Enumerable.Range(0, field.Size).Select(state => Array.BinarySearch(infected, state) >= 0 ? [] : Targets(state))];

        int[] Targets(int state)
        {
            double[] alone = exposed.With([state], probe[state]), gains = areDeclared ? field.Infections(alone) : field.Rates(alone);
            int[] targets = Array.FindAll(held, i => gains[i] - background[i] > least[i]);
            return targets.Length > 0 && field.Rates(alone)[state] != field.Rates(alone.With(infected, 0))[state] ? targets : [];
        }
    }

    /// <summary>
    /// Where the members of one compartment go when it alone is occupied. What gains more than the compartment loses is being counted
    /// or shed, not moved, so the largest gains that the loss can pay for are taken.
    /// </summary>
    private static List<int> Transfers(
        VectorField field, double[] probe, double[] empty, int from, HashSet<int> entered, int[] infected, int[] counters)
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

        return left > (1 - LeastMovedShare) * loss && infected.Contains(from) ? [.. targets.Except(infected)] : targets;
    }

    /// <summary>Leaves out sources such as the recovered who can be infected again: they lie downstream of another, for good.</summary>
    private static int[] NeverInfected(Layout compartments, int[] sources, int[][] moves)
    {
        var reached = sources.ToDictionary(
            source => source, source => NearestOrigins([source], moves).Select(from => from.Length > 0).ToArray());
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
