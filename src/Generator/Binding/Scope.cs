using EpiDsl.Common;
using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Diagnostics;
using EpiDsl.Generator.Syntax;

namespace EpiDsl.Generator.Binding;

/// <summary>The indices that an expression can use, outermost first, and the condition under which it is evaluated.</summary>
internal sealed record Scope(IReadOnlyList<(string Name, IndexVariable Variable)> Indices, Node Guard)
{
    /// <summary>Shorter names are indices, however much they look like a label.</summary>
    private const int ShortestMistypedLabel = 3;

    public IndexVariable[] Variables => [.. Indices.Select(index => index.Variable)];

    public Dimension[] Shape => [.. Indices.Select(index => index.Variable.Dimension)];

    public static Scope Empty(Graph graph) => new([], graph.True);

    /// <summary>The scope of a route or a constraint, whose indices are those that it uses.</summary>
    public static Scope OfUses(BindingContext context, Snippet source, Expr expr, Scope? outer = null)
    {
        Scope scope = outer ?? Empty(context.Graph);
        foreach (IndexUse use in IndexUses.Free(context, expr)
            .Where(use => scope.Find(use.Name) is null && context.Strata.OwnerOf(use.Name) is null))
        {
            if ((MistypedLabel(use) ?? MeantEnd(use)) is { } label)
            {
                source.Report(
                    Rule.IndexLikeLabel,
                    use.Subscript.Range,
                    $"'{use.Name}' is read as an index over all groups. Did you mean the group '{label}'?"
                    + (label == "^1" ? $" Write {use.Owner}[^1] for the last." : ""));
            }

            scope = scope.With(use.Name, context.Strata.Find(use.Name) ?? use.Dimension);
        }

        return scope;
    }

    /// <summary>
    /// The scope of a declared name's value. Under <c>S[age]</c> the value may call the index <c>age</c>, or else by one other name.
    /// </summary>
    public static Scope OfHead(BindingContext context, NameExpr head, Dimension[] shape, Expr? body)
    {
        string[] names = [.. head.Subscripts.Select(subscript => subscript.Text)];
        IndexUse[] uses = shape.Length == 0 ? [] : [.. IndexUses.Free(context, body)];
        Scope scope = Empty(context.Graph);
        foreach (Dimension dimension in shape)
        {
            string name = names[scope.Indices.Count];
            bool mayRename = name == dimension.Name && shape.Count(other => other == dimension) == 1 && uses.All(use => use.Name != name);
            IndexUse? other = uses.FirstOrDefault(use => use.Dimension == dimension && context.Strata.OwnerOf(use.Name) is null);
            scope = scope.With(
                mayRename && other is not null && MistypedLabel(other) is null && !names.Contains(other.Name) ? other.Name : name,
                dimension);
        }

        return scope;
    }

    public Scope With(string name, Dimension dimension) =>
        this with { Indices = [.. Indices, (name, Guard.Graph.Variables.Fresh(dimension, IndexVariables.Set(Variables)))] };

    public Scope Under(Node condition) => this with { Guard = Guard & condition };

    public IndexVariable? Find(string name) => Indices.LastOrDefault(index => index.Name == name).Variable;

    /// <summary>Whether a name stands for two indices, as under <c>C[age, age]</c>.</summary>
    public bool IsAmbiguous(string name) => Indices.Count(index => index.Name == name) > 1;

    private static string? MeantEnd(IndexUse use) => use.Name == use.Dimension.Name ? null : use.Name.ToLowerInvariant() switch
    {
        "last" or "end" or "final" => "^1",
        "first" => use.Dimension.LabelAt(0),
        _ => null,
    };

    private static string? MistypedLabel(IndexUse use) =>
        use.Name.Length >= ShortestMistypedLabel && use.Name != use.Dimension.Name
            ? Spelling.Nearest(use.Name, use.Dimension.Labels)
            : null;
}
