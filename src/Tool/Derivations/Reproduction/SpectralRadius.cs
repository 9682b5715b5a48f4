using EpiDsl.Generator.Algebra;

namespace EpiDsl.Tool.Derivations;

/// <summary>The greatest eigenvalue of a non-negative matrix of formulas, where its structure gives a closed form.</summary>
internal sealed class SpectralRadius(Formula[][] k, Func<Symbol, double> value, Shortener shortener)
{
    /// <summary>The entries away from the present values, where nothing is equal or 0 by chance.</summary>
    private readonly double[][] generic = Generic(k, value);

    /// <summary>The radius, and its square if it is a root, of each part that keeps itself going; null if any has no formula.</summary>
    public (int Member, Formula Radius, Formula? Square)[]? Parts()
    {
        bool[][] reaches = Closure([.. k.Select(row => row.Select(entry => !entry.IsZero).ToArray())]);
        (int Member, (Formula Radius, Formula? Square)? Found)[] parts =
        [
            .. Enumerable.Range(0, k.Length)
                .Select(i => Enumerable.Range(0, k.Length).Where(j => reaches[i][j] && reaches[j][i]).ToArray())
                .Where(part => part is not [])
                .DistinctBy(part => part[0])
                .Select(part => (part[0], Irreducible(part))),
        ];
        return parts.Any(part => part.Found is null)
            ? null
            : [.. parts.Select(part => (part.Member, part.Found!.Value.Radius, part.Found.Value.Square))];
    }

    private static double[][] Generic(Formula[][] k, Func<Symbol, double> value)
    {
        (Random random, Dictionary<string, double> moved) = (new(1), []);
        return [.. k.Select(row => row.Select(entry => entry.Evaluate(Moved)).ToArray())];

        double Moved(Symbol symbol) => moved.TryGetValue(symbol.Key, out double known)
            ? known
            : moved[symbol.Key] = (value(symbol) is not 0 and var present ? present : 0.1) * (0.8 + (0.15 * random.NextDouble()));
    }

    /// <summary>Turns direct links into all that can be reached.</summary>
    public static bool[][] Closure(bool[][] reaches)
    {
        for (int via = 0; via < reaches.Length; via++)
        {
            foreach (bool[] row in reaches.Where(row => row[via]))
            {
                reaches[via].Zip(row, (onward, direct) => onward || direct).ToArray().CopyTo(row, 0);
            }
        }

        return reaches;
    }

    private (Formula Radius, Formula? Square)? Irreducible(int[] part)
    {
        if (part.Length == 1 || HasRankOne(part, part))
        {
            return (shortener.Shortest(Formula.Sum(part.Select(i => k[i][i]))), null);
        }

        if (Sides(part) is var (hosts, vectors) && (HasRankOne(hosts, vectors) || HasRankOne(vectors, hosts)))
        {
            Formula square = shortener.Shortest(Formula.Sum(hosts.SelectMany(_ => vectors, (i, j) => k[i][j] * k[j][i])));
            return (Operation.Of(Function.Sqrt, square), square);
        }

        if (part is not [var p, var q])
        {
            return null;
        }

        // Two patches, or hosts and vectors with direct or vertical transmission besides.
        Formula[] entries = [k[p][p], k[p][q], k[q][p], k[q][q]];
        Term shared = Factoring.Shared([.. entries.Where(entry => !entry.IsZero).Select(entry => entry.AsTerm)]);
        (Formula a, Formula b, Formula c, Formula d) = (entries[0] / shared, entries[1] / shared, entries[2] / shared, entries[3] / shared);
        return (shared * (a + d + Operation.Of(Function.Sqrt, (a.IsZero ? d : a - d).Power(2) + (4 * b * c))) / 2, null);
    }

    /// <summary>Two sets that infect only each other.</summary>
    private (int[], int[])? Sides(int[] part)
    {
        HashSet<int> hosts = [part[0]];
        foreach (int _ in part)
        {
            hosts.UnionWith([.. Infecting(Infecting(hosts))]);
        }

        int[] vectors = Infecting(hosts);
        return hosts.Overlaps(vectors) ? null : ([.. hosts.Order()], vectors);

        int[] Infecting(IEnumerable<int> some) => Array.FindAll(part, j => some.Any(i => !k[i][j].IsZero));
    }

    private bool HasRankOne(int[] rows, int[] columns) => rows.All(i => rows.All(m => columns.All(j => columns.All(n =>
        Math.Abs((generic[i][j] * generic[m][n]) - (generic[i][n] * generic[m][j])) <= 1e-12 * Math.Abs(generic[i][j] * generic[m][n])))));
}
