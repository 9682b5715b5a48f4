using EpiDsl.Common;
using EpiDsl.CompilerServices;

namespace EpiDsl;

/// <summary>What a model declares: its names, and where each stands in the vectors that the solvers use.</summary>
public sealed class ModelInfo
{
    private readonly IReadOnlyDictionary<int, Element[]> pattern;

    internal ModelInfo(ModelInfoBuilder declared)
    {
        (Name, Title, Description, TimeUnit) = (declared.Name, declared.Title ?? declared.Name, declared.Description, declared.TimeUnit);
        (Start, UsesDates, Scenarios) = (declared.Origin, declared.UsesDates, new OrderedDictionary<string, string>(declared.Scenarios));
        Strata = [.. declared.Dimensions];
        Compartments = new(declared.Compartments);
        Parameters = new(declared.Parameters);
        Controls = new(declared.Controls);
        Inputs = new(declared.Inputs);
        Outputs = new(declared.Outputs);
        Constraints = new(declared.Constraints);
        Events = new(declared.Events);
        (Pulses, PulseRoutes) = ([.. declared.Pulses], declared.PulseRoutes);
        (Traits, SwitchCount) = (declared.Traits, declared.SwitchCount);
        Constants = [.. declared.Constants];
        Slots = new(Parameters.Size, Compartments.Size, Controls.Size, Constraints.Size, Pulses.Count, Constants.Sum(c => c.Count));

        // Of code that describes nothing, every rate counts as a Derivative term.
        bool isDescribed = Has(ModelTraits.Described);
        (Routes, pattern) = (declared.Routes, declared.Pattern);
        WithoutRoutes = isDescribed ? declared.Derivatives.ConvertAll(c => Compartments[c]) : Compartments;
        Populations = isDescribed
            ? declared.Populations.ConvertAll(p =>
                new Population(p.Name, Array.ConvertAll(p.Compartments, c => Compartments[c]), p.IsShed, p.IsClosed))
            : [new(null, [.. Compartments], isShed: false, isClosed: false)];
        Hosts = [.. Populations.Where(population => population.Cases.Count > 0)];
    }

    /// <summary>The name of the class.</summary>
    public string Name { get; }

    /// <summary>The declared title, or else <see cref="Name"/>.</summary>
    public string Title { get; }

    /// <summary>The modeller's description.</summary>
    public string? Description { get; }

    /// <summary>The declared unit of time.</summary>
    public string? TimeUnit { get; }

    /// <summary>The declared date of time 0.</summary>
    public DateOnly? Start { get; }

    /// <summary>Whether an expression holds a date, which is counted from <see cref="Start"/> and from no other origin.</summary>
    public bool UsesDates { get; }

    /// <summary>The settings of each declared scenario, as they were written, by its name.</summary>
    public IReadOnlyDictionary<string, string> Scenarios { get; }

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

    /// <summary>The constant controls. They are among the <see cref="Parameters"/>, at their baselines until they are set.</summary>
    public IReadOnlyList<Quantity> Constants { get; }

    /// <summary>The events, each named by its condition.</summary>
    public Layout Events { get; }

    /// <summary>The populations, the named ones first. Each compartment is in one.</summary>
    public IReadOnlyList<Population> Populations { get; }

    /// <summary>The populations that have cases.</summary>
    public IReadOnlyList<Population> Hosts { get; }

    /// <summary>The hosts that a single count of infections is of: the first that is named, or else all.</summary>
    public IReadOnlyList<Population> CountedHosts => Hosts is [{ IsNamed: true } first, ..] ? [first] : Hosts;

    /// <summary>Whether the model declares <c>Minimize</c> or <c>Maximize</c>.</summary>
    public bool HasObjective => Has(ModelTraits.Minimizes | ModelTraits.Maximizes);

    /// <summary>Whether any compartment diffuses.</summary>
    public bool HasDiffusion => Has(ModelTraits.Diffuses);

    /// <summary>The source and the target of each flow.</summary>
    internal IReadOnlyList<Route> Routes { get; }

    /// <summary>The compartments that have a Derivative term. Only their rates can tell where their members go.</summary>
    internal IReadOnlyList<Quantity> WithoutRoutes { get; }

    /// <summary>Where the Jacobian's entries lie; null if they are scattered.</summary>
    internal Band? Band => field ??= Band.Of(Compartments, pattern);

    /// <summary>The route of each pulse, in the order in which simultaneous pulses act.</summary>
    internal IReadOnlyList<string> Pulses { get; }

    /// <summary>The source and the target of each pulse, laid out as <see cref="Kernels.Moved"/> writes them.</summary>
    internal IReadOnlyList<Route> PulseRoutes { get; }

    /// <summary>How many numbers <see cref="Kernels.Switches"/> writes.</summary>
    internal int SwitchCount { get; }

    internal SettingSlots Slots { get; }

    /// <summary>Turns the minimised objective, which the kernels compute, into the user's own, and back.</summary>
    internal double ObjectiveSign => Has(ModelTraits.Maximizes) ? -1 : 1;

    private ModelTraits Traits { get; }

    /// <summary>The flows of new infections into a population.</summary>
    internal IEnumerable<Quantity> InfectionsOf(Population population) => (Has(ModelTraits.Described)
        ? Routes.Where(route => route.To is { } to && population.Cases.Contains(Compartments[to.Compartment])).Select(route => route.Flow)
        : Outputs).Where(flow => flow.IsInfected);

    /// <summary>Whether a compartment holds members, and so is not meant to be negative.</summary>
    internal bool HoldsMembers(Quantity compartment) => compartment.IsInfected || Routes.Any(route =>
        route is { From: { } from, To: { } to }
            && (Compartments[from.Compartment] == compartment || Compartments[to.Compartment] == compartment));

    /// <summary>The condition of one of <see cref="Events"/>, and its group if it has several.</summary>
    internal string EventAt(int position) => Events.QuantityAt(position) is { Strata.Count: > 0 } own
        ? $"{own.Name} for {Events.NameAt(position)[(own.Name.Length + 1)..^1]}"
        : Events.NameAt(position);

    /// <exception cref="ModelException">The model has an event, which this work would pass over.</exception>
    internal void RefuseEvents(string work, string remedy)
    {
        if (Events.Count > 0)
        {
            throw new ModelException($"{work} cannot follow the event '{Events[0].Name}'. {remedy}");
        }
    }

    /// <summary>Whether the model has any of these traits.</summary>
    internal bool Has(ModelTraits traits) => (Traits & traits) != 0;
}
