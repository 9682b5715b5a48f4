using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Reading;

namespace EpiDsl.Generator.Emit;

/// <summary>Writes what the user sees: the model's base class, and its values and results under the modeller's own names.</summary>
internal sealed class MembersEmitter(ModelClass type, Emission emission)
{
    private const string Services = "global::EpiDsl.CompilerServices";
    private const string Memory = "global::System.ReadOnlyMemory<double>";

    private readonly CodeWriter file = CodeWriter.File();
    private readonly string definition = $"global::{emission.Namespace}.Definition.Instance";

    public CodeWriter Emit()
    {
        string self = "global::" + type.Path.Select(CSharp.Escape).Join(".");
        string[] headers = [.. type.Types.Select(part => $"partial {part.Keyword} {CSharp.Escape(part.Name)}")];
        headers[^1] += $" : global::EpiDsl.Model<{self}.State, {self}.Controls>";
        file.Lines(type.Namespace.Count == 0 ? [] : [$"namespace {type.Namespace.Select(CSharp.Escape).Join(".")};"]).Gap();
        file.Blocks(headers, WriteMembers);
        return file;
    }

    private void WriteMembers()
    {
        Quantity[] states = [.. emission.Equations.States];
        Quantity[] controls = [.. emission.Equations.Controls];
        file.Summary("The model with its declared values.").Line($"public {CSharp.Escape(type.Name)}() : base({definition}) {{ }}");
        WriteValues(
            "Parameters", "ParameterValues", "The parameters.", "Parameters", 0, [.. emission.Model.Parameters.Select(p => p.Quantity)]);
        WriteValues("Initial", "InitialValues", "The state at time 0.", "Compartments", emission.Slots.Initial, states);
        WriteValues(
            "Baseline", "BaselineValues", "The controls when they are not optimised.", "Controls", emission.Slots.Baseline, controls);
        WriteValues(
            "Inputs",
            "InputValues",
            "The series that replace inputs; null leaves the declared value.",
            "Inputs",
            null,
            [.. emission.Model.Inputs.Select(i => i.Quantity)]);
        WriteView("State", "A state or a costate.", "Compartments", states);
        WriteView("Controls", "The controls at one time.", "Controls", controls);
    }

    /// <summary>
    /// Writes a property, and a class with a settable property for each quantity. Without a first slot, they are time series.
    /// </summary>
    private void WriteValues(string property, string name, string summary, string layout, int? start, Quantity[] quantities)
    {
        if (quantities.Length == 0)
        {
            return;
        }

        (string[] members, string settings) = Members(quantities, "settings", name);
        file.Summary(summary).Line($"public {name} {property} => new(this.Settings);");
        file.Summary(summary).Block($"public sealed class {name}", () =>
        {
            file.Line($"private readonly {Services}.Settings {settings};").Gap();
            file.Line($"internal {name}({Services}.Settings settings) => this.{settings} = settings;");
            for (int i = 0; i < quantities.Length; i++)
            {
                (string slot, string info) =
                    (CSharp.Integer((start ?? 0) + quantities[i].Offset), Invariant($"{definition}.Info.{layout}[{i}]"));
                Describe(quantities[i]).Line((quantities[i].Shape.Length, start) switch
                {
                    (0, null) => $"public global::EpiDsl.TimeSeries? {members[i]} "
                        + $"{{ get => {settings}.GetSeries({slot}); set => {settings}.SetSeries({slot}, value); }}",
                    (0, _) => $"public double {members[i]} {{ get => {settings}[{slot}]; set => {settings}[{slot}] = value; }}",
                    (_, null) =>
                        $"public global::EpiDsl.GroupSettings<global::EpiDsl.TimeSeries?> {members[i]} => {settings}.SeriesGroups({info});",
                    _ => $"public global::EpiDsl.GroupSettings<double> {members[i]} => {settings}.Groups({info}, {slot});",
                });
            }
        });
    }

    private void WriteView(string name, string summary, string layout, Quantity[] quantities)
    {
        (string[] members, string values) = Members(quantities, "values", name, "AsSpan");
        file.Summary(summary).Block($"public readonly struct {name} : {Services}.IView<{name}>", () =>
        {
            file.Line($"private readonly {Memory} {values};").Gap();
            file.Line($"private {name}({Memory} values) => this.{values} = values;");
            for (int i = 0; i < quantities.Length; i++)
            {
                Describe(quantities[i]).Line(quantities[i].Shape.Length == 0
                    ? Invariant($"public double {members[i]} => {values}.Span[{quantities[i].Offset}];")
                    : $"public global::EpiDsl.GroupValues {members[i]} => "
                        + Invariant($"{Services}.Views.Groups({definition}.Info.{layout}[{i}], {values});"));
            }

            file.Summary("All the numbers, in the order of their declarations.")
                .Line($"public global::System.ReadOnlySpan<double> AsSpan() => {values}.Span;");
            file.Summary("Each number with its name.")
                .Line($"public override string ToString() => {Services}.Views.Describe({definition}.Info.{layout}, {values});");
            file.Gap().Line($"static {name} {Services}.IView<{name}>.From({Memory} values) => new(values);");
        });
    }

    private static (string[] Members, string Field) Members(Quantity[] quantities, string field, params string[] reserved)
    {
        var scope = new NameScope([.. reserved, .. Identifiers.ObjectMembers]);
        return ([.. quantities.Select(quantity => scope.TakeProperty(quantity.Name))], scope.Take(field));
    }

    private CodeWriter Describe(Quantity quantity) =>
        file.Summary(CSharp.Xml(quantity.Description is { } text ? $"{quantity}: {text}" : $"{quantity}"));
}
