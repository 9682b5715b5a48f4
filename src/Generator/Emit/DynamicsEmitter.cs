using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Derivation;

namespace EpiDsl.Generator.Emit;

/// <summary>Writes a small model's kernels on structs of named fields, which the runtime's loops keep in registers.</summary>
/// <param name="emission">The model.</param>
/// <param name="nonZero">Receives the fixed denominators that these kernels take to be other than 0.</param>
internal sealed class DynamicsEmitter(Emission emission, ISet<Node> nonZero)
{
    private const string Inline = "[MethodImpl(MethodImplOptions.AggressiveInlining)]";

    private readonly Equations equations = emission.Equations;
    private readonly string[] states = [.. emission.Equations.States.Select(state => emission.Names.Of(Role.State, state))];
    private readonly string[] controls = [.. emission.Equations.Controls.Select(control => emission.Names.Of(Role.Control, control))];

    public CodeWriter Emit(Dialect dialect)
    {
        CodeWriter file = dialect.Bits is null
            ? emission.NewFile("System.Runtime.CompilerServices")
            : emission.NewFile("System.Runtime.CompilerServices", "System.Runtime.Intrinsics");
        WriteDynamics(file, dialect);
        WriteVector(file, dialect, Invariant($"StateVector{dialect.Bits}"), states);
        WriteVector(file, dialect, Invariant($"ControlVector{dialect.Bits}"), controls);
        return file;
    }

    private static void WriteVector(CodeWriter file, Dialect dialect, string type, string[] fields) =>
        file.Block($"internal struct {type} : IVector<{type}, {dialect.Number}>", () =>
        {
            file.Lines(fields.Length == 0 ? [] : [$"public {dialect.Number} {fields.Join(", ")};"]).Gap();
            file.Line($"public static {type} Create(int length) => default;").Gap();
            Method(
                $"Load(ref {type} vector, ReadOnlySpan<{dialect.Number}> source)",
                (field, i) => Invariant($"vector.{field} = source[{i}];"));
            Method($"Store(in {type} vector, Span<{dialect.Number}> target)", (field, i) => Invariant($"target[{i}] = vector.{field};"));
            Method(
                $"AddScaled(ref {type} result, in {type} a, {dialect.Number} scale, in {type} b)",
                (field, _) => $"result.{field} = {dialect.MultiplyAdd}(b.{field}, scale, a.{field});");

            void Method(string signature, Func<string, int, string> statement) =>
                file.Line(Inline).Block($"public static void {signature}", () => file.Lines(fields.Select(statement)));
        });

    private void WriteDynamics(CodeWriter file, Dialect dialect)
    {
        (string type, string state) = (Invariant($"Dynamics{dialect.Bits}"), Invariant($"StateVector{dialect.Bits}"));
        (string control, string number) = (Invariant($"ControlVector{dialect.Bits}"), dialect.Number);
        string point = $"{number} t, in {state} x, in {control} u";
        string arguments = $"ReadOnlySpan<{number}> settings, TimeSeries?[] inputs";
        (Frame frame, var methods) = (emission.NewFrame(dialect, Storage.Structs), new CodeWriter());
        Method($"void Rhs({point}, ref {state} dx)", To("dx", states, equations.Rhs, emission.RateComments));
        if (dialect.Bits is null)
        {
            Method($"double Cost({point})", [Assignment.Return(equations.Functionals[0].Value.Running)]);
            Method($"void Costate({point}, in {state} λ, ref {state} dλ)", To("dλ", states, equations.Costate, emission.CostateComments));
            Method(
                $"void ControlCoefficients(double t, in {state} x, in {state} λ, ref {control} slope, ref {control} curvature)",
                [
                    .. To("slope", controls, equations.Laws.Select(law => law.Slope)),
                    .. To("curvature", controls, equations.Laws.Select(law => law.Curvature)),
                ]);
        }
        else
        {
            Method(
                $"void Outputs({point}, Span<{number}> result)",
                [.. equations.Outputs.Select(output => Assignment.To("result", output.Quantity, output.Value))]);
            methods.Line($"public static {type} Create({arguments}) => new(settings, inputs);");
        }

        string contract = dialect.Bits is null
            ? $"IControlDynamics<{state}, {control}>"
            : $"ILaneDynamics<{type}, {number}, {state}, {control}>";
        string[] kept = emission.Model.Inputs.Count > 0 ? ["inputs"] : [];
        file.Block($"internal readonly struct {type} : {contract}", () =>
        {
            file.Lines(kept.Select(name => $"private readonly TimeSeries?[] {name};"));
            frame.WriteConstructor(file, $"public {type}({arguments})", kept);
            file.Append(methods);
        });

        void Method(string signature, Assignment[] assignments)
        {
            Node[] values = EmptyGroups.Assume(emission.Graph, [.. assignments.Select(assignment => assignment.Values[0])], nonZero);
            CodeWriter body = KernelBody.Of(frame, assignments.Zip(values, (assignment, value) => assignment with { Values = [value] }));
            methods.Line(Inline).Block($"public {signature}", () => methods.Append(body));
        }
    }

    private static Assignment[] To(string vector, string[] fields, IEnumerable<Node> values, string[]? comments = null) =>
        [.. values.Select((value, i) =>
            Assignment.Single(value, code => $"{vector}.{fields[i]} = {code};") with { Comment = comments?[i] })];
}
