using EpiDsl.Generator.Algebra;

namespace EpiDsl.Generator.Derivation;

/// <summary>Finds where rates and costs jump or have a corner, so that integrators can land there.</summary>
internal sealed class Discontinuities
{
    private const Dependence Timed = Dependence.Time | Dependence.Input;

    public Discontinuities(Equations equations)
    {
        Graph graph = equations.Model.Graph;
        Node[] driving = [.. equations.Rhs, .. equations.Functionals.Select(functional => functional.Value.Running)];
        Switches =
        [
            .. graph.Order(driving.Concat(equations.Outputs.Select(output => output.Value)).Concat(equations.Triggers.Conditions))
                .Select(Crossing)
                .OfType<Node>()
                .Where(crossing => crossing.DependsOn(Timed) && !crossing.DependsOn(Dependence.State | Dependence.Control))
                .Distinct(),
        ];
        AreCurved = Switches.Any(crossing => !equations.TimeDerivative(crossing).IsFixed || graph.Order([crossing]).Any(IsTimedChoice));
        DependOnState = equations.Model.Triggers.Count > 0
            || graph.Order(driving).Any(node => (node.IsComparison || IsFloor(node)) && node.DependsOn(Dependence.State));
    }

    /// <summary>Functions of time alone that change sign at a jump or a corner.</summary>
    public Node[] Switches { get; }

    /// <summary>Whether any switch is other than a straight line in time.</summary>
    public bool AreCurved { get; }

    /// <summary>Whether there are conditions on the state, whose times cannot be known in advance.</summary>
    public bool DependOnState { get; }

    private static Node? Crossing(Node node) => node switch
    {
        { IsComparison: true } or { Op: Op.Min or Op.Max } => node.A - node.B,
        { Op: Op.Abs } => node.A,

        // It changes sign at each whole number.
        _ when IsFloor(node) => Function.Sin.Of(node.Graph.Leaf(Role.Pi) * node.A),
        _ => null,
    };

    private static bool IsFloor(Node node) => node.Op == Op.Call && node.Function == Function.Floor;

    private static bool IsTimedChoice(Node node) => node.DependsOn(Timed) && Crossing(node) is not null;
}
