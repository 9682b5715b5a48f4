using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EpiDsl.CompilerServices;

namespace EpiDsl.Solving;

/// <summary>Shows the steps of a lone solve to the observers of lanes, as both lanes of the narrowest vector.</summary>
/// <param name="kernels">The model.</param>
/// <param name="controls">Null holds the controls at their baselines.</param>
internal sealed class StepReader(Kernels kernels, ControlFunction? controls)
{
    private readonly Readout readout = new(kernels);
    private readonly double[] x = new double[kernels.StateCount], u = kernels.Baseline.ToArray();

    /// <summary>The mask of both lanes.</summary>
    public static Vector128<double> Both => Vector128<double>.AllBitsSet;

    public Curve Over(in DenseStep step) => new(step, this);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Read(in DenseStep step, Observable[] probes, double t, Span<double> values)
    {
        step.At(t, x);
        controls?.Invoke(t, u);
        readout.Read(probes, t, x, u, values);
    }

    public readonly ref struct Curve(DenseStep dense, StepReader reader) : IStepCurve<Vector128<double>>
    {
        private readonly DenseStep step = dense;

        public void Read(Observable[] probes, Vector128<double> t, Span<Vector128<double>> values)
        {
            // The numbers fill the first half of the vectors' memory, and are spread from the last.
            Span<double> numbers = Simd.Lanes.Each(values);
            reader.Read(step, probes, t[0], numbers);
            for (int q = probes.Length - 1; q >= 0; q--)
            {
                values[q] = Vector128.Create(numbers[q]);
            }
        }
    }
}
