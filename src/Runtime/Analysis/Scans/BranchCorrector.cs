using EpiDsl.Numerics;

namespace EpiDsl.Analysis;

/// <summary>
/// Solves for an equilibrium in which one coordinate is held and the scanned value is free in its place, so that a fold is
/// a point like any other (local parametrisation; Rheinboldt 1980).
/// </summary>
internal sealed class BranchCorrector(ScannedModel model, ScanAxis axis)
{
    private const int MostIterations = 12;

    /// <summary>The point of the branch near a guess, with the tangent that is 1 in the held coordinate; or null.</summary>
    public CurvePoint? Correct(double[] guess, int held)
    {
        (int[] unknowns, double[] heldColumn) = ([], []);
        Linearised? Local(double[] z)
        {
            Linearised? local = Linearise(z, held, out heldColumn);
            unknowns = local?.Unknowns ?? [];
            return local;
        }

        if (Newton.Iterate(guess, guess.Length - 1, MostIterations, Local) is not ({ } root, { } matrix))
        {
            return null;
        }

        matrix.Solve(heldColumn);
        double[] tangent = new double[root.Length].With([held], 1);
        foreach ((int i, int unknown) in unknowns.Index())
        {
            tangent[unknown] = -heldColumn[i];
        }

        return new(root, tangent, held);
    }

    private double SizeOf(double value) => Math.Max(Math.Abs(value), 1e-5 * axis.Width);

    private Linearised? Linearise(double[] z, int held, out double[] heldColumn)
    {
        (double[] x, heldColumn) = (z[..^1], []);
        double value = z[^1], δ = (value < axis.Low + (axis.Width / 2) ? 1e-7 : -1e-7) * SizeOf(value);
        if (model.Equations(value) is not { } equations || model.Equations(value + δ) is not { } nearby
            || !nearby.States.SequenceEqual(equations.States))
        {
            return null;
        }

        // This slope only steers the iteration, so a difference is good enough.
        double[] residual = equations.Residual(x), byValue = [.. nearby.Residual(x).Zip(residual, (moved, here) => (moved - here) / δ)];
        (double[] magnitudes, heldColumn) = (equations.Magnitudes(x), byValue);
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

        return new(unknowns, residual, matrix, magnitudes);
    }
}
