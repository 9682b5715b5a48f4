using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Binding;
using EpiDsl.Generator.Diagnostics;
using EpiDsl.Generator.Reading;

namespace EpiDsl.Tool.Tests.Derivations;

/// <summary>Models in a line each, and the reading back of what <c>analyze</c> prints about them.</summary>
internal static partial class ShortModels
{
    /// <summary>A star marks an infected compartment. <c>S>I:rate</c> is a flow, and <c>S':rate</c> an equation.</summary>
    public static string Attributes(string parameters, string compartments, string flows) => string.Concat(
    [
        .. Pairs(parameters, '=').Select(pair => $"[Parameter(\"{pair[0]}\", \"{pair[1]}\")]"),
        .. Pairs(compartments, '=').Select(pair =>
            $"[Compartment(\"{pair[0].TrimEnd('*')}\", \"{pair[1]}\", Infected = {(pair[0][^1] == '*' ? "true" : "false")})]"),
        .. Pairs(flows, ':').Select(pair => pair[0][^1] == '\''
            ? $"[Derivative(\"{pair[0][..^1]}\", \"{pair[1]}\")]"
            : $"[Flow(\"{pair[0].Replace(">", "->")}\", \"{pair[1]}\")]"),
    ]);

    public static JsonElement Analyze(this Workspace workspace, string parameters, string compartments, string flows, string more = "") =>
        workspace.Json("analyze", workspace.WriteModel(Attributes(parameters, compartments, flows) + more));

    /// <summary>Reads a formula with the language's own parser, given the definitions of one answer and the numbers of another.</summary>
    public static double Value(string formula, JsonElement printed, string parameters, double r0)
    {
        IEnumerable<string[]> names = Pairs(parameters, '=')
            .Append(["R0", r0.ToString("R", CultureInfo.InvariantCulture)])
            .Concat(printed.GetProperty("definitions").EnumerateObject().Select(each => (string[])[each.Name, each.Value.GetString()!]))
            .Append(["printed", formula]);
        IEnumerable<Declaration> declarations =
        [
            new(DeclarationKind.EpiModel, new([])),
            new(DeclarationKind.Compartment, new([new("name", "anyone"), new("value", "1")])),
            .. names.Select(pair => new Declaration(DeclarationKind.Let, new([new("name", pair[0]), new("expression", pair[1])]))),
        ];
        var problems = new ProblemList();
        BoundModel? bound = ModelBinder.Bind(new(new(new([]), new([new("class", "M")]), "M"), new(declarations)), problems, default);
        Assert.True(bound is not null, $"{formula}\n{string.Join("\n", problems)}");
        return Evaluator.Evaluate(bound.Lets.Single(let => let.Quantity.Name == "printed").Value, _ => null)!.Value;
    }

    /// <summary>The names and numbers in a formula.</summary>
    public static int Length(string formula) => Word().Count(formula);

    private static IEnumerable<string[]> Pairs(string text, char separator) =>
        text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split(separator));

    [GeneratedRegex(@"[\w.]+")]
    private static partial Regex Word();
}
