namespace EpiDsl.Fitting;

/// <summary>Random points of the search, as a Latin hypercube.</summary>
internal static class StartingPoints
{
    public static double[][] Draw(Unknowns unknowns, int count, int seed)
    {
        var random = new Random(seed);
        double[][] points = [.. Enumerable.Range(0, count).Select(_ => new double[unknowns.Count])];
        int[] strata = [.. Enumerable.Range(0, count)];
        for (int j = 0; j < unknowns.Count; j++)
        {
            random.Shuffle(strata);
            for (int i = 0; i < count; i++)
            {
                double value = Quantile(unknowns[j], (strata[i] + random.NextDouble()) / count, evenly: random.Next(2) == 0);
                points[i][j] = Math.Clamp(unknowns[j].Coordinate(value), unknowns.Lower[j], unknowns.Upper[j]);
            }
        }

        return points;
    }

    /// <summary>Between two bounds, evenly in the value or in z. Otherwise about the guess: mostly near, and up to 1000 times off.</summary>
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
