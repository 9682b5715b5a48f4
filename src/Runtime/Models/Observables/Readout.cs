using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;

namespace EpiDsl;

/// <summary>Works out <see cref="Observable"/>s, and only the parts that they need. One thread uses one instance.</summary>
internal sealed class Readout(Kernels kernels)
{
    private readonly double[] outputs = new double[kernels.Info.Outputs.Size];
    private readonly double[] running = new double[(2 * kernels.FunctionalCount) + 1];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(ReadOnlySpan<Observable> observables, double t, ReadOnlySpan<double> x, ReadOnlySpan<double> u, Span<double> values)
    {
        (bool hasOutputs, bool hasRunning, int functionals) = (false, false, kernels.FunctionalCount);
        for (int i = 0; i < observables.Length; i++)
        {
            Observable observable = observables[i];
            if (observable.Source == Source.Outputs && !hasOutputs)
            {
                kernels.Outputs(t, x, u, outputs);
                hasOutputs = true;
            }
            else if (observable.Source == Source.Running && !hasRunning)
            {
                kernels.Running(t, x, u, running.AsSpan(0, functionals));
                hasRunning = true;
            }

            if (observable.Source == Source.Running && observable.Runs[0].Offset == functionals)
            {
                kernels.Running(t, x, kernels.Baseline, running.AsSpan(functionals + 1));
                running[functionals] = running[0] - running[functionals + 1];
            }

            values[i] = observable.In(
                observable.Source switch { Source.State => x, Source.Outputs => outputs, Source.Controls => u, _ => running });
        }
    }

    /// <summary>The derivatives of compartments and outputs in a direction, with the controls at their baselines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadTangents(
        ReadOnlySpan<Observable> observables, double t, ReadOnlySpan<double> x, in Direction direction, Span<double> values)
    {
        for (int i = 0, known = 0; i < observables.Length; i++)
        {
            if (observables[i].Source == Source.Outputs && known++ == 0)
            {
                kernels.OutputsTangent(t, x, kernels.Baseline, direction, outputs);
            }

            values[i] = observables[i].In(observables[i].Source == Source.State ? direction.State : outputs);
        }
    }
}
