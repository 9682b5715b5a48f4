using EpiDsl.Numerics;

namespace EpiDsl.Inference;

/// <summary>
/// Where the searches start: twice at the guess; then at the random points that lie nearest to the data, apart from ground that has been
/// covered; and the last fifth around the best end so far.
/// </summary>
/// <param name="unknowns">The space of the search.</param>
/// <param name="options">The number of starts, and the seed.</param>
/// <param name="distance">How far the model at a point lies from the data.</param>
internal sealed class StartingPoints(Unknowns unknowns, FitOptions options, Func<double[], double> distance)
{
    private const int DrawsPerStart = 16;

    // A difference in z that makes a start a new one: a factor of 2.
    private const double Apart = 0.7;

    private readonly KeyedStream random = new(options.Seed);
    private readonly List<double[]> taken = [];
    private List<double[]>? drawn;

    public double[] Next(IReadOnlyList<SearchEnding> endings)
    {
        int index = taken.Count;
        taken.Add(
            index < 2 ? unknowns.Guess
            : index < options.Starts - (options.Starts / 5) || endings.Count == 0
                ? Unexplored([.. taken, .. endings.Select(ending => ending.Z)])
            : Around(endings.MaxBy(ending => ending.Score)!.Z, reach: index % 2 == 0 ? 2 : 0.1));
        return taken[^1];
    }

    private double[] Unexplored(List<double[]> covered)
    {
        drawn ??= [.. Spread(DrawsPerStart * options.Starts).OrderBy(distance)];
        bool IsNew(double[] z) => covered.TrueForAll(other => z.Zip(other).Any(pair => Math.Abs(pair.First - pair.Second) > Apart));
        double[] start = drawn.Find(IsNew) ?? drawn[0];
        drawn.Remove(start);
        return start;
    }

    private double[] Around(double[] centre, double reach) => Enumerable.Range(0, DrawsPerStart / 2)
        .Select(_ => centre.Select((z, j) => Within(j, z + random.Next(-reach, reach))).ToArray())
        .MinBy(distance)!;

    private IEnumerable<double[]> Spread(int count)
    {
        ulong[] keys = [.. unknowns.Guess.Select(_ => random.NextKey())];
        return Enumerable.Range(0, count).Select(row => keys.Select((key, j) =>
            Within(j, unknowns[j].Coordinate(Quantile(unknowns[j], LatinHypercube.At(key, row, count), evenly: random.Next() < 0.5))))
                .ToArray());
    }

    private double Within(int j, double z) => Math.Clamp(z, unknowns.Lower[j], unknowns.Upper[j]);

    /// <summary>Between two bounds, evenly in the value or in z. Else about the guess: mostly near, but up to 1000 times off.</summary>
    private static double Quantile(Unknowns.Element unknown, double share, bool evenly)
    {
        if (double.IsFinite(unknown.Max - unknown.Min))
        {
            return evenly
                ? double.Lerp(unknown.Min, unknown.Max, share)
                : unknown.Value(double.Lerp(unknown.Coordinate(unknown.Min), unknown.Coordinate(unknown.Max), share));
        }

        double side = (2 * share) - 1, factor = Math.Pow(1000, side * Math.Abs(side));
        return double.IsFinite(unknown.Min) ? unknown.Min + (Math.Max(unknown.Guess - unknown.Min, unknown.Typical) * factor)
            : double.IsFinite(unknown.Max) ? unknown.Max - (Math.Max(unknown.Max - unknown.Guess, unknown.Typical) * factor)
            : unknown.Guess + (unknown.Typical * (factor - (1 / factor)));
    }
}
