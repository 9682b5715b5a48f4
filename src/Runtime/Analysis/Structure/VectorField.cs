using EpiDsl.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Analysis;

/// <summary>
/// A model's rates as a function of the state alone: time stands still, and so do the controls. States and rates are in the sizes of their
/// populations.
/// </summary>
/// <param name="kernels">The model at some values.</param>
/// <param name="units">Those sizes.</param>
/// <param name="time">The time at which the rates are taken.</param>
/// <param name="controls">The controls; null for their baseline.</param>
internal sealed class VectorField(Kernels kernels, Units units, double time, double[]? controls = null)
{
    private enum Part
    {
        Rates,
        Infections,
        Flows,
    }

    public Kernels Kernels => kernels;

    public Units Units => units;

    public Layout Compartments => kernels.Info.Compartments;

    public int Size => kernels.StateCount;

    public double[] Initial => units.Scaled(kernels.Initial);

    public double[] Rates(ReadOnlySpan<double> x) => Of(Part.Rates, x, default);

    public double[] Infections(ReadOnlySpan<double> x) => Of(Part.Infections, x, default);

    /// <summary>The lets and the flows, in the modeller's units.</summary>
    public double[] Outputs(ReadOnlySpan<double> x) => Of(Part.Flows, x, default);

    /// <summary>How the <see cref="Outputs"/> change as the state moves in a direction.</summary>
    public double[] OutputChange(ReadOnlySpan<double> x, ReadOnlySpan<double> direction) => Of(Part.Flows, x, direction);

    /// <summary>How the rates change as the state moves in a direction.</summary>
    public double[] Change(ReadOnlySpan<double> x, ReadOnlySpan<double> direction) => Of(Part.Rates, x, direction);

    /// <summary>The Jacobian's rows and columns for some of the states.</summary>
    public SquareMatrix Jacobian(ReadOnlySpan<double> x, int[] states) => Derivative(Part.Rates, x, states);

    public SquareMatrix InfectionJacobian(ReadOnlySpan<double> x, int[] states) => Derivative(Part.Infections, x, states);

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

    /// <summary>
    /// The largest single flow, or its <see cref="Change"/> in a direction, which sets the rounding of rates that balance.
    /// </summary>
    public double LargestFlow(ReadOnlySpan<double> x, ReadOnlySpan<double> direction = default)
    {
        double[] outputs = Of(Part.Flows, x, direction);
        return kernels.Info.Outputs.Where(output => output.IsFlow).Index().Aggregate(0.0, (largest, flow) =>
            double.MaxNumber(largest, Vectors.MaxNorm(outputs.AsSpan(flow.Item.Offset, flow.Item.Count)) / SizeOf(flow.Index)));

        // A model without routes has one population.
        double SizeOf(int flow) =>
            units.Sizes[kernels.Info.Routes.ElementAtOrDefault(flow) is { } route
                ? Compartments[(route.From ?? route.To)!.Compartment].Offset : 0];
    }

    private double[] Of(Part part, ReadOnlySpan<double> x, ReadOnlySpan<double> direction)
    {
        double[] result = new double[part == Part.Flows ? kernels.Info.Outputs.Size : Size];
        Evaluate(part, x, direction, result);
        return result;
    }

    /// <summary>A part of the model, or if there is a direction, its derivative in that.</summary>
    private void Evaluate(Part part, ReadOnlySpan<double> x, ReadOnlySpan<double> direction, Span<double> result)
    {
        using var buffer = new Scratch(2 * Size);
        Span<double> at = buffer.Span[..Size], along = buffer.Span[Size..];
        for (int i = 0; i < at.Length; i++)
        {
            (at[i], along[i]) = (x[i] * units.Sizes[i], direction.IsEmpty ? 0 : direction[i] * units.Sizes[i]);
        }

        ReadOnlySpan<double> u = controls is null ? kernels.Baseline : controls;
        switch (part, direction.IsEmpty)
        {
            case (Part.Rates, true):
                kernels.Rhs(time, at, u, result);
                break;
            case (Part.Rates, false):
                kernels.RhsTangent(time, at, u, kernels.AlongState(along), result);
                break;
            case (Part.Infections, true):
                kernels.Infections(time, at, u, result);
                break;
            case (Part.Infections, false):
                kernels.InfectionsTangent(time, at, u, kernels.AlongState(along), result);
                break;
            case (_, true):
                kernels.Outputs(time, at, u, result);
                return;
            case (_, false):
                kernels.OutputsTangent(time, at, u, kernels.AlongState(along), result);
                return;
        }

        units.Divide(result);
    }

    private SquareMatrix Derivative(Part part, ReadOnlySpan<double> x, int[] states)
    {
        var matrix = new SquareMatrix(states.Length);
        double[] unit = new double[Size], column = new double[Size];
        for (int j = 0; j < states.Length; j++)
        {
            unit[states[j]] = 1;
            Evaluate(part, x, unit, column);
            unit[states[j]] = 0;
            for (int i = 0; i < states.Length; i++)
            {
                matrix[i, j] = column[states[i]];
            }
        }

        return matrix;
    }
}
