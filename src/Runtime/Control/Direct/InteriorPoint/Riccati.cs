using System.Runtime.CompilerServices;
using EpiDsl.Numerics;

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
internal sealed class Riccati(Transcription transcription, Sensitivities first, Lagrangian second, ChatterPenalty chatter)
{
    private readonly int width = transcription.Width, size = transcription.Size, inputs = transcription.Inputs;
    private readonly double[] gains = new double[transcription.Intervals * transcription.Inputs * transcription.Width];
    private readonly double[] offsets = new double[transcription.Intervals * transcription.Inputs];

    // The model of the cost to go: its Hessian by rows, and then its gradient as one more row.
    private readonly double[] model = new double[(transcription.Size + 1) * transcription.Width];
    private readonly double[] product = new double[(transcription.Size + 1) * transcription.Width];
    private readonly double[] change = new double[transcription.Width], next = new double[transcription.Width];

    /// <summary>Twice the fall that the model predicts.</summary>
    public double Decrement { get; private set; }

    /// <summary>The step of each input, by the linear model.</summary>
    public double[] InputSteps { get; } = new double[transcription.Intervals * transcription.Inputs];

    /// <summary>The step of each condition's excess, by the linear model.</summary>
    public double[] ConditionSteps { get; } = new double[transcription.Conditions];

    /// <summary>False if the Hessian is not positive definite.</summary>
    /// <param name="bounds">The barrier of the bounds.</param>
    /// <param name="conditions">The barrier of the constraints.</param>
    /// <param name="damping">What is added to the Hessian's diagonal, in scaled variables.</param>
    public bool Factor(BarrierModel bounds, BarrierModel conditions, double damping)
    {
        Decrement = 0;
        Array.Clear(model);
        for (int k = transcription.Intervals; k >= 0; k--)
        {
            if (k < transcription.Intervals)
            {
                CarryBack(first.Transition(k));
            }

            Blocks.AddRow(model, 1, second.Hessian(k), size * width);

            Blocks.AddRow(model.AsSpan(size * width), 1, first.Cost(k), width);
            AddConditions(k, conditions);
            if (k < transcription.Intervals && !EliminateVariables(k, bounds, damping))
            {
                return false;
            }
        }

        return double.IsFinite(Decrement);
    }

    /// <summary>A variable's step, given the change of the entries before it in its interval's vector, and of those held.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Step(int variable, double length, ReadOnlySpan<double> changes) =>
        (length * offsets[variable]) + Blocks.Dot(gains.AsSpan(variable * width), changes, width);

    /// <summary>Finds <see cref="InputSteps"/> and <see cref="ConditionSteps"/>.</summary>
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

    /// <summary>Puts the model in terms of the vector of the interval before, whose inputs pass on as they are.</summary>
    private void CarryBack(ReadOnlySpan<double> transition)
    {
        int states = transcription.FirstInput, block = states * width;
        for (int a = 0; a <= size; a++)
        {
            for (int b = 0; b < width; b++)
            {
                product[(a * width) + b] = b < states ? 0 : model[(a * width) + b];
            }
        }

        Blocks.AddProduct(product, model, (width, 1), transition, size + 1, states, width);
        model.AsSpan(0, block).Clear();
        product.AsSpan(block).CopyTo(model.AsSpan(block));
        Blocks.AddProduct(model, transition, (1, width), product, size, states, width);
    }

    private int ConditionsEnd(int k) => k < transcription.Intervals ? (k + 1) * transcription.PathsPerInterval : transcription.Conditions;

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

    private bool EliminateVariables(int k, BarrierModel bounds, double damping)
    {
        chatter.AddRises(k, model);
        for (int slot = inputs - 1; slot >= 0; slot--)
        {
            int variable = (k * inputs) + slot, at = transcription.FirstInput + slot;
            if (slot == transcription.RightControls - 1)
            {
                chatter.AddJumps(k, model);
            }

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
                if (gain[a] != 0)
                {
                    Blocks.AddRow(model.AsSpan(a * width), -pivot * gain[a], gain, width);
                }
            }
        }

        Symmetrise();
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Symmetrise()
    {
        for (int a = 1; a < size; a++)
        {
            for (int b = 0; b < a; b++)
            {
                model[(b * width) + a] = model[(a * width) + b];
            }
        }
    }
}
