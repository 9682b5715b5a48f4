using System.ComponentModel;

namespace EpiDsl.CompilerServices;

/// <summary>Some groups of a compartment, as a function of the groups of a flow or of another compartment.</summary>
/// <param name="compartment">Its position among the compartments.</param>
/// <param name="groups">For each of its dimensions, the other's dimension that it follows, and its offset from the group there.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Element(int compartment, params (int Axis, int Offset)[] groups)
{
    /// <summary>The axis of a group that follows nothing: its offset is its position.</summary>
    public const int Fixed = -1;

    /// <summary>The axis that stands for all groups of a dimension.</summary>
    public const int Every = -2;

    internal int Compartment => compartment;

    /// <summary>The first and the last state that one number of the other picks; null if that leads out of a dimension.</summary>
    internal (int First, int Last)? StatesAt(Layout compartments, ReadOnlySpan<int> followed)
    {
        (Quantity own, int first, int last) = (compartments[compartment], 0, 0);
        for (int d = 0; d < groups.Length; d++)
        {
            (int axis, int offset) = groups[d];
            (int count, int group) = (own.Strata[d].Labels.Count, offset + (axis >= 0 ? followed[axis] : 0));
            if (group < 0 || group >= count)
            {
                return null;
            }

            (first, last) = ((first * count) + group, (last * count) + (axis == Every ? count - 1 : group));
        }

        return (own.Offset + first, own.Offset + last);
    }
}
