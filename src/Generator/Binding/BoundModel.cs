using EpiDsl.Generator.Algebra;

namespace EpiDsl.Generator.Binding;

/// <summary>
/// A model as declared, with every name resolved and every check passed. Lets are inlined, and each expression is written in
/// the index variables of its quantity's shape.
/// </summary>
internal sealed class BoundModel(Graph graph, string name)
{
    public Graph Graph => graph;

    public string Name => name;

    public string? Title { get; set; }

    public string? Description { get; set; }

    public string? TimeUnit { get; set; }

    public Calendar Calendar { get; init; } = new();

    /// <summary>How declared names are typeset.</summary>
    public List<(string Name, string Symbol)> Symbols { get; } = [];

    public List<(string Name, string Settings)> Scenarios { get; } = [];

    public Node? Horizon { get; set; }

    public (Node Min, Node Max)? FreeHorizon { get; set; }

    public List<Dimension> Dimensions { get; } = [];

    public List<Compartment> Compartments { get; } = [];

    public List<Definition> Parameters { get; } = [];

    /// <summary>The parameters, each after those that its value uses.</summary>
    public List<Definition> ParameterOrder { get; } = [];

    public List<Definition> Inputs { get; } = [];

    public List<Control> Controls { get; } = [];

    /// <summary>The constant controls, which are among the parameters.</summary>
    public List<Control> Constants { get; } = [];

    public List<Definition> Lets { get; } = [];

    public List<Flow> Flows { get; } = [];

    public List<Transfer> Derivatives { get; } = [];

    /// <summary>Who moves where by each flow. A departure and an arrival at one rate, <c>S -></c> and <c>-> I</c>, are one move.</summary>
    public List<Transfer> Routes { get; } = [];

    /// <summary>The named ones first, in the order in which their names are declared.</summary>
    public List<Population> Populations { get; } = [];

    public List<Pulse> Pulses { get; } = [];

    public List<Trigger> Triggers { get; } = [];

    /// <summary>What is minimised: under <c>Maximize</c>, minus what was declared.</summary>
    public Functional? Objective { get; set; }

    public bool Maximizes { get; set; }

    public List<Constraint> Constraints { get; } = [];

    /// <summary>All that changes the state continuously.</summary>
    public IEnumerable<Transfer> Transfers => Flows.Select(flow => flow.Transfer).Concat(Derivatives);
}

internal sealed record Definition(Quantity Quantity, Node Value);

internal sealed record Compartment(Quantity Quantity, Node Initial, bool IsInfected, Node? Diffusion);

/// <summary>Compartments that flows connect, or that share a name.</summary>
/// <param name="Name">The declared name, if there is one.</param>
/// <param name="Members">Its compartments.</param>
/// <param name="IsShed">Whether it is pathogen that the infected shed, and so holds no cases.</param>
/// <param name="IsClosed">Whether nobody enters or leaves it, so that its total is conserved.</param>
internal sealed record Population(string? Name, Quantity[] Members, bool IsShed, bool IsClosed);

internal sealed record Control(Quantity Quantity, Node Lower, Node Upper, Node Baseline);

/// <summary>An amount that leaves one element of the state and enters another.</summary>
/// <param name="Over">The index variables of the route.</param>
/// <param name="From">A leaf of the state; null is the outside.</param>
/// <param name="To">A leaf of the state; null is the outside.</param>
/// <param name="Amount">A rate, or the size of a pulse.</param>
/// <param name="Domain">The condition that both ends exist: <c>S[a] -> S[a+1]</c> has no flow from the last group.</param>
internal sealed record Transfer(IndexVariable[] Over, Node? From, Node? To, Node Amount, Node Domain)
{
    public Dimension[] Shape => [.. Over.Select(variable => variable.Dimension)];

    public Node Moved => Amount.Where(Domain);
}

internal sealed record Flow(Quantity Quantity, Transfer Transfer, bool IsInfection);

/// <summary>A transfer in an instant. A period of 0 is no repeat.</summary>
internal sealed record Pulse(string Route, Transfer Transfer, Node At, Node Every);

/// <summary>A declared event, named by its condition. Each change has a target, whose new value is its amount.</summary>
internal sealed record Trigger(Quantity Quantity, Node Condition, Transfer[] Changes);

/// <summary>The integral of <paramref name="Running"/> over time, plus <paramref name="Final"/> at the end.</summary>
internal sealed record Functional(Node Running, Node Final)
{
    public Functional Map(Func<Node, Node> change) => new(change(Running), change(Final));
}

/// <summary>A limit on a total, or with <paramref name="IsAlways"/> on the running part at all times.</summary>
internal sealed record Constraint(Quantity Quantity, Functional Value, Op Relation, Node Limit, bool IsAlways)
{
    /// <summary>Whether it is a peak in the objective, whose weight is the limit.</summary>
    public bool IsPeak => Relation == Op.Max;
}
