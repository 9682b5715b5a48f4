using EpiDsl.Generator.Algebra;

namespace EpiDsl.Tool.Derivations;

using Control = Generator.Binding.Control;

/// <summary>
/// A model group by group, with constant controls, beside the numbers of its disease-free state. The numbers only
/// choose among symbolic answers, and check them.
/// </summary>
internal sealed class DiseaseFreeSystem
{
    private const int MostStates = 48;

    private readonly Workings workings;
    private readonly Model model;
    private readonly IReadOnlyList<double> numbers;
    private readonly double time;
    private readonly Node[] symbolic;

    /// <summary>The <paramref name="symbolic"/> controls stay as symbols even where their baseline is 0 or a parameter.</summary>
    public DiseaseFreeSystem(Workings workings, Model model, NextGenerationMatrix matrix, double time, Node[] symbolic)
    {
        this.symbolic = symbolic;
        TooLongException.ThrowIf(matrix.DiseaseFreeState.Count > MostStates);
        (this.workings, this.model, numbers, this.time) = (workings, model, matrix.DiseaseFreeState, time);
        var states = workings.Model.Compartments
            .SelectMany(
                (compartment, i) => WrittenOut.Leaves(Graph, Role.State, compartment.Quantity).Select(leaf => (compartment, i, leaf)))
            .ToArray();
        Infected =
        [
            .. states.Select(state => state.leaf)
            .Where(leaf => matrix.Compartments.Contains(model.Info.Compartments.NameAt(WrittenOut.Position(leaf)))),
        ];
        Rates = states.ToDictionary(state => state.leaf, state => Fixed(workings.Equations.Rhs[state.i], state.leaf));
        Infections = states.ToDictionary(state => state.leaf, state => Fixed(workings.Equations.Infections[state.i], state.leaf));
        Initial = states.ToDictionary(state => state.leaf, state => Fixed(state.compartment.Initial, state.leaf));

        // A compartment that is empty only because some parameter is 0 just now stays in the formulas.
        Empty = [.. Infected, .. Rates.Keys.Where(state => numbers[WrittenOut.Position(state)] == 0)];
        while (Empty.Except(Infected).FirstOrDefault(state => !WithoutInfection(Rates[state]).IsZero) is { } fed)
        {
            Empty.Remove(fed);
        }
    }

    public Node[] Infected { get; }

    /// <summary>The compartments that are 0 whatever the parameters are.</summary>
    public HashSet<Node> Empty { get; }

    public Dictionary<Node, Node> Rates { get; }

    public Dictionary<Node, Node> Infections { get; }

    public Dictionary<Node, Node> Initial { get; }

    private Graph Graph => workings.Graph;

    public static bool Agree(double a, double b) => Math.Abs(a - b) <= 1e-9 * Math.Abs(b);

    public Formula WithoutInfection(Node node) =>
        workings.Transcriber.Inline(Graph.Rewrite([node], part => Empty.Contains(part) ? Graph.Zero : Settled(part))[0]);

    public double Value(Symbol symbol) => symbol.Leaf switch
    {
        { Role: Role.State } state => numbers[WrittenOut.Position(state)],
        { Role: Role.Parameter } parameter => model.Get(model.Info.Parameters.NameAt(WrittenOut.Position(parameter))),
        { Role: Role.Control } control => model.BaselineControls[WrittenOut.Position(control)],
        { Role: Role.Pi } => Math.PI,
        _ => workings.Sizes.GetValueOrDefault(symbol.Key)?.Sum(state => numbers[WrittenOut.Position(state)]) ?? 0,
    };

    private Node Fixed(Node definition, Node at) => Graph.Rewrite([WrittenOut.At(definition, at)], node => node.Role switch
    {
        Role.Time => Graph.Constant(time),
        Role.Control => symbolic.Contains(node) ? node : Baseline(node),
        Role.Input => Fixed(workings.Model.Inputs.Find(input => input.Quantity == node.Quantity)!.Value, node),
        Role.Lower => Fixed(ControlOf(node).Lower, node),
        Role.Upper => Fixed(ControlOf(node).Upper, node),
        Role.Table => Graph.Constant(node.Quantity.Table![WrittenOut.Element(node)]),
        _ => node,
    })[0];

    /// <summary>The slope of min(capacity, rate*I) at 0 asks whether the capacity is above 0. The present values answer that.</summary>
    private Node Settled(Node node) => node is { IsComparison: true, Op: not Op.Equal, IsFixed: true } && (node.A.IsZero || node.B.IsZero)
        ? workings.Transcriber.Inline(node).Evaluate(Value) == 0 ? Graph.False : Graph.True
        : node;

    private Control ControlOf(Node leaf) => workings.Model.Controls.Find(control => control.Quantity == leaf.Quantity)!;

    /// <summary>The baseline where it is 0 or is declared in terms of parameters; else the control itself.</summary>
    private Node Baseline(Node leaf)
    {
        Control control = ControlOf(leaf);
        double held = model.BaselineControls[WrittenOut.Position(leaf)];
        Node[] candidates = control.Baseline is { Op: Op.Min, B.Role: Role.Upper }
            ? [Graph.Zero, control.Lower, control.Upper]
            : [control.Baseline];
        return candidates.Select(candidate => Fixed(candidate, leaf))
            .Where(candidate => candidate.IsZero || Graph.Order([candidate]).Any(node => node.Role == Role.Parameter))
            .FirstOrDefault(candidate => Agree(workings.Transcriber.Inline(candidate).Evaluate(Value), held))
                ?? (held == 0 ? Graph.Zero : leaf);
    }
}
