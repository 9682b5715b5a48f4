using System.Numerics;
using System.Runtime.CompilerServices;

namespace EpiDsl.Control.Sweeps;

/// <summary>States or costates along a mesh: for each step, the vector at its first node and then those of its stages.</summary>
internal sealed class StageValues(MeshNode[] mesh, int stages, int width)
{
    public double[] Values { get; } = new double[((((mesh.Length - 1) * (stages + 1)) + 1) * width) + Vector<double>.Count];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Node(int node) => Values.AsSpan(node * (stages + 1) * width, width);

    /// <summary>The vectors of one step's stages, one after another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Stages(int step) => Values.AsSpan(((step * (stages + 1)) + 1) * width, stages * width);

    /// <summary>The vector of one stage, counted through all steps.</summary>
    public Span<double> Stage(int point) => Values.AsSpan((point + (point / stages) + 1) * width, width);

    /// <summary>The sum over a step's first node, stages and last node, each times its cubic's value at a share of the step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Combine(int step, Cubic[] cubics, double share, Span<double> result)
    {
        ReadOnlySpan<double> block = Values.AsSpan(step * (stages + 1) * width);
        result.Clear();
        for (int i = 0; i < cubics.Length; i++)
        {
            double weight = cubics[i].At(share);
            ReadOnlySpan<double> vector = block.Slice(i * width, result.Length);
            for (int j = 0; j < result.Length; j++)
            {
                result[j] = double.MultiplyAddEstimate(weight, vector[j], result[j]);
            }
        }
    }

    /// <summary>The largest magnitude of each entry over the nodes, but at least a share of the largest of all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scales(double floor, Span<double> scales)
    {
        double largest = double.Epsilon / floor;
        for (int j = 0; j < width; j++)
        {
            double scale = 0;
            for (int at = j, node = 0; node < mesh.Length; node++, at += (stages + 1) * width)
            {
                scale = double.MaxNative(scale, Math.Abs(Values[at]));
            }

            (scales[j], largest) = (scale, double.MaxNative(largest, scale));
        }

        foreach (ref double scale in scales)
        {
            scale = double.MaxNative(scale, floor * largest);
        }
    }

    /// <summary>The largest magnitude, over the steps, of a weighted sum of one entry at a step's first node, stages and last node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Largest(int entry, ReadOnlySpan<double> weights)
    {
        double largest = 0;
        for (int step = 0; step < mesh.Length - 1; step++)
        {
            double sum = 0;
            for (int i = 0, at = (step * (stages + 1) * width) + entry; i < weights.Length; i++, at += width)
            {
                sum = double.MultiplyAddEstimate(weights[i], Values[at], sum);
            }

            largest = mesh[step + 1].Pulse < 0 ? Math.Max(largest, Math.Abs(sum)) : largest;
        }

        return largest;
    }
}
