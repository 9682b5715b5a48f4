using System.ComponentModel;
using EpiDsl.CompilerServices;

namespace EpiDsl;

/// <summary>
/// A compartmental model with its current values. A class marked <see cref="EpiModelAttribute"/> derives from this. Any
/// number of threads may solve one model at once, so long as none changes its values meanwhile.
/// </summary>
public abstract partial class Model
{
    private protected Model(ModelDefinition definition) => Settings = new(definition);

    /// <summary>What the model declares.</summary>
    public ModelInfo Info => Settings.Definition.Info;

    /// <summary>The declared end time, if there is one.</summary>
    public double? Horizon => Info.Has(ModelTraits.HasHorizon) ? Settings[Info.Slots.Horizons] : null;

    /// <summary>The state at time 0, laid out as <see cref="ModelInfo.Compartments"/>.</summary>
    public ReadOnlySpan<double> InitialState => Kernels.Initial;

    /// <summary>The controls when they are not optimised, laid out as <see cref="ModelInfo.Controls"/>.</summary>
    public ReadOnlySpan<double> BaselineControls => Kernels.Baseline;

    /// <summary>The least value of each control.</summary>
    public ReadOnlySpan<double> LowerBounds => Kernels.Lower;

    /// <summary>The greatest value of each control.</summary>
    public ReadOnlySpan<double> UpperBounds => Kernels.Upper;

    /// <summary>The generated code at the current values: an immutable snapshot, which a solve takes once.</summary>
    internal Kernels Kernels => Settings.Kernels;

    /// <summary>The store behind the generated, typed properties.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected internal Settings Settings { get; private set; }

    /// <summary>The value of a parameter, a compartment's initial value or a control's baseline: <c>beta</c>, <c>S[child]</c>.</summary>
    /// <exception cref="ModelException">The name is unknown, or covers several groups.</exception>
    public double Get(string name) => Settings[Settings.FindOne(name)];

    /// <summary>
    /// Changes a parameter, a compartment's initial value or a control's baseline, or holds an input constant. Values declared as
    /// expressions of it follow, unless they have been set themselves.
    /// </summary>
    /// <param name="name">Such as <c>beta</c>, <c>C</c> or <c>S[child]</c>.</param>
    /// <param name="values">One value, or one a group in row-major order.</param>
    /// <exception cref="ModelException">The name is unknown, the count is wrong, or a value is not finite.</exception>
    public void Set(string name, params ReadOnlySpan<double> values)
    {
        if (Info.Inputs.Find(name) is var (input, groups))
        {
            GroupSettings<double>.Spread(
                name, groups, values, (i, value) => Settings.SetSeries(input + i, TimeSeries.Stepwise([0], [value])));
            return;
        }

        (int slot, int count) = Settings.Find(name);
        if (Info.Compartments.FirstOrDefault(compartment => compartment.Name == name.Trim()) is { Stages: > 1 and int stages })
        {
            // A compartment with stages starts in its first.
            GroupSettings<double>.Spread(name, count / stages, values, (i, value) => Settings[slot + (i * stages)] = value);
            return;
        }

        GroupSettings<double>.Spread(name, count, values, (i, value) => Settings[slot + i] = value);
    }

    /// <summary>Replaces an input with a time series; null brings back its declared value.</summary>
    /// <exception cref="ModelException">The model has no such input.</exception>
    public void SetInput(string name, TimeSeries? series)
    {
        (int input, int count) = Info.Inputs.Find(name) ?? throw Layout.Unknown(name, "input", Info.Inputs);
        GroupSettings<TimeSeries?>.Spread(name, count, [series], (i, value) => Settings.SetSeries(input + i, value));
    }

    /// <summary>A model of the same class with the same values, which then change apart from these.</summary>
    public Model Clone()
    {
        var clone = (Model)MemberwiseClone();
        clone.Settings = Settings.Clone();
        return clone;
    }
}

/// <summary>A model whose results carry the modeller's own names as properties.</summary>
/// <typeparam name="TState">The generated view of a state or a costate.</typeparam>
/// <typeparam name="TControls">The generated view of the controls.</typeparam>
public abstract partial class Model<TState, TControls> : Model
    where TState : IView<TState>
    where TControls : IView<TControls>
{
    /// <summary>Called by generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
#pragma warning disable RS0022 // Models derive from this class alone, so that the untyped base can change its constructor.
    protected Model(ModelDefinition definition)
        : base(definition)
    {
    }
#pragma warning restore RS0022
}
