using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Syntax;

namespace EpiDsl.Generator.Binding;

/// <summary>An index in the brackets of a declared name, and the dimension that stands there.</summary>
internal sealed record IndexUse(string Name, Dimension Dimension, Subscript Subscript, string Owner);

/// <summary>Finds the dimension of an index from where it is used.</summary>
internal static class IndexUses
{
    /// <summary>The indices that a <c>sum</c> introduces; none for any other expression.</summary>
    public static IEnumerable<NameExpr> BoundBy(Expr expr) =>
        expr is CallExpr { Name.Text: "sum", Arguments: var arguments } ? arguments.Take(arguments.Length - 1).OfType<NameExpr>() : [];

    /// <summary>The uses of indices that no sum within the expression introduces, from left to right.</summary>
    public static IEnumerable<IndexUse> Free(BindingContext context, Expr? expr)
    {
        if (expr is NameExpr name)
        {
            return name.Subscripts.Zip(context.Symbols.Find(name.Name.Text)?.Quantity?.Shape ?? [], Use).OfType<IndexUse>();
        }

        string[] bound = expr is null ? [] : [.. BoundBy(expr).Select(index => index.Name.Text)];
        return [.. (expr?.Children ?? []).SelectMany(child => Free(context, child)).Where(use => !bound.Contains(use.Name))];

        IndexUse? Use(Subscript subscript, Dimension dimension) =>
            context.Strata.PositionOf(dimension, subscript.Text) is null && subscript.AsIndex() is var (index, _)
                ? new(index, dimension, subscript, ((NameExpr)expr!).Name.Text)
                : null;
    }

    /// <summary>The dimension of that name, or else the one where the index is first used, or else the only one.</summary>
    public static Dimension? DimensionOf(BindingContext context, string index, Expr? body) =>
        context.Strata.Find(index) ?? Free(context, body).FirstOrDefault(use => use.Name == index)?.Dimension ?? context.Strata.Only;
}
