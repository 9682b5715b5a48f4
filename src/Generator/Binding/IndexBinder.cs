using EpiDsl.Common;
using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Diagnostics;
using EpiDsl.Generator.Syntax;

namespace EpiDsl.Generator.Binding;

/// <summary>Binds what stands in square brackets. Each method gives null after reporting an error.</summary>
internal sealed class IndexBinder(BindingContext context, Snippet source)
{
    private const int MostLabelsShown = 6;

    /// <summary>The dimensions in the brackets of a name that is being declared.</summary>
    public Dimension[]? Shape(NameExpr head, Expr? body)
    {
        Dimension?[] shape = [.. head.Subscripts.Select(subscript => DimensionOf(subscript.Range, subscript.Text, body))];
        return shape.Contains(null) ? null : [.. shape.OfType<Dimension>()];
    }

    /// <summary>The dimension of an index that a declaration or a sum introduces.</summary>
    public Dimension? DimensionOf(TextRange range, string index, Expr? body)
    {
        string suggestion = Spelling.Suggest(index, context.Strata.All.Select(dimension => dimension.Name));
        bool isLabel = context.Strata.Find(index) is null && context.Strata.OwnerOf(index) is not null;
        bool isMistyped = context.Strata.Find(index) is null && suggestion.Length > 0 && index.Length > 2;
        if (Names.IsName(index) && !isLabel && !isMistyped && IndexUses.DimensionOf(context, index, body) is { } found)
        {
            return found;
        }

        source.Report(Rule.Index, range, isLabel
            ? $"'{index}' is one group of '{context.Strata.OwnerOf(index)!.Name}'. "
                + "The name of a dimension, or of an index over it, stands here."
            : $"'{index}' is no dimension."
                + (suggestion.Length > 0 ? suggestion : " Declare it with Strata, or name one that is declared."));
        return null;
    }

    /// <summary>The groups that a use of a name picks. They may leave their dimensions; see <see cref="RequireRange"/>.</summary>
    public GroupIndex[]? Indices(NameExpr name, Quantity quantity, Scope scope)
    {
        if (name.Subscripts.Length != quantity.Shape.Length)
        {
            source.Report(Rule.Index, name.Range, (quantity.Shape.Length, name.Subscripts.Length) switch
            {
                (0, _) => $"'{quantity.Name}' has no groups. Drop the brackets, or declare it with a dimension.",
                (_, 0) =>
                    $"'{quantity}' has groups. Give an index or a label in brackets, or add them up with 'sum({quantity.Name})'.",
                _ => Invariant($"'{quantity}' takes {quantity.Shape.Length} in its brackets, not {name.Subscripts.Length}."),
            });
            return null;
        }

        // Under K[age, age], the same brackets mean the same element.
        if (name.Subscripts.Any(subscript => scope.IsAmbiguous(subscript.Text))
            && scope.Indices.Take(quantity.Shape.Length).Select(index => (index.Name, index.Variable.Dimension))
            .SequenceEqual(name.Subscripts.Zip(quantity.Shape, (subscript, dimension) => (subscript.Text, dimension))))
        {
            return GroupIndex.Of(scope.Variables.Take(quantity.Shape.Length));
        }

        GroupIndex?[] indices =
            [.. name.Subscripts.Zip(quantity.Shape, (subscript, dimension) => Index(subscript, dimension, quantity, scope))];
        return indices.Contains(null) ? null : [.. indices.OfType<GroupIndex>()];
    }

    /// <summary>Reports an offset that leads out of its dimension at a group where the expression is evaluated.</summary>
    public void RequireRange(Subscript subscript, GroupIndex index, Scope scope)
    {
        if (index.Variable is not { Dimension: var dimension } variable)
        {
            return;
        }

        int outside = Math.Min(Math.Abs(index.Offset), dimension.Count);
        foreach (int position in Enumerable.Range(index.Offset > 0 ? dimension.Count - outside : 0, outside))
        {
            if (context.Graph.Renaming.Apply(scope.Guard, [(variable, new(null, position))]) != context.Graph.False)
            {
                string name = subscript.AsIndex()!.Value.Name;
                string test = index.Offset > 0
                    ? Invariant($"{name} < {dimension.Count - index.Offset}")
                    : Invariant($"{name} >= {-index.Offset}");
                source.Report(
                    Rule.IndexRange,
                    subscript.Range,
                    $"'{subscript.Text}' is no group where {name} is '{dimension.LabelAt(position)}'. Guard it with 'if({test}, ..., 0)'.");
                return;
            }
        }
    }

    private GroupIndex? Index(Subscript subscript, Dimension dimension, Quantity quantity, Scope scope)
    {
        if (context.Strata.PositionOf(dimension, subscript.Text) is { } position)
        {
            return new(null, position);
        }

        (string name, int offset) = subscript.AsIndex() ?? (subscript.Text, 0);
        IndexVariable? variable = scope.Find(name);
        if (variable?.Dimension == dimension && !scope.IsAmbiguous(name))
        {
            return new(variable, offset);
        }

        string known = dimension.Labels.Length == 0
            ? Invariant($" Its groups are 0 to {dimension.Count - 1}.")
            : Spelling.Suggest(name, dimension.Labels.Concat(scope.Indices.Select(index => index.Name))) is { Length: > 0 } near ? near
            : $" Its groups are {dimension.Labels.Take(MostLabelsShown).Join(", ")}{(dimension.Count > MostLabelsShown ? ", ..." : ".")}";
        source.Report(Rule.Index, subscript.Range, variable switch
        {
            not null when variable.Dimension == dimension =>
                $"'{name}' stands for two indices here. Give each its own letter, as in \"C[a, b]\".",
            not null => $"'{name}' runs over '{variable.Dimension.Name}', but '{quantity}' has '{dimension.Name}' in this place.",
            _ when context.Strata.OwnerOf(name) is { } other && other != dimension =>
                $"'{name}' is a group of '{other.Name}', but '{quantity}' has '{dimension.Name}' in this place.",
            _ => $"'{subscript.Text}' is neither a group of '{dimension.Name}' nor an index here.{known}"
                + (Names.IsName(name) && !known.EndsWith("?", StringComparison.Ordinal)
                    ? $" To add over all groups, write 'sum({name}, ...)'."
                    : ""),
        });
        return null;
    }
}
