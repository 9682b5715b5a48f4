using EpiDsl.Common;
using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Binding;
using EpiDsl.Generator.Derivation;
using EpiDsl.Generator.Reading;

namespace EpiDsl.Generator.Emit;

/// <summary>What the emitters of one model share.</summary>
internal sealed class Emission
{
    /// <summary>Beyond these sizes a state no longer fits in registers, and the JIT no longer inlines a kernel.</summary>
    private const int MostSmallStates = 24;
    private const int MostSmallNodes = 600;

    public Emission(ModelClass type, Equations equations)
    {
        (Equations, Names, Discontinuities) = (equations, new(equations.Model), new(equations));
        (int states, int controls) = (Size(equations.States), Size(equations.Controls));
        Slots = new(
            Size(Model.Parameters.Select(parameter => parameter.Quantity)),
            states,
            controls,
            Size(Model.Constraints.Select(constraint => constraint.Quantity)),
            Model.Pulses.Count,
            Size(Model.Constants.Select(constant => constant.Quantity)));

        // Dots become underscores and underscores "_0", so that no two classes share a namespace.
        Namespace = "EpiDsl.Generated." + CSharp.Escape(type.Path.Select(part => part.Replace("_", "_0")).Join("_"));
        List<Node> nodes =
            Graph.Order(equations.Rhs.Concat(equations.Outputs.Select(output => output.Value)).Append(equations.Hamiltonian));
        IsSmall = Model.Dimensions.Count == 0 && Math.Max(states, controls) <= MostSmallStates && nodes.Count <= MostSmallNodes;

        static int Size(IEnumerable<Quantity> quantities) => quantities.Sum(quantity => quantity.Count);
    }

    public Equations Equations { get; }

    public BoundModel Model => Equations.Model;

    public Graph Graph => Model.Graph;

    public Identifiers Names { get; }

    public SettingSlots Slots { get; }

    public Discontinuities Discontinuities { get; }

    /// <summary>Where all but the model's public members stand, apart from any of the user's types.</summary>
    public string Namespace { get; }

    /// <summary>Whether the model also gets kernels on structs, scalar and across lanes, and a written-out Jacobian.</summary>
    public bool IsSmall { get; }

    public Propensity[] Propensities => field ??= Propensity.Of(Model, Equations.Outputs.Skip(Model.Lets.Count));

    /// <summary>Each compartment's equation, as the modeller would write it.</summary>
    public string[] RateComments => field ??= Comments("", AsWritten.Rhs);

    public string[] CostateComments => field ??= Comments("λ", AsWritten.Costate);

    private Equations AsWritten => field ??= Equations.AsWritten(Model);

    public Frame NewFrame(Dialect dialect, Storage storage) => new(Graph, Names, Slots, dialect, storage);

    /// <summary>Starts a file of the implementation. Usings inside the namespace win over the user's own type names.</summary>
    public CodeWriter NewFile(params string[] usings) => CodeWriter.File()
        .Line($"namespace {Namespace};")
        .Gap()
        .Lines(usings.Prepend("System").Concat(["EpiDsl", "EpiDsl.CompilerServices"]).Select(space => $"using global::{space};"))
        .Gap();

    private string[] Comments(string prefix, Node[] values) =>
    [
        .. Equations.States.Zip(
            Infix.Of(Graph, values, Names.Of, byLabel: true),
            (state, text) => $"{prefix}{Infix.Of(Graph, [Graph.Leaf(Role.State, state)], Names.Of)[0]}' = {text}"),
    ];
}
