using EpiDsl.CompilerServices;

namespace EpiDsl;

/// <summary>What a model declares: its names, and where each stands in the vectors that the solvers use.</summary>
public sealed class ModelInfo
{
    internal ModelInfo(ModelInfoBuilder declared)
    {
        (Name, Title, Description, TimeUnit) = (declared.Name, declared.Title ?? declared.Name, declared.Description, declared.TimeUnit);
        Strata = [.. declared.Dimensions];
        Compartments = new(declared.Compartments);
        Parameters = new(declared.Parameters);
        Controls = new(declared.Controls);
        Inputs = new(declared.Inputs);
        Outputs = new(declared.Outputs);
        Constraints = new(declared.Constraints);
        Pulses = [.. declared.Pulses];
        (Traits, SwitchCount) = (declared.Traits, declared.SwitchCount);
        Slots = new(this);
    }

    /// <summary>The name of the class.</summary>
    public string Name { get; }

    /// <summary>The declared title, or else <see cref="Name"/>.</summary>
    public string Title { get; }

    /// <summary>The modeller's description.</summary>
    public string? Description { get; }

    /// <summary>The declared unit of time.</summary>
    public string? TimeUnit { get; }

    /// <summary>The dimensions.</summary>
    public IReadOnlyList<Dimension> Strata { get; }

    /// <summary>The state vector, and the costate vector.</summary>
    public Layout Compartments { get; }

    /// <summary>The parameters.</summary>
    public Layout Parameters { get; }

    /// <summary>The control vector.</summary>
    public Layout Controls { get; }

    /// <summary>The quantities that a time series can replace.</summary>
    public Layout Inputs { get; }

    /// <summary>The lets, then the rates of the flows.</summary>
    public Layout Outputs { get; }

    /// <summary>The constraints of the control problem.</summary>
    public Layout Constraints { get; }

    /// <summary>Whether the model declares <c>Minimize</c> or <c>Maximize</c>.</summary>
    public bool HasObjective => Has(ModelTraits.Minimizes | ModelTraits.Maximizes);

    /// <summary>Whether any compartment diffuses.</summary>
    public bool HasDiffusion => Has(ModelTraits.Diffuses);

    /// <summary>The route of each pulse, in the order in which simultaneous pulses act.</summary>
    internal IReadOnlyList<string> Pulses { get; }

    /// <summary>How many numbers <see cref="Kernels.Switches"/> writes.</summary>
    internal int SwitchCount { get; }

    internal SettingSlots Slots { get; }

    /// <summary>Turns the minimised objective, which the kernels compute, into the user's own, and back.</summary>
    internal double ObjectiveSign => Has(ModelTraits.Maximizes) ? -1 : 1;

    private ModelTraits Traits { get; }

    /// <summary>Whether the model has any of these traits.</summary>
    internal bool Has(ModelTraits traits) => (Traits & traits) != 0;
}
