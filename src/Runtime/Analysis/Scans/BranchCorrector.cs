using EpiDsl.Numerics;

namespace EpiDsl.Analysis;

/// <summary>
/// Newton's method for an equilibrium in which one coordinate is held and the scanned value is free in its place, so that a fold is
/// a point like any other (local parametrisation; Rheinboldt 1980).
/// </summary>
internal sealed class BranchCorrector(ScannedModel model, ScanAxis axis)
{
    private const int MostIterations = 12;

    /// <summary>The point of the branch near a guess, with the tangent that is 1 in the held coordinate; or null.</summary>
    public CurvePoint? Correct(double[] guess, int held)
    {
        double[] z = [.. guess];
        double previous = double.PositiveInfinity;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            if (Linearise(z, held) is not var (unknowns, system, step, heldColumn))
            {
                return null;
            }

            system.Solve(step);
            double change = Advance(z, unknowns, step);
            if (change < 1e-9 || (change < 1e-6 && change > 0.5 * previous))
            {
                system.Solve(heldColumn);
                double[] tangent = new double[z.Length];
                tangent[held] = 1;
                foreach ((int i, int unknown) in unknowns.Index())
                {
                    tangent[unknown] = -heldColumn[i];
                }

                return Array.Exists(unknowns, i => i < z.Length - 1 && z[i] < 0) ? null : new(z, tangent, held);
            }

            previous = change;
        }

        return null;
    }

    private double SizeOf(double value) => Math.Max(Math.Abs(value), 1e-5 * axis.Width);

    private (int[] Unknowns, LinearSystem System, double[] Residual, double[] HeldColumn)? Linearise(double[] z, int held)
    {
        double[] x = z[..^1];
        double value = z[^1], δ = (value < axis.Low + (axis.Width / 2) ? 1e-7 : -1e-7) * SizeOf(value);
        if (model.Equations(value) is not { } equations || model.Equations(value + δ) is not { } nearby
            || !nearby.States.SequenceEqual(equations.States))
        {
            return null;
        }

        // This slope only steers the iteration, so a difference is good enough.
        double[] residual = equations.Residual(x), byValue = [.. nearby.Residual(x).Zip(residual, (moved, here) => (moved - here) / δ)];
        double[] magnitudes = equations.Magnitudes(x), heldColumn = byValue;
        int[] unknowns = [.. equations.States];
        SquareMatrix matrix = equations.Linearise(x);
        if (Array.IndexOf(unknowns, held) is >= 0 and var column)
        {
            (heldColumn, unknowns[column], magnitudes[column]) = (matrix.Column(column), x.Length, SizeOf(value));
            for (int i = 0; i < byValue.Length; i++)
            {
                matrix[i, column] = byValue[i];
            }
        }

        return matrix.Factor(magnitudes) is { } system ? (unknowns, system, residual, heldColumn) : null;
    }

    private double Advance(double[] z, int[] unknowns, double[] step)
    {
        double noise = 1e-20 * Vectors.MaxNorm(z.AsSpan(..^1)), change = 0;
        foreach ((int i, int unknown) in unknowns.Index())
        {
            bool isValue = unknown == z.Length - 1;
            double size = isValue ? SizeOf(z[unknown]) : Math.Abs(z[unknown]) + (1e9 * noise), wanted = z[unknown] - step[i];
            z[unknown] = !isValue && Math.Abs(wanted) <= (1e-12 * Math.Abs(z[unknown])) + noise ? 0 : wanted;
            change = step[i] == 0 ? change : Math.Max(change, Math.Abs(step[i]) / size);
        }

        return change;
    }
}
