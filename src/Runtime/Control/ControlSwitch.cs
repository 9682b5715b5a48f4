namespace EpiDsl;

/// <summary>Where a control stands.</summary>
public enum ControlLevel
{
    /// <summary>On its lower bound.</summary>
    Lower,

    /// <summary>Between its bounds.</summary>
    Between,

    /// <summary>On its upper bound.</summary>
    Upper,
}

/// <summary>A time at which an optimal control reaches a bound, leaves one, or jumps from one to the other.</summary>
/// <param name="Control">Such as <c>u</c> or <c>u[child]</c>.</param>
/// <param name="Time">When.</param>
/// <param name="From">Where it stood before.</param>
/// <param name="To">Where it stands from then on.</param>
public readonly record struct ControlSwitch(string Control, double Time, ControlLevel From, ControlLevel To);
