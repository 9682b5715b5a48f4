using EpiDsl.CompilerServices;

namespace EpiDsl;

/// <summary>The source and the target of a flow. Null is the outside.</summary>
internal sealed record Route(Quantity Flow, Element? From, Element? To)
{
    /// <summary>The state that stands for the outside in <see cref="Transitions"/>.</summary>
    public const int Outside = -1;

    /// <summary>Whether it repeats the move of another flow: <c>S -&gt;</c> beside <c>-&gt; I</c>, at one rate.</summary>
    public bool IsDeparture { get; init; }

    /// <summary>For each group of the flow that has both its ends: its position among the outputs, and those two states.</summary>
    public IEnumerable<(int Output, int From, int To)> Moves(Layout compartments) =>
        From is null || To is null ? [] : Transitions(compartments);

    /// <summary>The same, with the groups that come from or go to the <see cref="Outside"/>.</summary>
    public IEnumerable<(int Output, int From, int To)> Transitions(Layout compartments)
    {
        for (int element = 0; element < Flow.Count; element++)
        {
            int[] groups = Flow.GroupsOf(element);
            if (StateOf(From, groups) is int from && StateOf(To, groups) is int to)
            {
                yield return (Flow.Offset + element, from, to);
            }
        }

        int? StateOf(Element? end, int[] groups) => end is null ? Outside : end.StatesAt(compartments, groups)?.First;
    }
}
