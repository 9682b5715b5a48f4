using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Binding;
using EpiDsl.Generator.Composition;
using EpiDsl.Generator.Derivation;

namespace EpiDsl.Generator.Emit;

/// <summary>Tells the runtime who moves where, the populations, and which states each rate reads.</summary>
internal sealed class StructureEmitter(Emission emission)
{
    private readonly BoundModel model = emission.Model;
    private readonly Dictionary<Quantity, int> positions =
        emission.Equations.States.Select((state, position) => (state, position)).ToDictionary(each => each.state, each => each.position);

    public IEnumerable<string> Statements() =>
    [
        .. model.Populations.Select(Population),
        .. model.Flows.Select(Route),
        .. model.Flows.Select((flow, i) => (flow.Transfer.To, Output: model.Lets.Count + i, Move: model.Routes[i]))
            .Where(flow => flow.To != flow.Move.To).Select(flow => Invariant($"info.Departure({flow.Output});")),
        .. model.Pulses.Select(pulse => pulse.Transfer).Select((move, i) => Invariant($"info.PulseRoute({i}, [")
            + $"{move.Shape.Select(each => CSharp.Integer(model.Dimensions.IndexOf(each))).Join(", ")}], {Ends(move)});"),
        .. positions.Where(state => state.Key.Shape.LastOrDefault()?.Name == Staging.DimensionOf(state.Key.Name))
            .Select(state => Invariant($"info.Staged({state.Value}); // {CSharp.Comment(state.Key.Name)}")),
        .. model.Derivatives.Select(term => term.To!.Quantity).Distinct()
            .Select(state => Invariant($"info.Derivative({positions[state]}); // {CSharp.Comment(state.Name)}")),
        .. emission.Equations.States.Zip(Sparsity.Of(emission.Equations), Reads).OfType<string>(),
    ];

    private string Population(Population population) =>
        $"info.Population({CSharp.Literal(population.Name)}, "
            + $"[{population.Members.Select(each => CSharp.Integer(positions[each])).Join(", ")}], "
        + $"shed: {CSharp.Bool(population.IsShed)}, closed: {CSharp.Bool(population.IsClosed)});";

    private string Route(Flow flow, int position) =>
        Invariant($"info.Route({model.Lets.Count + position}, {Ends(model.Routes[position])}); // {CSharp.Comment(flow.Quantity.Name)}");

    private string Ends(Transfer move) =>
        new[] { move.From, move.To }.Select(leaf => leaf is null ? "null" : Element(StateRead.Of(leaf), move.Over)).Join(", ");

    private string? Reads(Quantity state, StateRead[]? reads) => reads is null
        ? null
        : Invariant($"info.Reads({positions[state]}, [")
            + $"{reads.Select(read => Element(read, emission.Graph.Variables.For(state.Shape))).Join(", ")}]);"
            + $" // {CSharp.Comment(state.Name)}";

    private string Element(StateRead read, IndexVariable[] axes)
    {
        return $"new({read.Groups.Select(Group).Prepend(CSharp.Integer(positions[read.State])).Join(", ")})";

        string Group(GroupIndex? group) => group switch
        {
            null => "(Element.Every, 0)",
            { Variable: null, Offset: var position } => Invariant($"(Element.Fixed, {position})"),
            { Variable: var variable, Offset: var offset } => Invariant($"({Array.IndexOf(axes, variable)}, {offset})"),
        };
    }
}
