using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;
using EpiDsl.Solving;

namespace EpiDsl.Analysis;

/// <summary>x' = f(x) + D x″ on a row of cells with no flux at the ends. Its vector runs cell by cell, so its Jacobian is a band.</summary>
/// <param name="kernels">The rates in each cell.</param>
/// <param name="time">The time at which they are taken.</param>
/// <param name="background">The state that is made to stand exactly still.</param>
/// <param name="initial">The state of every cell at time 0.</param>
/// <param name="width">The width of a cell.</param>
/// <param name="end">The end time.</param>
internal sealed class ReactionDiffusion(Kernels kernels, double time, double[] background, double[] initial, double width, double end)
    : OdeSystem(initial.Length, end)
{
    private readonly int n = kernels.StateCount;
    private readonly double[] coupling = Array.ConvertAll(kernels.Diffusion.ToArray(), diffusion => diffusion / (width * width));
    private readonly double[] drift = RatesAt(kernels, time, background);

    public override Band Band => new([.. Enumerable.Range(0, Size)], Reach: n, IsExact: true);

    public override double[] InitialState() => [.. initial];

    public override string NameOf(int component) => kernels.Info.Compartments.NameAt(component % n);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Rhs(double t, ReadOnlySpan<double> x, Span<double> dx)
    {
        for (int at = 0; at < Size; at += n)
        {
            kernels.Rhs(time, x.Slice(at, n), kernels.Baseline, dx.Slice(at, n));
        }

        Diffuse(x, dx, less: drift);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Tangent(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> change, Span<double> result)
    {
        for (int at = 0; at < Size; at += n)
        {
            kernels.RhsTangent(time, x.Slice(at, n), kernels.Baseline, kernels.AlongState(change.Slice(at, n)), result.Slice(at, n));
        }

        Diffuse(change, result, less: kernels.Zeros(n));
    }

    private static double[] RatesAt(Kernels kernels, double time, double[] x)
    {
        double[] rates = new double[x.Length];
        kernels.Rhs(time, x, kernels.Baseline, rates);
        return rates;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Diffuse(ReadOnlySpan<double> x, Span<double> rates, ReadOnlySpan<double> less)
    {
        for (int at = 0; at < Size; at += n)
        {
            int left = Math.Max(at - n, 0), right = Math.Min(at + n, Size - n);
            for (int i = 0; i < n; i++)
            {
                rates[at + i] += (coupling[i] * (x[left + i] - x[at + i] + (x[right + i] - x[at + i]))) - less[i];
            }
        }
    }
}
