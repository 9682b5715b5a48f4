using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Binding;

namespace EpiDsl.Generator.Emit;

/// <summary>The names that a model's quantities have in all its kernels: the modeller's own, wherever C# allows.</summary>
internal sealed class Identifiers
{
    /// <summary>The parameters, members and types that kernels refer to.</summary>
    private static readonly string[] Reserved =
    [
        "t", "x", "u", "λ", "w", "dx", "dλ", "gx", "gu", "direction", "result", "jacobian", "slope", "curvature", "pulse", "settings",
        "inputs", "scratch", "info", "job", "_", "Math", "KernelMath", "ControlLaw", "Vector128", "Vector256", "Vector512",
        "MethodImplOptions", "Scratch", "Definition", "Dynamics", "Dynamics128", "Dynamics256", "Dynamics512", "ModelKernels",
        "StateVector", "ControlVector", "StateVector128", "StateVector256", "StateVector512", "ControlVector128", "ControlVector256",
        "ControlVector512", "Rhs", "RhsTangent", "Jacobian", "Outputs", "OutputsTangent", "Infections", "InfectionsTangent", "Running",
        "Final", "Hamiltonian", "Costate", "Gradient", "FinalGradient", "Cost", "ControlCoefficients", "OptimalControl", "Switches", "Jump",
        "JumpTangent", "JumpGradient", "Run", "Lower", "Upper", "MinimiseHamiltonian", "Create", "Load", "Store", "AddScaled", "Info",
        "Instance", "Resolve", "CreateKernels", "TryRun", "Default", "Declarations", "Moved", "Guards", "Fire", "Propensity", "Reads",
        "element",
        .. ObjectMembers,
    ];

    private readonly NameScope scope = new(Reserved);
    private readonly Dictionary<(Role, Quantity), string> leaves = [];
    private readonly Dictionary<string, string> labels = [];
    private readonly Dictionary<(Dimension, int), string> variables = [];

    public Identifiers(BoundModel model)
    {
        Quantity[] states = [.. model.Compartments.Select(compartment => compartment.Quantity)];
        Quantity[] parameters = [.. model.Parameters.Select(parameter => parameter.Quantity)];
        Quantity[] controls = [.. model.Controls.Select(control => control.Quantity)];
        Name(Role.State, states);
        Name(Role.Parameter, parameters);
        Name(Role.Control, controls);
        foreach (Quantity named in model.Lets.Concat(model.Inputs).Select(let => let.Quantity)
            .Concat(model.Flows.Select(flow => flow.Quantity)))
        {
            labels.GetOrAdd(named.Name, () => Syntax.Names.IsName(named.Name) ? scope.Take(named.Name) : "");
        }

        Name(Role.Costate, states, "λ");
        Name(Role.StateChange, states, "δ");
        Name(Role.ParameterChange, parameters, "δ");
        Name(Role.ControlChange, controls, "δ");
        Name(Role.Lower, controls, suffix: "Min");
        Name(Role.Upper, controls, suffix: "Max");
        model.Dimensions.ForEach(dimension => _ = (Variable(dimension, 0), Variable(dimension, 1)));
        (LocalPrefix, FieldPrefix, TablePrefix) = (scope.Prefix("v"), scope.Prefix("c"), scope.Prefix("Table"));
    }

    public static string[] ObjectMembers =>
        ["Equals", "GetHashCode", "GetType", "ToString", "MemberwiseClone", "ReferenceEquals", "Finalize"];

    /// <summary>Starts the numbered names of values that vary.</summary>
    public string LocalPrefix { get; }

    /// <summary>Starts the numbered names of values that are computed once a solve.</summary>
    public string FieldPrefix { get; }

    public string TablePrefix { get; }

    public string Of(Role role, Quantity quantity) => leaves[(role, quantity)];

    public string Of(IndexVariable variable) => Variable(variable.Dimension, variable.Ordinal);

    /// <summary>The name of the let, input or flow that a node stands for, if any.</summary>
    public string? LabelOf(Node node) => node.Label is null ? null : labels[node.Label];

    /// <summary>Where an element stands in a row-major array that starts at an offset.</summary>
    public string Position(int offset, Dimension[] shape, IReadOnlyList<GroupIndex> indices)
    {
        List<string> terms = [];
        for (int i = 0; i < shape.Length; i++)
        {
            int stride = Dimension.Extent(shape.Skip(i + 1));
            offset += indices[i].Variable is null ? stride * indices[i].Offset : 0;
            if (indices[i] is { Variable: { } variable, Offset: var shift })
            {
                string group = shift == 0 ? Of(variable)
                    : shift > 0 ? Invariant($"Math.Min({Of(variable)} + {shift}, {shape[i].Count - 1})")
                    : Invariant($"Math.Max({Of(variable)} - {-shift}, 0)");
                terms.Add(stride == 1 ? group : Invariant($"{stride} * {group}"));
            }
        }

        return (offset == 0 && terms.Count > 0 ? terms : terms.Prepend(CSharp.Integer(offset))).Join(" + ");
    }

    public string Position(int offset, IndexVariable[] loops) =>
        Position(offset, [.. loops.Select(loop => loop.Dimension)], GroupIndex.Of(loops));

    private string Variable(Dimension dimension, int ordinal) =>
        variables.GetOrAdd((dimension, ordinal), () => scope.Take(dimension.Name + (ordinal == 0 ? "" : CSharp.Integer(ordinal + 1))));

    private void Name(Role role, Quantity[] quantities, string prefix = "", string suffix = "")
    {
        foreach (Quantity quantity in quantities)
        {
            leaves[(role, quantity)] = scope.Take(prefix + quantity.Name + suffix);
        }
    }
}
