using System.Numerics;
using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;
using EpiDsl.Solving;

namespace EpiDsl.Stochastic;

/// <summary>
/// The direct method for many groups that are loosely coupled. After a transition it renews only the rates that read what moved, and it
/// keeps them in a tree of sums (Gibson and Bruck 2000), so a transition costs about the logarithm of their number.
/// </summary>
internal sealed class SparseMethod(Walk walk, int[][] dependents)
{
    /// <summary>A rate costs about this many times more alone than among all.</summary>
    private const int CostOfOne = 4;

    private const double MostProbes = 2e8;

    private readonly double[] rates = new double[dependents.Length];
    private readonly int leaves = (int)BitOperations.RoundUpToPowerOf2((uint)dependents.Length);

    /// <summary>Node i is the sum of nodes 2i and 2i + 1. Each is added afresh, so no rounding builds up.</summary>
    private readonly double[] tree = new double[2 * BitOperations.RoundUpToPowerOf2((uint)dependents.Length)];

    /// <summary>For each transition, those whose rates it changes; null where renewing all is no slower.</summary>
    public static int[][]? Dependents(Kernels kernels, Transition[] transitions)
    {
        (int size, int outputs) = (kernels.StateCount, kernels.Info.Outputs.Size);
        if (!kernels.Info.Has(ModelTraits.Propensities) || (double)size * outputs > MostProbes || transitions.Length <= 2 * CostOfOne)
        {
            return null;
        }

        (double[] x, double[] reads, int[][] readers) = (new double[size], new double[outputs], new int[size + 1][]);
        readers[size] = [];
        for (int state = 0; state < size; state++)
        {
            x[state] = 1;
            kernels.Reads(x, reads);
            x[state] = 0;
            readers[state] = [.. Enumerable.Range(0, transitions.Length).Where(i => reads[transitions[i].Output] != 0)];
        }

        double most = transitions.Sum(move => (double)Math.Max(readers[move.From].Length, readers[move.To].Length));
        return CostOfOne * most < (double)transitions.Length * transitions.Length
            ? Array.ConvertAll(transitions, move => readers[move.From].Union(readers[move.To]).ToArray())
            : null;
    }

    /// <summary>Draws at most this many transitions, and stops at the segment's end or at an event.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(in Segment segment, int most)
    {
        RenewAll(segment.First);
        for (; most > 0; most--)
        {
            double next = double.MinNative(walk.Time + (walk.Chance.Exponential() / tree[1]), segment.End);
            if (!walk.TryWaitUntil(next, segment) || next == segment.End)
            {
                return;
            }

            int chosen = Pick(walk.Chance.Uniform() * tree[1]);
            walk.Move(chosen, 1);
            if (walk.Arrive(segment.Inside(next)))
            {
                return;
            }

            foreach (int dependent in dependents[chosen])
            {
                Renew(dependent, walk.Rate(segment.Inside(next), dependent));
            }
        }
    }

    private void RenewAll(double t)
    {
        walk.Rates(t, walk.X, rates);
        rates.CopyTo(tree, leaves);
        for (int node = leaves - 1; node > 0; node--)
        {
            tree[node] = tree[2 * node] + tree[(2 * node) + 1];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Renew(int transition, double sum)
    {
        int node = leaves + transition;
        for (bool changes = tree[node] != sum; changes && node > 0; node /= 2)
        {
            tree[node] = sum;
            sum += tree[node ^ 1];
        }
    }

    /// <summary>Rounding never leads it into a branch whose rates are all 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Pick(double level)
    {
        int node = 1;
        while (node < leaves)
        {
            double left = tree[2 * node];
            int right = level >= left & tree[(2 * node) + 1] > 0 ? 1 : 0;
            (level, node) = (level - (right * left), (2 * node) + right);
        }

        return node - leaves;
    }
}
