using System.Runtime.CompilerServices;

namespace EpiDsl.Control.Direct;

/// <summary>What a barrier adds to the quadratic model, along each of a row of quantities.</summary>
internal sealed class BarrierModel(int count)
{
    public double[] Slope { get; } = new double[count];

    public double[] Curvature { get; } = new double[count];
}

/// <summary>
/// The Newton step, by eliminating the variables from the last interval to the first, in work linear in their number. The pivots are all
/// positive exactly when the Hessian in the variables is positive definite, so a step that exists goes downhill.
/// </summary>
internal sealed class Riccati(Transcription transcription, Sensitivities first, Lagrangian second)
{
    private readonly int width = transcription.Width, size = transcription.Size, inputs = transcription.Inputs;
    private readonly double[] gains = new double[transcription.Intervals * transcription.Inputs * transcription.Width];
    private readonly double[] offsets = new double[transcription.Intervals * transcription.Inputs];

    // The model of the cost to go: its Hessian by rows, and then its gradient as one more row.
    private readonly double[] model = new double[(transcription.Size + 1) * transcription.Width];
    private readonly double[] product = new double[transcription.Size * transcription.Width];
    private readonly double[] change = new double[transcription.Width], next = new double[transcription.Width];

    /// <summary>Twice the fall that the model predicts.</summary>
    public double Decrement { get; private set; }

    /// <summary>The step of each input, by the linear model.</summary>
    public double[] InputSteps { get; } = new double[transcription.Intervals * transcription.Inputs];

    /// <summary>The step of each condition's excess, by the linear model.</summary>
    public double[] ConditionSteps { get; } = new double[transcription.Conditions];

    /// <summary>False if the Hessian, with <paramref name="damping"/> added in scaled variables, is not positive definite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Factor(BarrierModel bounds, BarrierModel conditions, double damping)
    {
        int last = transcription.Intervals, carried = first.Carried;
        Span<double> gradient = model.AsSpan(size * width);
        Decrement = 0;
        for (int k = last; k >= 0; k--)
        {
            if (k < last)
            {
                gradient.CopyTo(next);
                Array.Clear(product);
                Blocks.AddProduct(product, model, (width, 1), first.Transition(k), carried, carried, width);
            }

            second.Hessian(k).CopyTo(model);
            first.Cost(k).CopyTo(gradient);
            AddConditions(k, conditions);
            if (k < last)
            {
                Blocks.AddProduct(model, first.Transition(k), (1, width), product, size, carried, width);
                Blocks.AddProduct(gradient, next, (0, 1), first.Transition(k), 1, carried, width);
                if (!EliminateVariables(k, bounds, damping))
                {
                    return false;
                }
            }
        }

        return double.IsFinite(Decrement);
    }

    /// <summary>A variable's step, given the change of the entries before it in its interval's vector, and of those held.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Step(int variable, double length, ReadOnlySpan<double> changes) =>
        (length * offsets[variable]) + Blocks.Dot(gains.AsSpan(variable * width), changes, width);

    /// <summary>Finds <see cref="InputSteps"/> and <see cref="ConditionSteps"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Substitute()
    {
        Array.Clear(change);
        for (int k = 0; k <= transcription.Intervals; k++)
        {
            for (int slot = 0, input = k * inputs; k < transcription.Intervals && slot < inputs; slot++, input++)
            {
                ref double step = ref change[transcription.FirstInput + slot];
                InputSteps[input] = step = transcription.Weight[input] > 0 ? Step(input, 1, change) : step;
            }

            for (int i = k * transcription.PathsPerInterval, end = ConditionsEnd(k); i < end; i++)
            {
                ConditionSteps[i] = Blocks.Dot(first.Condition(i), change, width);
            }

            if (k < transcription.Intervals)
            {
                Span<double> transition = first.Transition(k);
                for (int i = 0; i < transcription.FirstInput; i++)
                {
                    next[i] = Blocks.Dot(transition[(i * width)..], change, width);
                }

                next.AsSpan(0, transcription.FirstInput).CopyTo(change);
            }
        }
    }

    private int ConditionsEnd(int k) => k < transcription.Intervals ? (k + 1) * transcription.PathsPerInterval : transcription.Conditions;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddConditions(int k, BarrierModel conditions)
    {
        for (int i = k * transcription.PathsPerInterval, end = ConditionsEnd(k); i < end; i++)
        {
            ReadOnlySpan<double> row = first.Condition(i);
            Blocks.AddRow(model.AsSpan(size * width), conditions.Slope[i], row, width);
            for (int a = 0; a < size; a++)
            {
                if (row[a] != 0)
                {
                    Blocks.AddRow(model.AsSpan(a * width), conditions.Curvature[i] * row[a], row, width);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool EliminateVariables(int k, BarrierModel bounds, double damping)
    {
        for (int slot = inputs - 1; slot >= 0; slot--)
        {
            int variable = (k * inputs) + slot, at = transcription.FirstInput + slot;
            double weight = transcription.Weight[variable], scale = damping > 0 ? transcription.Scale(k, slot) : 1;
            if (weight == 0)
            {
                continue;
            }

            Span<double> row = model.AsSpan(at * width, width), gain = gains.AsSpan(variable * width, width);
            double pivot = row[at] + bounds.Curvature[variable] + (damping * weight / (scale * scale));
            double slope = model[(size * width) + at] + bounds.Slope[variable], reciprocal = -1 / pivot;
            if (!(pivot > 0))
            {
                return false;
            }

            // The column stands in for the row, which keeps rounding from making the Hessian lopsided.
            for (int a = 0; a < size; a++)
            {
                gain[a] = a == at ? 0 : model[(a * width) + at] * reciprocal;
                model[(a * width) + at] = 0;
            }

            offsets[variable] = slope * reciprocal;
            Decrement -= slope * slope * reciprocal;
            model[(size * width) + at] = 0;
            row.Clear();
            Blocks.AddRow(model.AsSpan(size * width), slope, gain, width);
            for (int a = 0; a < size; a++)
            {
                Blocks.AddRow(model.AsSpan(a * width), -pivot * gain[a], gain, width);
            }
        }

        Symmetrise();
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Symmetrise()
    {
        for (int a = 1; a < first.Carried; a++)
        {
            for (int b = 0; b < a; b++)
            {
                model[(b * width) + a] = model[(a * width) + b];
            }
        }
    }
}
