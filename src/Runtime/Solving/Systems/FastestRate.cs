using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;

namespace EpiDsl.Solving;

/// <summary>
/// Estimates the spectral radius of ∂f/∂x along a trajectory, by power iteration that goes on from one point to the next.
/// </summary>
internal sealed class FastestRate(Kernels kernels, int laterIterations = 3)
{
    private readonly double[] vector = new double[kernels.StateCount], image = new double[kernels.StateCount];
    private int iterations = Math.Max(8, laterIterations);

    /// <summary>The direction of the last rate found; its magnitudes add up to 1, or 0 if there was none.</summary>
    public ReadOnlySpan<double> Mode => vector;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> u)
    {
        // A little of every direction is added anew, since the fastest one can move to another block of the model.
        for (int j = 0; j < vector.Length; j++)
        {
            vector[j] += 0.01 * (0.3 + (j * 37 % 64 / 64.0)) * ((j & 1) == 0 ? 1 : -1);
        }

        (double growth, double before) = (0, 0);
        Direction direction = kernels.AlongState(vector);
        for (int i = 0; i < iterations; i++)
        {
            kernels.RhsTangent(t, x, u, direction, image);
            (before, growth) = (growth, 0);
            foreach (double entry in image)
            {
                growth += Math.Abs(entry);
            }

            if (!double.IsNormal(growth))
            {
                Array.Clear(vector);
                return 0;
            }

            double inverse = 1 / growth;
            for (int j = 0; j < vector.Length; j++)
            {
                vector[j] = inverse * image[j];
            }
        }

        // The mean of two growths, because those of a complex pair alternate.
        iterations = laterIterations;
        return Math.Sqrt(growth * before);
    }
}
