using EpiDsl.Numerics;

namespace EpiDsl.Analysis;

/// <summary>
/// f(x) = 0 on some of the states, with the rest held. Each conserved total makes one equation redundant, and takes its place.
/// </summary>
/// <param name="field">The rates.</param>
/// <param name="conservation">The states to solve for, and what they conserve.</param>
/// <param name="reference">A state that has the wanted totals.</param>
internal sealed class SteadyEquations(VectorField field, Conservation conservation, double[] reference)
{
    private readonly double[] referencePart = reference.At(conservation.States);

    public VectorField Field { get; } = field;

    public Conservation Conservation => conservation;

    public int[] States => conservation.States;

    /// <summary>Whether each residual is negligible beside the terms that it is made of, which the Jacobian tells.</summary>
    public static bool IsNegligible(double[] residual, SquareMatrix jacobian, double[] unknowns, double tolerance)
    {
        for (int i = 0; i < unknowns.Length; i++)
        {
            double terms = 0;
            for (int j = 0; j < unknowns.Length; j++)
            {
                terms += unknowns[j] == 0 ? 0 : Math.Abs(jacobian[i, j] * unknowns[j]);
            }

            if (!(Math.Abs(residual[i]) <= tolerance * terms))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether every state stands still, also those whose equations gave way to a total.</summary>
    public bool IsAtRest(double[] x) => IsNegligible(Field.Rates(x).At(States), Field.Jacobian(x, States), x.At(States), 1e-7);

    public double[] Residual(double[] x)
    {
        double[] residual = Field.Rates(x).At(States), offset = x.At(States);
        Vectors.AddScaled(offset, offset, -1, referencePart);
        foreach ((int key, double[] weights) in conservation.Laws)
        {
            residual[key] = Vectors.Dot(weights, offset);
        }

        return residual;
    }

    /// <summary>The derivative of <see cref="Residual"/>.</summary>
    public SquareMatrix Linearise(double[] x)
    {
        SquareMatrix matrix = Field.Jacobian(x, States);
        foreach ((int key, double[] weights) in conservation.Laws)
        {
            weights.CopyTo(matrix.Row(key));
        }

        return matrix;
    }

    /// <summary>Whether a row is a conserved total, not a rate.</summary>
    public bool IsTotal(int row) => conservation.Laws.Exists(law => law.Key == row);

    /// <summary>The size of each unknown, never 0.</summary>
    public double[] Magnitudes(double[] x)
    {
        double[] magnitudes = x.At(States);
        double floor = Math.Max(1e-14 * Vectors.MaxNorm(magnitudes), 1e-100);
        foreach (ref double magnitude in magnitudes.AsSpan())
        {
            magnitude = Math.Max(magnitude, floor);
        }

        return magnitudes;
    }
}
