using System.Numerics;
using System.Runtime.CompilerServices;

namespace EpiDsl.Control.Sweeps;

/// <summary>States or costates along a mesh: for each step, the vector at its first node and then those of its stages.</summary>
internal sealed class StageValues(MeshNode[] mesh, int stages, int width)
{
    /// <summary>With room to read a whole hardware vector at any entry.</summary>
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
        if (share is 0 or 1)
        {
            Node(step + (int)share).CopyTo(result);
            return;
        }

        for (int j = 0; j < width; j += Vector<double>.Count)
        {
            Vector<double> sum = default;
            for (int i = 0, at = (step * (stages + 1) * width) + j; i < cubics.Length; i++, at += width)
            {
                sum = Vector.MultiplyAddEstimate(new(cubics[i].At(share)), new(Values, at), sum);
            }

            Lanes.Store(sum, result[j..]);
        }
    }

    /// <summary>The largest magnitude of each entry over the nodes, but at least a share of the largest of all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scales(double floor, Span<double> scales)
    {
        for (int j = 0; j < width; j += Vector<double>.Count)
        {
            Vector<double> scale = default;
            for (int at = j, node = 0; node < mesh.Length; node++, at += (stages + 1) * width)
            {
                scale = Vector.MaxNative(scale, Vector.Abs(new Vector<double>(Values, at)));
            }

            Lanes.Store(scale, scales[j..]);
        }

        double least = 1e-300;
        foreach (double scale in scales)
        {
            least = double.MaxNative(least, floor * scale);
        }

        foreach (ref double scale in scales)
        {
            scale = double.MaxNative(scale, least);
        }
    }

    /// <summary>For each entry, the largest magnitude of a weighted sum of a step's vectors, its first node being slot 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Largest(ReadOnlySpan<(int Slot, double Weight)> terms, Span<double> result)
    {
        for (int j = 0; j < width; j += Vector<double>.Count)
        {
            Vector<double> largest = default;
            for (int step = 0; step < mesh.Length - 1; step++)
            {
                Vector<double> sum = default;
                foreach ((int slot, double weight) in terms)
                {
                    sum += weight * new Vector<double>(Values, (((step * (stages + 1)) + slot) * width) + j);
                }

                largest = mesh[step + 1].Pulse < 0 ? Vector.MaxNative(largest, Vector.Abs(sum)) : largest;
            }

            Lanes.Store(largest, result[j..]);
        }
    }
}
