using EpiDsl.Numerics;
using EpiDsl.Solving;

namespace EpiDsl.Analysis;

/// <summary>
/// Finds the steady state that the dynamics lead to, by linearly implicit Euler steps that grow until they are Newton's (pseudo-transient
/// continuation; Kelley and Keyes 1998). Unlike Newton's method, it is not drawn to the extinction of a growing population.
/// </summary>
internal static class Relaxation
{
    private const int MostSteps = 400;
    private const int ErrorOrder = 2;

    /// <summary>The steady state, or null if there is none in reach. Counters gather what flows into them on the way.</summary>
    public static double[]? Settle(SteadyEquations equations, double[] start, int[] counters, CancellationToken cancellationToken = default)
    {
        double[] x = [.. start], peaks = [.. start];
        SquareMatrix jacobian = equations.Linearise(x);
        double fastest = Enumerable.Range(0, jacobian.Size).Select(i => Math.Abs(jacobian[i, i])).DefaultIfEmpty().Max();
        double h = 0.1 / Math.Max(fastest, 1e-6 / equations.Field.Units.Time);
        var control = new StepControl(ErrorOrder);
        for (int attempt = 0; attempt < MostSteps && jacobian.IsFinite; attempt++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (SteadyEquations.IsNegligible(equations.Residual(x), jacobian, x.At(equations.States), 1e-11))
            {
                x = x.With(Array.FindAll(equations.States, i => x[i] < 1e-100 * Vectors.MaxNorm(x)), 0);
                return Newton.Solve(equations, x) is { } root && root.IsNear(x, equations.States, 1e-3) ? root : x;
            }

            (double[] next, double error) = Step(equations, x, jacobian, h);
            if (error <= 1)
            {
                Empty(equations.States, x, next, peaks);
                double[] rates = equations.Field.Rates(next);
                Array.ForEach(counters, counter => next[counter] += h * rates[counter]);
                jacobian = equations.Linearise(x = next);
            }

            h = error <= 1 ? control.AfterAccepting(h, error) : control.AfterRejecting(h, error);
        }

        return null;
    }

    /// <summary>The next state, and how far from linear the rates were across the step: above 1 is too far.</summary>
    private static (double[] Next, double Error) Step(SteadyEquations equations, double[] x, SquareMatrix jacobian, double h)
    {
        int[] states = equations.States;
        double[] inertia = [.. states.Select((_, i) => equations.IsTotal(i) ? 0 : 1 / h)], step = equations.Residual(x), next = [.. x];
        SquareMatrix matrix = jacobian.Copy();
        for (int i = 0; i < states.Length; i++)
        {
            matrix[i, i] -= inertia[i];
        }

        if (matrix.Factor(equations.Magnitudes(x)) is not { } system)
        {
            return (x, double.PositiveInfinity);
        }

        system.Solve(step);
        double largest = Vectors.MaxNorm(x.At(states)), error = 0;
        for (int i = 0; i < states.Length; i++)
        {
            double value = x[states[i]] - step[i];
            next[states[i]] = value >= -(1e-9 * x[states[i]]) - (1e-18 * largest) ? Math.Max(value, 0) : double.NaN;
        }

        double[] defect = equations.Residual(next);
        for (int i = 0; i < states.Length; i++)
        {
            defect[i] += inertia[i] * step[i];
        }

        system.Solve(defect);
        for (int i = 0; i < states.Length; i++)
        {
            error = Math.Max(error, Math.Abs(defect[i]) / ((0.3 * Math.Max(x[states[i]], next[states[i]])) + (1e-9 * largest) + 1e-200));
        }

        return (next, error);
    }

    /// <summary>Ends the decay of states that have all but emptied, which would otherwise go on for ever.</summary>
    private static void Empty(int[] states, double[] before, double[] x, double[] peaks)
    {
        foreach (int i in states)
        {
            (x[i], peaks[i]) = x[i] < before[i] && x[i] < 1e-14 * peaks[i] ? (0, 0) : (x[i], Math.Max(peaks[i], x[i]));
        }
    }
}
