using EpiDsl.Numerics;
using MathNet.Numerics.Distributions;

namespace EpiDsl.Inference;

/// <summary>
/// The No-U-Turn sampler of Hoffman and Gelman (2014), with the multinomial choice and the criterion of Betancourt, "A conceptual
/// introduction to Hamiltonian Monte Carlo" (2017). The mass is the identity, so the density should be about as wide every way.
/// </summary>
/// <param name="density">Gives the log density at a point, and writes its gradient.</param>
/// <param name="random">The chain's own stream.</param>
internal sealed class Nuts(Func<double[], double[], double> density, Random random)
{
    private const int MostDoublings = 9;

    // A trajectory whose energy has erred by this much has diverged.
    private const double Divergence = 1000;

    private (double Energy, double Acceptance, int Steps, bool Diverged) trajectory;

    /// <summary>The mean chance of acceptance along the last trajectory.</summary>
    public double Acceptance => trajectory.Acceptance / trajectory.Steps;

    public bool Diverged => trajectory.Diverged;

    public Phase At(double[] position)
    {
        double[] gradient = new double[position.Length];
        return new(position, [], gradient, density(position, gradient));
    }

    /// <summary>The next state of the chain.</summary>
    public Phase Next(Phase current, double step)
    {
        Phase start = current with { Momentum = Array.ConvertAll(current.Position, _ => Normal.Sample(random, 0, 1)) };
        trajectory = (start.Energy, 0, 0, false);
        (var tree, int heading) = (new Tree(start, start, start, start.Momentum, 0), 1);
        for (int depth = 0; depth < MostDoublings; depth++)
        {
            if (random.NextDouble() < 0.5)
            {
                (tree, heading) = (tree with { First = tree.Last, Last = tree.First }, -heading);
            }

            if (Build(tree.Last, heading * step, depth) is not { } half)
            {
                break;
            }

            // The new half is favoured, which takes the chain further.
            Phase chosen = Math.Log(random.NextDouble()) < half.LogWeight - tree.LogWeight ? half.Chosen : tree.Chosen;
            if (Join(tree, half, chosen) is not { } whole)
            {
                return chosen;
            }

            tree = whole;
        }

        return tree.Chosen;
    }

    /// <summary>Null if the whole has turned back, or either half has with its first step into the other.</summary>
    private static Tree? Join(Tree first, Tree second, Phase chosen)
    {
        double[] sum = Sum(first.Momentum, 1, second.Momentum);
        bool goesOn = Spreads(first.First, second.Last, sum)
            && Spreads(first.First, second.First, Sum(first.Momentum, 1, second.First.Momentum))
            && Spreads(first.Last, second.Last, Sum(second.Momentum, 1, first.Last.Momentum));
        return goesOn ? new(first.First, second.Last, chosen, sum, LogSum(first.LogWeight, second.LogWeight)) : null;
    }

    private static bool Spreads(Phase one, Phase other, double[] sum) =>
        Vectors.Dot(one.Momentum, sum) > 0 && Vectors.Dot(other.Momentum, sum) > 0;

    private static double LogSum(double a, double b) => Math.Max(a, b) + Math.Log(1 + Math.Exp(-Math.Abs(a - b)));

    private static double[] Sum(double[] a, double factor, double[] b)
    {
        double[] sum = new double[a.Length];
        Vectors.AddScaled(sum, a, factor, b);
        return sum;
    }

    /// <summary>2^depth leapfrog steps. Null if they turn back or diverge.</summary>
    private Tree? Build(Phase from, double step, int depth)
    {
        if (depth == 0)
        {
            return Leapfrog(from, step);
        }

        if (Build(from, step, depth - 1) is not { } first || Build(first.Last, step, depth - 1) is not { } second)
        {
            return null;
        }

        bool takesSecond = Math.Log(random.NextDouble()) < second.LogWeight - LogSum(first.LogWeight, second.LogWeight);
        return Join(first, second, takesSecond ? second.Chosen : first.Chosen);
    }

    private Tree? Leapfrog(Phase from, double step)
    {
        double[] momentum = Sum(from.Momentum, step / 2, from.Gradient);
        Phase to = At(Sum(from.Position, step, momentum)) with { Momentum = momentum };
        Vectors.AddScaled(momentum, momentum, step / 2, to.Gradient);
        double gain = trajectory.Energy - to.Energy;
        trajectory.Steps++;
        trajectory.Diverged = !(gain > -Divergence);
        trajectory.Acceptance += trajectory.Diverged ? 0 : Math.Min(1, Math.Exp(gain));
        return trajectory.Diverged ? null : new(to, to, to, momentum, gain);
    }

    /// <summary>A point of a trajectory.</summary>
    internal sealed record Phase(double[] Position, double[] Momentum, double[] Gradient, double Log)
    {
        public double Energy => (Vectors.Dot(Momentum, Momentum) / 2) - Log;
    }

    /// <summary>A stretch of a trajectory, in the order in which it was built, with the sum of its momenta.</summary>
    private sealed record Tree(Phase First, Phase Last, Phase Chosen, double[] Momentum, double LogWeight);
}
