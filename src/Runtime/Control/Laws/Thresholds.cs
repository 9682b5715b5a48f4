using EpiDsl.CompilerServices;

namespace EpiDsl.Control;

/// <summary>
/// Finds where an <c>if</c> on the state makes the Hamiltonian jump along a solution. The costates should jump there too, by what
/// moving that moment is worth. No solver gives them that jump, so what it takes for an optimum is none.
/// </summary>
internal static class Thresholds
{
    /// <summary>Null if there is no jump that matters.</summary>
    public static SolverException? Crossed(ControlProblem problem, ControlSolution solution)
    {
        (Kernels kernels, double[] mesh) = (problem.Kernels, solution.Mesh);
        if (!kernels.Info.Has(ModelTraits.StateConditions))
        {
            return null;
        }

        // What is lost is about the square of the costates' relative error.
        double least = Math.Sqrt(problem.Tolerance) * Math.Abs(solution.Objective) / mesh[^1];
        double[] x = new double[kernels.StateCount], λ = new double[x.Length], u = new double[kernels.ControlCount];
        foreach ((double start, double end) in mesh.Zip(mesh.Skip(1)))
        {
            solution.Controls((start + end) / 2, u);
            solution.Costates.At((start + end) / 2, λ);
            if (SharpestChange(Hamiltonian, double.Lerp(start, end, 1e-9), double.Lerp(end, start, 1e-9)) is var (t, jump) && jump > least)
            {
                return new(
                    Invariant($"A rate or a cost jumps at t = {t:G6}, where the state meets the threshold of an if(...). ")
                    + "The solver cannot tell what moving that moment is worth, so these controls may be far from optimal. "
                    + "Write the switch smoothly, such as (1 + tanh((I - limit)/width))/2 for if(I > limit, 1, 0), "
                    + "or declare the threshold as a Constraint.",
                    t);
            }
        }

        return null;

        double Hamiltonian(double t)
        {
            solution.States.At(t, x);
            return kernels.Hamiltonian(t, x, u, λ);
        }
    }

    /// <summary>Closes in on the third of an interval whose change is least like those of the other two.</summary>
    private static (double Time, double Change) SharpestChange(Func<double, double> function, double start, double end)
    {
        for (int round = 0; round < 16; round++)
        {
            double left = double.Lerp(start, end, 1.0 / 3), right = double.Lerp(start, end, 2.0 / 3);
            (double atLeft, double atRight) = (function(left), function(right));
            (double a, double b, double c) = (atLeft - function(start), atRight - atLeft, function(end) - atRight);
            double closest = Math.Min(Math.Abs(b - c), Math.Min(Math.Abs(a - c), Math.Abs(a - b)));
            (start, end) = closest == Math.Abs(b - c) ? (start, left) : closest == Math.Abs(a - c) ? (left, right) : (right, end);
        }

        return (start, Math.Abs(function(end) - function(start)));
    }
}
