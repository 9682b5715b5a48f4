using EpiDsl.Generator.Diagnostics;
using EpiDsl.Generator.Reading;
using EpiDsl.Generator.Syntax;

namespace EpiDsl.Generator.Composition;

/// <summary>A declaration, and the position of the attribute at which its problems are shown.</summary>
internal sealed record Placed(int Position, Declaration Declaration)
{
    public DeclarationKind Kind => Declaration.Kind;

    public Placed With(string argument, object? value) => this with { Declaration = Declaration.With(argument, value) };
}

/// <summary>Lays a model's declarations over those of the model that it extends.</summary>
internal static class Variants
{
    private static readonly string[] InheritedHeaders = ["TimeUnit", "Horizon", "Start"];

    /// <summary>A declaration that replaces another takes its place, so that the vectors keep their order.</summary>
    public static List<Placed> Merge(IEnumerable<Declaration> declarations, ProblemList problems)
    {
        List<Placed> merged = [];
        foreach (Placed next in declarations.Select((one, position) => new Placed(position, one)).OrderByDescending(Depth))
        {
            string? name = NameOf(next.Declaration);
            int replaced = name is null ? -1 : merged.FindIndex(other => Depth(other) > Depth(next) && NameOf(other.Declaration) == name);
            if (replaced >= 0)
            {
                merged[replaced] = next.Kind == DeclarationKind.EpiModel ? Inherit(next, merged[replaced].Declaration) : next;
                continue;
            }

            if (next.Kind == DeclarationKind.Flow && name is null
                && merged.Exists(other => other.Kind == next.Kind && Depth(other) > Depth(next) && RouteOf(other) == RouteOf(next)))
            {
                problems.Add(
                    Rule.RepeatedRoute,
                    new(next.Position, "route"),
                    "The extended model has a flow on this route, and this one is added to it. "
                    + "To replace that flow, give both the same Name; to add to it, give this one a Name of its own.");
            }

            merged.Add(next);
        }

        return merged;
    }

    private static int Depth(Placed placed) => placed.Declaration.Depth;

    private static string RouteOf(Placed flow) =>
        Lexer.Scan(flow.Declaration["route"] as string ?? "").Select(token => token.Text).Join("");

    private static Placed Inherit(Placed header, Declaration extended) => InheritedHeaders
        .Where(argument => header.Declaration[argument] is null && extended[argument] is not null)
        .Aggregate(header, (all, argument) => all.With(argument, extended[argument]));

    /// <summary>What two declarations share if one replaces the other; null for those that only add.</summary>
    private static string? NameOf(Declaration declaration) => declaration.Kind switch
    {
        DeclarationKind.EpiModel or DeclarationKind.FreeHorizon => $"[{declaration.Kind}]",
        DeclarationKind.Minimize or DeclarationKind.Maximize => "[objective]",
        DeclarationKind.Strata or DeclarationKind.Derivative or DeclarationKind.Diffusion or DeclarationKind.Scenario =>
            $"[{declaration.Kind}]{Bare(declaration["name"])}",
        DeclarationKind.Flow => Bare(declaration["Name"]),
        _ => Bare(declaration["name"]),
    };

    private static string? Bare(object? name) => name is string text ? Names.Key(text.Split('[')[0].Trim()) : null;
}
