namespace EpiDsl.Common;

/// <summary>Finds what a mistyped name was meant to be. Compiled into both the generator and the runtime.</summary>
internal static class Spelling
{
    private const int LongestComparedName = 64;

    /// <summary>The candidate within a slip or two of <paramref name="typed"/>, if there is one.</summary>
    public static string? Nearest(string typed, IEnumerable<string> candidates)
    {
        string? best = null;
        int bestDistance = Math.Min(2, (typed.Length + 1) / 3) + 1;
        foreach (string candidate in candidates)
        {
            if (candidate != typed && typed.Length <= LongestComparedName && Math.Abs(candidate.Length - typed.Length) < bestDistance)
            {
                int distance = Distance(typed.ToUpperInvariant(), candidate.ToUpperInvariant());
                if (distance < bestDistance)
                {
                    (best, bestDistance) = (candidate, distance);
                }
            }
        }

        return best;
    }

    /// <summary>" Did you mean 'x'?", or nothing.</summary>
    public static string Suggest(string typed, IEnumerable<string> candidates) =>
        Nearest(typed, candidates) is { } nearest ? $" Did you mean '{nearest}'?" : "";

    /// <summary>Insertions, deletions, replacements and swaps of neighbours (optimal string alignment).</summary>
    private static int Distance(string a, string b)
    {
        int[] older = new int[b.Length + 1];
        int[] previous = new int[b.Length + 1];
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 1; i <= a.Length; i++)
        {
            (older, previous, row) = (previous, row, older);
            row[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                row[j] = Math.Min(Math.Min(row[j - 1], previous[j]) + 1, previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    row[j] = Math.Min(row[j], older[j - 2] + 1);
                }
            }
        }

        return row[b.Length];
    }
}
