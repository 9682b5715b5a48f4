using EpiDsl.Numerics;

namespace EpiDsl.Analysis;

/// <summary>Some equations near one point.</summary>
/// <param name="Unknowns">The coordinates to solve for.</param>
/// <param name="Residual">How far each equation is from holding.</param>
/// <param name="Matrix">Its derivatives in the unknowns.</param>
/// <param name="Magnitudes">The size of each unknown.</param>
internal sealed record Linearised(int[] Unknowns, double[] Residual, SquareMatrix Matrix, double[] Magnitudes);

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
    public static double[]? Solve(SteadyEquations equations, double[] start, params int[][] present) =>
        Vectors.MaxNorm(equations.Residual(start)) == 0 ? [.. start] : Iterate(start, start.Length, MostIterations, x =>
        {
            var local = new Linearised(equations.States, equations.Residual(x), equations.Linearise(x), equations.Magnitudes(x));
            Array.ForEach(present, states => Deflate(equations, states, x.SumAt(states), local.Residual, local.Matrix));
            return local;
        })?.Root;

    /// <summary>The root with the last factored matrix, which is null if it is singular there; or null.</summary>
    /// <param name="start">The first guess: the states, and then any other unknown, which may have a sign.</param>
    /// <param name="states">How many states there are.</param>
    /// <param name="mostIterations">When to give up.</param>
    /// <param name="linearise">Null where the equations have no value.</param>
    public static (double[] Root, LinearSystem? Matrix)? Iterate(
        double[] start, int states, int mostIterations, Func<double[], Linearised?> linearise)
    {
        (double[] z, double previous) = ([.. start], double.PositiveInfinity);
        for (int iteration = 0; iteration < mostIterations && linearise(z) is { } local; iteration++)
        {
            if (local.Matrix.Factor(local.Magnitudes) is not { } system)
            {
                return Vectors.MaxNorm(local.Residual) == 0 ? (z, null) : null;
            }

            system.Solve(local.Residual);
            double change = Advance(z, states, local);

            // Near a fold or a threshold, rounding stops the steps from shrinking any further.
            if (change < 1e-9 || (change < 1e-6 && change > 0.9 * previous))
            {
                return (z, system);
            }

            if (!double.IsFinite(previous = change))
            {
                break;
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

    /// <summary>Subtracts the step, cutting short each state that would turn negative or leap. Returns its relative size.</summary>
    private static double Advance(double[] z, int states, Linearised solved)
    {
        double largest =
            Vectors.MaxNorm(z.At(Array.FindAll(solved.Unknowns, i => i < states))), noise = (1e-21 * largest) + 1e-200, change = 0;
        foreach ((int i, int unknown) in solved.Unknowns.Index())
        {
            double step = solved.Residual[i], old = z[unknown], wanted = old - step;
            bool isState = unknown < states, vanishes = Math.Abs(wanted) <= (1e-10 * old) + noise;
            z[unknown] = !isState ? wanted : vanishes ? 0 : Math.Min(Math.Max(wanted, 0.05 * old), (100 * largest) + 1);
            double size = isState ? Math.Abs(old) + noise : solved.Magnitudes[i];
            change = isState && Math.Abs(step) <= noise ? change : Math.Max(change, Math.Abs(step) / size);
        }

        return change;
    }
}
