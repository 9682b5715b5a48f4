using EpiDsl.CompilerServices;

namespace EpiDsl.Solving;

/// <summary>Finds, to the last bit, the times at which any of <see cref="Kernels.Switches"/> changes sign.</summary>
internal sealed class SwitchSearch(Kernels kernels, double end)
{
    private const int FirstScan = 1024;
    private const int SamplesPerTurn = 8;
    private const double Golden = 0.6180339887498949;

    private readonly double[] probe = new double[kernels.Info.SwitchCount];
    private readonly List<double> roots = [];

    /// <summary>The roots that are not, but for rounding, 0, the end, or among the ascending breaks that are already known.</summary>
    public IEnumerable<double> Find(double[] known)
    {
        if (kernels.Info.Has(ModelTraits.CurvedSwitches))
        {
            Scan(Samples(ResolvingCount(), known), locate: true);
        }
        else
        {
            Scan([0, end], locate: true);
        }

        double previous = 0;
        foreach (double root in roots.Order())
        {
            int next = ~Array.BinarySearch(known, root);
            if (next >= 0 && !Same(root, previous)
                && !Same(root, next < known.Length ? known[next] : end) && !Same(root, next > 0 ? known[next - 1] : 0))
            {
                yield return previous = root;
            }
        }
    }

    private static int Sign(double g) => g > 0 ? 1 : g < 0 ? -1 : 0;

    private bool Same(double a, double b) => Math.Abs(a - b) <= (Segment.Rounding * Math.Max(a, b)) + (1e-29 * end);

    /// <summary>How many samples show every rise and fall of every switch.</summary>
    private int ResolvingCount()
    {
        for (int count = FirstScan; count <= SamplesPerTurn * Timeline.MostEvents; count *= 4)
        {
            if (Scan(Samples(count, []), locate: false) * SamplesPerTurn <= count)
            {
                return count;
            }
        }

        throw new ModelException(
            Invariant($"A condition on time turns too often to follow up to t = {end:G6}. Shorten the run, or use the rate's average."));
    }

    /// <summary>Uneven times, so that no period can hide between them, with both sides of each known break.</summary>
    private IEnumerable<double> Samples(int count, double[] known)
    {
        yield return 0;
        for (int i = 1, next = 0; i <= count; i++)
        {
            double t = i == count ? end : end * (i + (0.5 * ((double)i * i * Golden % 1))) / count;
            for (; next < known.Length && known[next] <= t; next++)
            {
                yield return Math.BitDecrement(known[next]);
                yield return known[next];
            }

            yield return t;
        }
    }

    /// <summary>Walks through the samples. Returns the most turns that any one switch makes.</summary>
    private int Scan(IEnumerable<double> samples, bool locate)
    {
        double[] older = new double[probe.Length], old = new double[probe.Length], now = new double[probe.Length];
        int[] turns = new int[probe.Length];
        (double olderTime, double oldTime, int seen) = (0, 0, 0);
        foreach (double t in samples)
        {
            kernels.Switches(t, now);
            for (int s = 0; seen > 0 && s < now.Length; s++)
            {
                bool turned = seen > 1 && Sign(old[s] - older[s]) * Sign(now[s] - old[s]) < 0
                    && Math.Abs(now[s] - old[s]) + Math.Abs(old[s] - older[s]) > 1e-12 * Math.Abs(old[s]);
                turns[s] += turned ? 1 : 0;
                if (locate && Sign(old[s]) != Sign(now[s]))
                {
                    Bisect(s, oldTime, t);
                }
                else if (locate && turned && Math.Abs(old[s]) < Math.Abs(now[s]) && Sign(older[s]) == Sign(old[s]))
                {
                    SearchDip(s, olderTime, t);
                }
            }

            (older, old, now, olderTime, oldTime, seen) = (old, now, older, oldTime, t, seen + 1);
        }

        return turns.Max();
    }

    /// <summary>A switch that nears zero and turns away may have crossed it twice between samples: a golden-section search tells.</summary>
    private void SearchDip(int s, double from, double to)
    {
        int sign = Sign(At(s, from));
        for (double a = from, b = to; b - a > 1e-13 * to;)
        {
            double left = b - (Golden * (b - a)), right = a + (Golden * (b - a));
            double atLeft = sign * At(s, left), atRight = sign * At(s, right);
            if (atLeft < 0 || atRight < 0)
            {
                double inside = atLeft < 0 ? left : right;
                Bisect(s, from, inside);
                Bisect(s, inside, to);
                return;
            }

            (a, b) = atLeft < atRight ? (a, right) : (left, b);
        }
    }

    /// <summary>Adds the first time after <paramref name="from"/> with another sign, and the end of a stretch of zeros after it.</summary>
    private void Bisect(int s, double from, double to)
    {
        for (int pass = 0; pass < 2 && Sign(At(s, from)) is var sign && sign != Sign(At(s, to)); pass++)
        {
            (double a, double b) = Numerics.Bracketed.Boundary(t => Sign(At(s, t)) == sign, from, to, 1e-30 * end);
            roots.Add(Timeline.Tidy(sign == 0 ? a : b));
            from = b;
        }
    }

    private double At(int s, double t)
    {
        kernels.Switches(t, probe);
        return probe[s];
    }
}
