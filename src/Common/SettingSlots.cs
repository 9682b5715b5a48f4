namespace EpiDsl.Common;

/// <summary>
/// Where each kind of number starts in the settings: the one vector that holds everything fixed during a solve. Released generators
/// have written this order into users' code, so a new kind goes at the end.
/// </summary>
internal sealed class SettingSlots(int parameters, int states, int controls, int constraints, int pulses, int constants)
{
    /// <summary>The initial state. The parameters come before it, from 0.</summary>
    public int Initial { get; } = parameters;

    public int Diffusion { get; } = parameters + states;

    public int Lower { get; } = parameters + (2 * states);

    public int Upper { get; } = parameters + (2 * states) + controls;

    public int Baseline { get; } = parameters + (2 * states) + (2 * controls);

    /// <summary>The right-hand side of each constraint.</summary>
    public int Limits { get; } = parameters + (2 * states) + (3 * controls);

    /// <summary>For each pulse, its first time and its period; 0 is no repeat.</summary>
    public int Pulses => Limits + constraints;

    /// <summary>The default end time, then the earliest and the latest free end; 0 where not declared.</summary>
    public int Horizons => Pulses + (2 * pulses);

    /// <summary>For each constant control, its lower bounds and then its upper ones.</summary>
    public int ConstantBounds => Horizons + 3;

    public int Size => ConstantBounds + (2 * constants);
}
