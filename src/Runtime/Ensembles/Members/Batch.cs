using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;

namespace EpiDsl.Ensembles;

/// <summary>The consecutive members that one thread has in hand: their settings, and what is found out about them.</summary>
internal sealed class Batch(EnsemblePlan plan, int capacity)
{
    // Rows a power of two apart would share cache sets.
    private readonly int stride = capacity + 8;
    private readonly double[] rows = new double[(plan.Options.Measures.Count + (plan.Bands.Length * plan.Times.Length)) * (capacity + 8)];
    private readonly int measures = plan.Options.Measures.Count;
    private readonly TimeSeries?[] inputs = [.. Enumerable.Range(0, plan.Info.Inputs.Size).Select(plan.Model.Settings.GetSeries)];
    private readonly double[] drawn = new double[plan.Design.Dimensions];

    // A normal distribution reaches below 0 unasked, which a value that is declared positive can seldom bear.
    private readonly bool[] shouldBePositive = [.. plan.Options.Vary.Zip(plan.Assignment.Slots, (variation, slots) =>
        double.IsNegativeInfinity(variation.Distribution.Quantile(0)) && plan.Model.Settings[slots.Slot] > 0)];

    public int First { get; private set; }

    public int Count { get; private set; }

    /// <summary>The cause, for each member that has failed.</summary>
    public string?[] Failures { get; } = new string?[capacity];

    public string?[] Warnings { get; } = new string?[capacity];

    public int SolvedApart { get; set; }

    /// <summary>In how many stochastic runs no one is infected at the end.</summary>
    public int Extinct { get; set; }

    /// <summary>For each constraint, in how many members it is broken.</summary>
    public int[] Broken { get; } = new int[plan.JudgesConstraints ? plan.Info.Constraints.Size : 0];

    /// <summary>The inputs that are not drawn.</summary>
    public TimeSeries?[] Inputs => inputs;

    public void Take(int first, int count)
    {
        (First, Count, SolvedApart, Extinct) = (first, count, 0, 0);
        Array.Clear(Failures);
        Array.Clear(Warnings);
        Array.Clear(Broken);
    }

    /// <summary>One measure of each member.</summary>
    public Span<double> Measure(int measure) => rows.AsSpan(measure * stride, Count);

    /// <summary>One band's quantity at one time, in each member.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Cell(int cell) => rows.AsSpan((measures + cell) * stride, Count);

    public void Fail(int position, string cause)
    {
        // A warning, such as of a draw below 0, often explains the failure.
        (Failures[position], Warnings[position]) = (Warnings[position] is { } warning ? $"{warning} {cause}" : cause, null);
        for (int i = position; i < rows.Length; i += stride)
        {
            rows[i] = double.NaN;
        }
    }

    /// <summary>Writes all the settings of a member. Returns why they cannot be solved, or null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public string? Resolve(int position, Span<double> settings)
    {
        plan.Assignment.Fill(Draw(position), settings);
        foreach ((int slot, int count) in plan.HeldSlots)
        {
            plan.Model.Settings.Given.Slice(slot, count).CopyTo(settings[slot..]);
        }

        plan.Model.Settings.Definition.Resolve(settings);
        return SettingChecks.Fault(plan.Info, settings);
    }

    /// <exception cref="ModelException">The member's settings cannot be solved.</exception>
    public Kernels Compile(int position)
    {
        double[] settings = new double[plan.Info.Slots.Size];
        if (Resolve(position, settings) is { } fault)
        {
            throw new ModelException(fault);
        }

        TimeSeries?[] series = [.. plan.Assignment.Inputs(drawn)];
        foreach ((int input, int count) in plan.HeldInputs)
        {
            Array.Copy(inputs, input, series, input, count);
        }

        return plan.Model.Settings.Definition.CreateKernels(settings, series);
    }

    public Model ModelOf(int position)
    {
        Model model = plan.Model.Clone();
        plan.Assignment.Apply(Draw(position), model.Settings);
        return model;
    }

    private double[] Draw(int position)
    {
        for (int j = 0; j < drawn.Length; j++)
        {
            drawn[j] = plan.Design.Value(First + position, j);
            if (drawn[j] < 0 && j < shouldBePositive.Length && shouldBePositive[j])
            {
                Warnings[position] ??=
                    $"'{plan.Options.Vary[j].Name}' was drawn below 0. Use lognormal, gamma, or normal(mean, sd, 0, inf).";
            }
        }

        return drawn;
    }
}
