namespace EpiDsl;

/// <summary>
/// Where each kind of number starts in the settings: the one vector that holds everything fixed during a solve. The
/// generator's <c>Buffer</c> order is the same.
/// </summary>
internal sealed class SettingSlots
{
    public SettingSlots(ModelInfo info)
    {
        Initial = info.Parameters.Size;
        Diffusion = Initial + info.Compartments.Size;
        Lower = Diffusion + info.Compartments.Size;
        Upper = Lower + info.Controls.Size;
        Baseline = Upper + info.Controls.Size;
        Limits = Baseline + info.Controls.Size;
        Pulses = Limits + info.Constraints.Size;
        Horizons = Pulses + (2 * info.Pulses.Count);
        Size = Horizons + 3;
    }

    /// <summary>The initial state. The parameters come before it, from 0.</summary>
    public int Initial { get; }

    public int Diffusion { get; }

    public int Lower { get; }

    public int Upper { get; }

    public int Baseline { get; }

    /// <summary>The right-hand side of each constraint.</summary>
    public int Limits { get; }

    /// <summary>For each pulse, its first time and its period; 0 is no repeat.</summary>
    public int Pulses { get; }

    /// <summary>The default end time, then the earliest and the latest free end; 0 where not declared.</summary>
    public int Horizons { get; }

    public int Size { get; }
}
