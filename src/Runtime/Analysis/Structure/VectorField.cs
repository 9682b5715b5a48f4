using EpiDsl.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Analysis;

/// <summary>A model's rates as a function of the state alone: time stands still, and so do the controls.</summary>
/// <param name="kernels">The model at some values.</param>
/// <param name="time">The time at which the rates are taken.</param>
/// <param name="controls">The controls; null for their baseline.</param>
internal sealed class VectorField(Kernels kernels, double time, double[]? controls = null)
{
    private delegate void Tangent(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> u, in Direction d, Span<double> result);

    public Kernels Kernels => kernels;

    public Layout Compartments => kernels.Info.Compartments;

    public int Size => kernels.StateCount;

    private ReadOnlySpan<double> Controls => controls is null ? kernels.Baseline : controls;

    public double[] Rates(ReadOnlySpan<double> x)
    {
        double[] rates = new double[Size];
        Rates(x, rates);
        return rates;
    }

    public void Rates(ReadOnlySpan<double> x, Span<double> rates) => kernels.Rhs(time, x, Controls, rates);

    public double[] Infections(ReadOnlySpan<double> x)
    {
        double[] rates = new double[Size];
        kernels.Infections(time, x, Controls, rates);
        return rates;
    }

    /// <summary>How the rates change as the state moves in a direction.</summary>
    public double[] Change(ReadOnlySpan<double> x, ReadOnlySpan<double> direction)
    {
        double[] change = new double[Size];
        kernels.RhsTangent(time, x, Controls, kernels.AlongState(direction), change);
        return change;
    }

    public void Jacobian(ReadOnlySpan<double> x, Span<double> jacobian) => kernels.Jacobian(time, x, Controls, jacobian);

    /// <summary>The Jacobian's rows and columns for some of the states.</summary>
    public SquareMatrix Jacobian(ReadOnlySpan<double> x, int[] states) => Derivative(kernels.RhsTangent, x, states);

    public SquareMatrix InfectionJacobian(ReadOnlySpan<double> x, int[] states) => Derivative(kernels.InfectionsTangent, x, states);

    /// <summary>The largest set among some states that nothing enters once they are all empty, with the others as in x.</summary>
    public int[] StayingEmpty(double[] x, int[] states)
    {
        for (int before = -1; states.Length != before;)
        {
            double[] rates = Rates(x.With(states, 0));
            (before, states) = (states.Length, Array.FindAll(states, state => rates[state] == 0));
        }

        return states;
    }

    /// <summary>The largest single flow, which sets the rounding error of rates that balance.</summary>
    public double LargestFlow(ReadOnlySpan<double> x)
    {
        using var outputs = new Scratch(kernels.Info.Outputs.Size);
        kernels.Outputs(time, x, Controls, outputs.Span);
        return LargestAmongFlows(outputs.Span);
    }

    /// <summary>Likewise for <see cref="Change"/>.</summary>
    public double LargestFlowChange(ReadOnlySpan<double> x, ReadOnlySpan<double> direction)
    {
        using var outputs = new Scratch(kernels.Info.Outputs.Size);
        kernels.OutputsTangent(time, x, Controls, kernels.AlongState(direction), outputs.Span);
        return LargestAmongFlows(outputs.Span);
    }

    private double LargestAmongFlows(ReadOnlySpan<double> outputs)
    {
        double largest = 0;
        Layout layout = kernels.Info.Outputs;
        for (int q = 0; q < layout.Count; q++)
        {
            Quantity output = layout[q];
            largest = output.IsFlow ? double.MaxNumber(largest, Vectors.MaxNorm(outputs.Slice(output.Offset, output.Count))) : largest;
        }

        return largest;
    }

    private SquareMatrix Derivative(Tangent tangent, ReadOnlySpan<double> x, int[] states)
    {
        var matrix = new SquareMatrix(states.Length);
        using var buffer = new Scratch(2 * Size);
        Span<double> unit = buffer.Span[..Size], column = buffer.Span[Size..];
        unit.Clear();
        for (int j = 0; j < states.Length; j++)
        {
            unit[states[j]] = 1;
            tangent(time, x, Controls, kernels.AlongState(unit), column);
            unit[states[j]] = 0;
            for (int i = 0; i < states.Length; i++)
            {
                matrix[i, j] = column[states[i]];
            }
        }

        return matrix;
    }
}
