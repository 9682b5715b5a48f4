using EpiDsl.Numerics;

namespace EpiDsl.Analysis;

/// <summary>Newton's method for a steady state that is not negative. Each state is judged against its own size.</summary>
internal static class Newton
{
    private const int MostIterations = 60;

    /// <summary>The root, or null.</summary>
    /// <param name="equations">What to solve.</param>
    /// <param name="start">The first guess, which is left as it is.</param>
    /// <param name="present">
    /// Sets of infected states that must not all vanish. Their equations are divided by their sum, which removes the root at 0.
    /// </param>
    public static double[]? Solve(SteadyEquations equations, double[] start, params ReadOnlySpan<int[]> present)
    {
        double[] x = [.. start];
        double previous = double.PositiveInfinity;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double[] step = equations.Residual(x);
            if (Vectors.MaxNorm(step) == 0)
            {
                return x;
            }

            SquareMatrix matrix = equations.Linearise(x);
            foreach (int[] states in present)
            {
                Deflate(equations, states, x.SumAt(states), step, matrix);
            }

            if (matrix.Factor(equations.Magnitudes(x)) is not { } system)
            {
                return null;
            }

            system.Solve(step);
            double change = Advance(x, equations.States, step);

            // Near a fold or a threshold, rounding stops the steps from shrinking any further.
            if (change < 1e-9 || (change < 1e-6 && change > 0.9 * previous))
            {
                return x;
            }

            if (!double.IsFinite(previous = change))
            {
                return null;
            }
        }

        return null;
    }

    private static void Deflate(SteadyEquations equations, int[] states, double sum, double[] residual, SquareMatrix matrix)
    {
        int[] positions = Array.ConvertAll(states, state => Array.BinarySearch(equations.States, state));
        foreach (int i in Array.FindAll(positions, row => !equations.IsTotal(row)))
        {
            foreach (int j in positions)
            {
                matrix[i, j] -= residual[i] / sum;
            }
        }
    }

    /// <summary>Subtracts the step, cutting short each component that would turn negative or leap. Returns its relative size.</summary>
    private static double Advance(double[] x, int[] states, double[] step)
    {
        double largest = Vectors.MaxNorm(x.At(states)), noise = (1e-21 * largest) + 1e-200, change = 0;
        for (int i = 0; i < states.Length; i++)
        {
            double old = x[states[i]], wanted = old - step[i];
            bool vanishes = Math.Abs(wanted) <= (1e-10 * old) + noise;
            x[states[i]] = vanishes ? 0 : Math.Min(Math.Max(wanted, 0.05 * old), (100 * largest) + 1);
            change = Math.Abs(step[i]) <= noise ? change : Math.Max(change, Math.Abs(step[i]) / (Math.Abs(old) + noise));
        }

        return change;
    }
}
