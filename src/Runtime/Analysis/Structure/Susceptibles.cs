using EpiDsl.Numerics;

namespace EpiDsl.Analysis;

/// <summary>
/// Which compartments are susceptible, and from which of them the members of each other compartment came. This is what lets a closed
/// population be made wholly susceptible again, group by group and species by species.
/// </summary>
internal sealed class Susceptibles
{
    private readonly Layout compartments;
    private readonly double[] sizes;
    private readonly int[] cleared;
    private readonly int[][] origins;

    public Susceptibles(VectorField field, double[][] probes, int[] infected, int[] counters)
    {
        (compartments, sizes) = (field.Compartments, field.Units.Sizes);
        var movements = new Movements(field, probes, infected, counters);
        (int[] sources, int[][] moves) = (movements.Sources, movements.Targets);
        States = NeverInfected(field.Compartments, sources, moves);
        origins = NearestOrigins(States, moves);

        // Where the susceptible are only implied, as in N − I − R, emptying what the infected move into restores them.
        bool areImplied = sources is [] && Vectors.MaxNorm(field.Infections(probes[0])) > 0;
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

    /// <summary>Whether a state is of a group that has no members at all.</summary>
    public bool IsVacant(double[] x, int state) =>
        origins[state].Length > 0
            && Enumerable.Range(0, x.Length).All(other => x[other] == 0 || !origins[other].Intersect(origins[state]).Any());

    private void Move(ReadOnlySpan<double> x, int from, int[] to, double amount, Span<double> result)
    {
        double total = 0;
        foreach (int state in to)
        {
            total += x[state];
        }

        result[from] -= amount;
        foreach (int state in to)
        {
            result[state] += amount * sizes[from] / sizes[state] * (total > 0 ? x[state] / total : state == to[0] ? 1 : 0);
        }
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
