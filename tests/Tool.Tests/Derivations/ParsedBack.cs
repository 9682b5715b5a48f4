using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Binding;
using EpiDsl.Generator.Diagnostics;
using EpiDsl.Generator.Reading;
using EpiDsl.Tool.Derivations;

namespace EpiDsl.Tool.Tests.Derivations;

/// <summary>Evaluates printed text by declaring it as a let of the model, so that the real parser and binder read it.</summary>
internal sealed class ParsedBack(Model model, double t = 0, double[]? x = null, double[]? u = null, double[]? costate = null)
{
    /// <summary>One number for each combination of <paramref name="indices"/>.</summary>
    public double[] Values(string text, params string[] indices)
    {
        string head = indices is [] ? "printed" : $"printed[{string.Join(", ", indices)}]";
        IEnumerable<string> added = model.Info.Compartments.Select(state => $"lambda_{state}")
            .Concat(model.Info.Strata.Take(1).Select(dimension => $"delta[{dimension.Name}, {dimension.Name}]"))
            .Append("nu_1");
        var problems = new ProblemList();
        ModelSource source = DeclaredModel.Read(model.GetType());
        IEnumerable<Declaration> declarations = source.Declarations
            .Concat(added.Where(_ => costate is not null).Select(name => Declare(DeclarationKind.Parameter, name, "value", "0")))
            .Append(Declare(DeclarationKind.Let, head, "expression", text));
        BoundModel? bound = ModelBinder.Bind(source with { Declarations = new(declarations) }, problems, default);
        Assert.True(bound is not null, $"{text}\n{string.Join("\n", problems)}");
        Definition let = bound.Lets[^1];
        return
        [
            .. WrittenOut.Leaves(bound.Graph, Role.State, let.Quantity)
            .Select(at => Evaluator.Evaluate(WrittenOut.At(let.Value, at), Leaf)!.Value),
        ];
    }

    private static Declaration Declare(DeclarationKind kind, string name, string argument, string text) =>
        new(kind, new([new("name", name), new(argument, text)]));

    private double? Leaf(Node leaf) => (leaf.Role, leaf.Quantity?.Name) switch
    {
        (Role.Time, _) => t,
        (Role.State, _) => x?[WrittenOut.Position(leaf)],
        (Role.Control, _) => u?[WrittenOut.Position(leaf)],
        _ when WrittenOut.Position(leaf) < model.Info.Parameters.Size => model.Get(model.Info.Parameters.NameAt(WrittenOut.Position(leaf))),
        (_, "nu_1") => 0,
        (_, "delta") => leaf.Indices[0] == leaf.Indices[1] ? 1 : 0,
        (_, var name) => costate![model.Info.Compartments.Find(name!["lambda_".Length..])!.Value.Offset + WrittenOut.Element(leaf)],
    };
}
