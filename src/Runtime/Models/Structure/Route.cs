using EpiDsl.CompilerServices;

namespace EpiDsl;

/// <summary>The source and the target of a flow. Null is the outside.</summary>
internal sealed record Route(Quantity Flow, Element? From, Element? To)
{
    /// <summary>For each group of the flow that has both its ends: its position among the outputs, and those two states.</summary>
    public IEnumerable<(int Output, int From, int To)> Moves(Layout compartments)
    {
        for (int element = 0; element < Flow.Count; element++)
        {
            int[] groups = Flow.GroupsOf(element);
            if (From?.StatesAt(compartments, groups) is var (from, _) && To?.StatesAt(compartments, groups) is var (to, _))
            {
                yield return (Flow.Offset + element, from, to);
            }
        }
    }
}
