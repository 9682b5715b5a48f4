using System.ComponentModel;
using System.Globalization;

namespace EpiDsl.CompilerServices;

/// <summary>Collects a model's names from generated code. Strata are given by their position among the dimensions.</summary>
/// <param name="name">The class's name.</param>
/// <param name="title">The declared title.</param>
/// <param name="description">The declared description.</param>
/// <param name="timeUnit">The declared unit of time.</param>
/// <param name="traits">What the generator found out about the model.</param>
/// <param name="switchCount">How many numbers <see cref="Kernels.Switches"/> writes.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ModelInfoBuilder(string name, string? title, string? description, string? timeUnit, ModelTraits traits, int switchCount)
{
    internal string Name => name;

    internal string? Title => title;

    internal string? Description => description;

    internal string? TimeUnit => timeUnit;

    internal ModelTraits Traits => traits;

    internal int SwitchCount => switchCount;

    internal List<Dimension> Dimensions { get; } = [];

    internal List<Quantity> Compartments { get; } = [];

    internal List<Quantity> Parameters { get; } = [];

    internal List<Quantity> Controls { get; } = [];

    internal List<Quantity> Constants { get; } = [];

    internal List<Quantity> Inputs { get; } = [];

    internal List<Quantity> Outputs { get; } = [];

    internal List<Quantity> Constraints { get; } = [];

    internal List<string> Pulses { get; } = [];

    internal List<(string? Name, int[] Compartments, bool IsShed, bool IsClosed)> Populations { get; } = [];

    internal List<Route> Routes { get; } = [];

    internal List<Route> PulseRoutes { get; } = [];

    internal List<Quantity> Events { get; } = [];

    internal List<int> Derivatives { get; } = [];

    internal Dictionary<int, Element[]> Pattern { get; } = [];

    internal DateOnly? Origin { get; private set; }

    internal bool UsesDates { get; private set; }

    internal List<KeyValuePair<string, string>> Scenarios { get; } = [];

    /// <summary>Gives the date of time 0, and whether any expression holds a date.</summary>
    public ModelInfoBuilder Start(int year, int month, int day, bool usesDates)
    {
        (Origin, UsesDates) = (new(year, month, day), usesDates);
        return this;
    }

    /// <summary>Adds a scenario.</summary>
    public ModelInfoBuilder Scenario(string name, string settings) => Add(Scenarios, new(name, settings));

    /// <summary>Says how a declared name is typeset.</summary>
    public ModelInfoBuilder Symbol(string name, string symbol)
    {
        Compartments.Concat(Parameters).Concat(Controls).Concat(Inputs).Concat(Outputs).First(each => each.Name == name).Symbol = symbol;
        return this;
    }

    /// <summary>Says that the last dimension of a compartment holds the stages of its wait.</summary>
    public ModelInfoBuilder Staged(int compartment)
    {
        Compartments[compartment].Stages = Compartments[compartment].Strata[^1].Labels.Count;
        return this;
    }

    /// <summary>Adds a dimension with labels.</summary>
    public ModelInfoBuilder Strata(string name, string[] labels) => Add(Dimensions, new(name, labels));

    /// <summary>Adds a dimension of numbered groups.</summary>
    public ModelInfoBuilder Strata(string name, int count) =>
        Strata(name, [.. Enumerable.Range(0, count).Select(group => group.ToString(CultureInfo.InvariantCulture))]);

    /// <summary>Adds a compartment.</summary>
    public ModelInfoBuilder Compartment(string name, int[] strata, string? description, bool infected) =>
        Add(Compartments, new(name, Lookup(strata), End(Compartments), description) { IsInfected = infected });

    /// <summary>Adds a parameter.</summary>
    public ModelInfoBuilder Parameter(string name, int[] strata, string? description) =>
        Add(Parameters, new(name, Lookup(strata), End(Parameters), description));

    /// <summary>Adds a control.</summary>
    public ModelInfoBuilder Control(string name, int[] strata, string? description, ControlLawKind law) =>
        Add(Controls, new(name, Lookup(strata), End(Controls), description) { Law = law });

    /// <summary>Says that the parameter at a position is a constant control.</summary>
    public ModelInfoBuilder Constant(int parameter) => Add(Constants, Parameters[parameter]);

    /// <summary>Adds an input.</summary>
    public ModelInfoBuilder Input(string name, int[] strata, string? description) =>
        Add(Inputs, new(name, Lookup(strata), End(Inputs), description));

    /// <summary>Adds a let.</summary>
    public ModelInfoBuilder Let(string name, int[] strata, string? description) =>
        Add(Outputs, new(name, Lookup(strata), End(Outputs), description));

    /// <summary>Adds a flow.</summary>
    public ModelInfoBuilder Flow(string name, int[] strata, string? description, bool infection) =>
        Add(Outputs, new(name, Lookup(strata), End(Outputs), description) { IsFlow = true, IsInfected = infection });

    /// <summary>Adds a constraint.</summary>
    public ModelInfoBuilder Constraint(string text, int[] strata, string? description, ConstraintKind kind) =>
        Add(Constraints, new(text, Lookup(strata), End(Constraints), description) { Constraint = kind });

    /// <summary>Adds a pulse.</summary>
    public ModelInfoBuilder Pulse(string route) => Add(Pulses, route);

    /// <summary>Gives the groups, the source and the target of the next pulse, which is at this position.</summary>
    public ModelInfoBuilder PulseRoute(int pulse, int[] strata, Element? from, Element? to) =>
        Add(PulseRoutes, new(new(Pulses[pulse], Lookup(strata), 0, null), from, to));

    /// <summary>Adds an event.</summary>
    public ModelInfoBuilder Event(string condition, int[] strata, string? description) =>
        Add(Events, new(condition, Lookup(strata), End(Events), description));

    /// <summary>Says that the flow at a position among the outputs is the departure of those who arrive by another.</summary>
    public ModelInfoBuilder Departure(int flow)
    {
        int route = Routes.FindIndex(each => each.Flow == Outputs[flow]);
        Routes[route] = Routes[route] with { IsDeparture = true };
        return this;
    }

    /// <summary>Adds a population, by the positions of its compartments.</summary>
    public ModelInfoBuilder Population(string? name, int[] compartments, bool shed, bool closed) =>
        Add(Populations, (name, compartments, shed, closed));

    /// <summary>Gives the source and the target of the flow at a position among the outputs. Null is the outside.</summary>
    public ModelInfoBuilder Route(int flow, Element? from, Element? to) => Add(Routes, new(Outputs[flow], from, to));

    /// <summary>Says that a compartment has a Derivative term, which no route describes.</summary>
    public ModelInfoBuilder Derivative(int compartment) => Add(Derivatives, compartment);

    /// <summary>Gives the states that a compartment's rate reads. Without this, it may read any.</summary>
    public ModelInfoBuilder Reads(int compartment, Element[] states)
    {
        Pattern[compartment] = states;
        return this;
    }

    private static int End(List<Quantity> list) => list.Count == 0 ? 0 : list[^1].Offset + list[^1].Count;

    private Dimension[] Lookup(int[] strata) => Array.ConvertAll(strata, position => Dimensions[position]);

    private ModelInfoBuilder Add<T>(List<T> list, T item)
    {
        list.Add(item);
        return this;
    }
}
