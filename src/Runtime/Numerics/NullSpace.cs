namespace EpiDsl.Numerics;

/// <summary>The vectors that are orthogonal to given rows, in reduced echelon form, which keeps unrelated unknowns apart.</summary>
internal static class NullSpace
{
    /// <summary>Rows with a large remainder go first, so that a small pivot cannot spread its rounding error among them.</summary>
    private static readonly double[] Thresholds = [1e-2, 1e-5, 1e-8, 1e-12];

    /// <summary>A basis. Each vector is 1 at its own free position and 0 at those of the others.</summary>
    /// <param name="rows">Scaled so that their rounding error is that of the number 1. They are overwritten.</param>
    /// <param name="preference">For each position, a weight near 1: the larger, the less likely it is to be left free.</param>
    public static List<(int Free, double[] Vector)> Of(List<double[]> rows, double[] preference)
    {
        List<(int Position, double[] Row)> pivots = [];
        foreach (double threshold in Thresholds)
        {
            rows = rows.FindAll(row => pivots.Count < preference.Length && !TryPivot(row, threshold, preference, pivots));
        }

        List<(int, double[])> basis = [];
        foreach (int free in Enumerable.Range(0, preference.Length).Except(pivots.ConvertAll(pivot => pivot.Position)))
        {
            double[] vector = new double[preference.Length];
            vector[free] = 1;
            for (int k = pivots.Count - 1; k >= 0; k--)
            {
                double weight = -Vectors.Dot(pivots[k].Row, vector), whole = Math.Round(weight);
                vector[pivots[k].Position] = Math.Abs(weight - whole) < (whole == 0 ? 1e-11 : 1e-8) ? whole : weight;
            }

            basis.Add((free, vector));
        }

        return basis;
    }

    private static bool TryPivot(double[] row, double threshold, double[] preference, List<(int Position, double[] Row)> pivots)
    {
        foreach ((int position, double[] earlier) in pivots)
        {
            if (row[position] != 0)
            {
                Vectors.AddScaled(row, row, -row[position], earlier);
            }
        }

        int best = 0;
        for (int j = 1; j < row.Length; j++)
        {
            best = Math.Abs(row[j]) * preference[j] >= Math.Abs(row[best]) * preference[best] ? j : best;
        }

        double pivot = row[best];
        if (Math.Abs(pivot) <= threshold)
        {
            return false;
        }

        for (int j = 0; j < row.Length; j++)
        {
            row[j] /= pivot;
        }

        pivots.Add((best, row));
        return true;
    }
}
