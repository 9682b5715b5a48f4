using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Binding;

namespace EpiDsl.Generator.Derivation;

/// <summary>
/// All that follows from a model's declarations. Arrays hold one node for each compartment, control or functional, in the
/// variables of its shape. H = L + λ·f is minimised, and λ' = −∂H/∂x.
/// </summary>
internal sealed class Equations
{
    private readonly Graph graph;
    private readonly Func<Node, Node?, Node> prepare;
    private readonly Transfer[] transfers;

    /// <summary>Derives the equations as they are computed: with time series behind the inputs, and empty groups guarded.</summary>
    public Equations(BoundModel model)
        : this(model, Computed(model))
    {
    }

    private Equations(BoundModel model, Func<Node, Node?, Node> prepare)
    {
        (Model, graph, this.prepare) = (model, model.Graph, prepare);
        transfers = [.. model.Transfers.Select(Prepare)];
        Functionals =
        [
            (new("objective", []) { Offset = -1 }, (model.Objective ?? new(graph.Zero, graph.Zero)).Map(Prepare)),
            .. model.Constraints.Select(constraint => (constraint.Quantity, constraint.Value.Map(Prepare))),
        ];
        Rhs = Changes(transfers);
        Hamiltonian = Functionals[0].Value.Running + CostateTimes(transfers);
        HamiltonianGradient = new(Hamiltonian);
    }

    public BoundModel Model { get; }

    public IEnumerable<Quantity> States => Model.Compartments.Select(compartment => compartment.Quantity);

    public IEnumerable<Quantity> Controls => Model.Controls.Select(control => control.Quantity);

    /// <summary>The objective, at offset −1, and then the constraints.</summary>
    public (Quantity Quantity, Functional Value)[] Functionals { get; }

    public Node[] Rhs { get; }

    public Node Hamiltonian { get; }

    public ReverseMode HamiltonianGradient { get; }

    public Node[] Costate => field ??= [.. States.Select(state => -HamiltonianGradient.In(Role.State, state))];

    public ControlLaw[] Laws => field ??= [.. Controls.Select(control => ControlLaw.Of(control, Hamiltonian, HamiltonianGradient))];

    public Triggers Triggers => field ??= new(Model, Prepare);

    /// <summary>The lets, then the flows.</summary>
    public Definition[] Outputs => field ??=
    [
        .. Model.Lets.Select(let => let with { Value = Prepare(let.Value) }),
        .. Model.Flows.Select((flow, i) => new Definition(flow.Quantity, transfers[i].Moved)),
    ];

    /// <summary>The rate of new infections into each compartment.</summary>
    public Node[] Infections => field ??= Changes(
    [
        .. transfers.Take(Model.Flows.Count).Where((_, i) => Model.Flows[i].IsInfection).Select(flow => flow with { From = null }),
        .. InfectionTerms.Infections.Select(Prepare),
    ]);

    public InfectionTerms InfectionTerms => field ??= new(Model);

    /// <summary>λ·f + w·(the running parts of all functionals).</summary>
    public Node Lagrangian => Weighted(functional => functional.Running) + CostateTimes(transfers);

    /// <summary>w·(the final parts of all functionals).</summary>
    public Node FinalLagrangian => Weighted(functional => functional.Final);

    /// <summary>Derives the equations as a person writes them: inputs by name, and plain quotients.</summary>
    public static Equations AsWritten(BoundModel model) => new(model, (node, _) => node);

    /// <summary>The derivatives of some expressions in one compartment without strata.</summary>
    public Node[] Column(Node[] values, Quantity state) =>
        ForwardMode.Tangents(graph, values, leaf => leaf.Role == Role.State && leaf.Quantity == state ? graph.One : null);

    /// <summary>The derivatives in a direction of time, state, controls and parameters.</summary>
    public Node[] Tangents(IEnumerable<Node> values) => ForwardMode.Tangents(graph, [.. values], leaf => leaf.Role switch
    {
        Role.State => As(Role.StateChange, leaf),
        Role.Control => As(Role.ControlChange, leaf),
        Role.Parameter => As(Role.ParameterChange, leaf),
        _ => InTime(leaf) is { } slope ? slope * graph.Leaf(Role.TimeChange) : null,
    });

    public Node TimeDerivative(Node value) => ForwardMode.Tangents(graph, [value], InTime)[0];

    /// <summary>The change of each compartment by a pulse.</summary>
    public Node[] Jump(Pulse pulse) => Changes([Prepare(pulse.Transfer)]);

    /// <summary>How many a pulse moves, in each group of its route.</summary>
    public Node Moved(Pulse pulse) => Prepare(pulse.Transfer).Moved;

    /// <summary>The gradient of λ·<see cref="Jump"/>.</summary>
    public ReverseMode JumpGradient(Pulse pulse) => new(CostateTimes([Prepare(pulse.Transfer)]));

    private static Func<Node, Node?, Node> Computed(BoundModel model)
    {
        var (inputs, guard) = (new InputExpansion(model), new EmptyGroups(model.Graph));
        return (node, source) => guard.Apply(inputs.Apply(node), source);
    }

    private Node Prepare(Node node) => prepare(node, null);

    private Transfer Prepare(Transfer transfer) => transfer with { Amount = prepare(transfer.Amount, transfer.From) };

    private Node As(Role role, Node? leaf) => leaf is null ? graph.Zero : graph.Leaf(role, leaf.Quantity, leaf.Indices);

    private Node? InTime(Node leaf) => leaf.Role == Role.Time ? graph.One : leaf.Role == Role.Series ? As(Role.SeriesSlope, leaf) : null;

    private Node[] Changes(Transfer[] moves)
    {
        Dictionary<Quantity, Node> changes = States.ToDictionary(state => state, _ => graph.Zero);
        foreach (Transfer move in moves.Where(move => move.To is not null))
        {
            changes[move.To!.Quantity] += graph.Renaming.Gather(move.To, move.Over, move.Moved);
        }

        foreach (Transfer move in moves.Where(move => move.From is not null))
        {
            changes[move.From!.Quantity] -= graph.Renaming.Gather(move.From, move.Over, move.Moved);
        }

        return [.. States.Select(state => changes[state])];
    }

    /// <summary>λ·f, flow by flow, so that each rate stands once and is differentiated once.</summary>
    private Node CostateTimes(Transfer[] moves) => graph.Total(moves.Select(
        move => graph.Sum(move.Over, (move.Amount * (As(Role.Costate, move.To) - As(Role.Costate, move.From))).Where(move.Domain))));

    private Node Weighted(Func<Functional, Node> part) => graph.Total(Functionals.Select(
        functional =>
            graph.Sum(graph.Variables.For(functional.Quantity.Shape),
                graph.Leaf(Role.Weight, functional.Quantity) * part(functional.Value))));
}
