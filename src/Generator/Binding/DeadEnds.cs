using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Diagnostics;

namespace EpiDsl.Generator.Binding;

/// <summary>Finds a chain of stages whose exit leaves from the wrong one, so that members gather in the last for ever.</summary>
internal static class DeadEnds
{
    public static void Report(BindingContext context, BoundModel model)
    {
        Transfer[] moves = [.. model.Routes.Concat(model.Pulses.Select(pulse => pulse.Transfer))];
        foreach (Quantity state in moves.Where(IsWithin).Select(move => move.To!.Quantity).Distinct()
            .Where(state => model.Derivatives.TrueForAll(term => term.To!.Quantity != state)))
        {
            Transfer[] leaving = [.. moves.Where(move => move.From?.Quantity == state)];
            if (leaving.All(IsWithin))
            {
                // Nobody leaves it at all, as with the recovered who only age.
                continue;
            }

            HashSet<int> left = [.. leaving.SelectMany(move => Elements(move, move.From!))];
            if (leaving.Where(IsWithin).SelectMany(move => Elements(move, move.To!)).Where(element => !left.Contains(element))
                .Select(element => Name(state, element)).FirstOrDefault() is { } name)
            {
                Symbol symbol = context.Symbols.Find(state.Name)!;
                symbol.Source.Report(
                    Rule.DeadEnd,
                    symbol.Head.Range,
                    $"Nothing leaves '{name}', though flows leave other groups of '{state.Name}'. If the way out is from the last group, "
                    + "write [^1] for it.");
            }
        }
    }

    private static bool IsWithin(Transfer move) => move is { From: { } from, To: { } to } && from.Quantity == to.Quantity;

    /// <summary>The elements of a compartment at one end of a move, wherever both ends exist.</summary>
    private static IEnumerable<int> Elements(Transfer move, Node end)
    {
        GroupIndex[] both = [.. move.From!.Indices, .. move.To?.Indices ?? []];
        return Enumerable.Range(0, end.Quantity.Count).Where(element => IsReached(Groups(end.Quantity, element)));

        bool IsReached(int[] groups) => end.Indices.Select((index, place) => index.Variable is { } variable
            ? both.All(other =>
                other.Variable != variable || (uint)(groups[place] - index.Offset + other.Offset) < variable.Dimension.Count)
            : groups[place] == index.Offset).All(fits => fits);
    }

    private static int[] Groups(Quantity state, int element) =>
        [.. state.Shape.Select((dimension, place) => element / Dimension.Extent(state.Shape.Skip(place + 1)) % dimension.Count)];

    private static string Name(Quantity state, int element) =>
        $"{state.Name}[{state.Shape.Zip(Groups(state, element), (dimension, group) => dimension.LabelAt(group)).Join(",")}]";
}
