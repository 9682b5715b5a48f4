using System.ComponentModel;
using EpiDsl.Common;

namespace EpiDsl.CompilerServices;

/// <summary>The values that a user has set on one model, and the kernels that follow from them. Not for direct use.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Settings
{
    private readonly double[] given;
    private readonly TimeSeries?[] inputs;
    private double[]? resolved;
    private Kernels? kernels;

    internal Settings(ModelDefinition definition)
        : this(definition, new double[definition.Info.Slots.Size], new TimeSeries?[definition.Info.Inputs.Size]) =>
            Array.Fill(given, double.NaN);

    private Settings(ModelDefinition definition, double[] given, TimeSeries?[] inputs) =>
        (Definition, this.given, this.inputs) = (definition, given, inputs);

    internal ModelDefinition Definition { get; }

    /// <summary>What the user has set, laid out as <see cref="SettingSlots"/>; NaN where the declared value holds.</summary>
    internal ReadOnlySpan<double> Given => given;

    /// <summary>Two threads may both build this; either result serves.</summary>
    internal Kernels Kernels => kernels ?? (kernels = Compile(given));

    private ModelInfo Info => Definition.Info;

    /// <summary>The value in one slot.</summary>
    public double this[int slot]
    {
        get => double.IsNaN(given[slot]) ? (resolved ??= Resolve(given))[slot] : given[slot];
        set
        {
            given[slot] = double.IsFinite(value)
                ? value
                : throw new ModelException(Invariant($"{SettingChecks.Describe(Info, slot)} must be a finite number, not {value}."));
            (resolved, kernels) = (null, null);
        }
    }

    /// <summary>The groups of a stratified name, whose first slot is given.</summary>
    public GroupSettings<double> Groups(Quantity quantity, int slot) =>
        new(quantity, i => this[slot + i], (i, value) => this[slot + i] = value);

    /// <summary>The series that replaces an input.</summary>
    public TimeSeries? GetSeries(int input) => inputs[input];

    /// <summary>Replaces an input.</summary>
    public void SetSeries(int input, TimeSeries? series) => (inputs[input], kernels) = (series, null);

    /// <summary>The groups of a stratified input.</summary>
    public GroupSettings<TimeSeries?> SeriesGroups(Quantity input) =>
        new(input, i => inputs[input.Offset + i], (i, series) => SetSeries(input.Offset + i, series));

    internal Settings Clone() => new(Definition, [.. given], [.. inputs]) { resolved = resolved, kernels = kernels };

    /// <summary>Kernels for other values than the model's own: a changed copy of <see cref="Given"/>.</summary>
    /// <exception cref="ModelException">A value is not finite, or bounds are in the wrong order.</exception>
    internal Kernels Compile(ReadOnlySpan<double> values)
    {
        double[] settings = Resolve(values);
        SettingChecks.Require(Info, settings);
        return Definition.CreateKernels(settings, [.. inputs]);
    }

    /// <summary>Kernels with one slot changed; what is declared in terms of it follows.</summary>
    internal Kernels With(int slot, double value)
    {
        double[] values = [.. given];
        values[slot] = value;
        return Compile(values);
    }

    /// <summary>The slots of a parameter, an initial value or a baseline.</summary>
    internal (int Slot, int Count) Find(string name) =>
        Within(Info.Parameters, 0, name)
        ?? Within(Info.Compartments, Info.Slots.Initial, name)
        ?? Within(Info.Controls, Info.Slots.Baseline, name)
        ?? throw (Info.Inputs.Find(name) is null
            ? Layout.Unknown(name, "parameter, compartment or control", Info.Parameters, Info.Compartments, Info.Controls, Info.Inputs)
            : new ModelException(
                $"'{name}' is an input, which has no single value. Use a parameter in its declared value, and name that."));

    internal int FindOne(string name) => Find(name) is (int slot, 1)
        ? slot
        : throw new ModelException($"'{name}' has several groups. Name one of them, in brackets.");

    private static (int, int)? Within(Layout layout, int start, string name) =>
        layout.Find(name) is var (offset, count) ? (start + offset, count) : null;

    private double[] Resolve(ReadOnlySpan<double> values)
    {
        double[] settings = values.ToArray();
        Definition.Resolve(settings);
        return settings;
    }
}
