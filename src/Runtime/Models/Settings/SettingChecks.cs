using EpiDsl.Common;
using EpiDsl.CompilerServices;

namespace EpiDsl;

/// <summary>Refuses settings that no solver could use, before any does.</summary>
internal static class SettingChecks
{
    public static void Require(ModelInfo info, ReadOnlySpan<double> settings)
    {
        if (Fault(info, settings) is { } fault)
        {
            throw new ModelException(fault);
        }
    }

    /// <summary>What is wrong with resolved settings; null, without allocating, if nothing is.</summary>
    public static string? Fault(ModelInfo info, ReadOnlySpan<double> settings)
    {
        SettingSlots slots = info.Slots;
        for (int slot = 0; slot < settings.Length; slot++)
        {
            double value = settings[slot];
            bool mayBeInfinite = slot >= slots.Lower && slot < slots.Baseline;
            if (double.IsNaN(value) || (double.IsInfinity(value) && !mayBeInfinite))
            {
                return Invariant($"{Describe(info, slot)} comes to {value}. Check the values that it is computed from.");
            }

            bool isPeriod = slot >= slots.Pulses && slot < slots.Horizons && (slot - slots.Pulses) % 2 == 1;
            bool isHorizon = slot >= slots.Horizons && slot < slots.ConstantBounds;
            if (value < 0 && (isPeriod || isHorizon || (slot >= slots.Diffusion && slot < slots.Lower)))
            {
                return Invariant($"{Describe(info, slot)} is {value}, and must not be negative.");
            }
        }

        for (int i = 0; i < info.Controls.Size; i++)
        {
            (double lower, double upper) = (settings[slots.Lower + i], settings[slots.Upper + i]);
            if (lower > upper)
            {
                return Invariant($"The lower bound of '{info.Controls.NameAt(i)}' ({lower}) is above its upper bound ({upper}).");
            }
        }

        (double earliest, double latest) = (settings[slots.Horizons + 1], settings[slots.Horizons + 2]);
        return info.Has(ModelTraits.FreeHorizon) && earliest > latest
            ? Invariant($"The earliest end of the free horizon ({earliest}) is after its latest ({latest}).")
            : null;
    }

    /// <summary>A slot in words, as the start of a sentence.</summary>
    public static string Describe(ModelInfo info, int slot)
    {
        SettingSlots slots = info.Slots;
        return slot switch
        {
            _ when slot < slots.Initial => $"The parameter '{info.Parameters.NameAt(slot)}'",
            _ when slot < slots.Diffusion => $"The initial value of '{info.Compartments.NameAt(slot - slots.Initial)}'",
            _ when slot < slots.Lower => $"The diffusion of '{info.Compartments.NameAt(slot - slots.Diffusion)}'",
            _ when slot < slots.Upper => $"The lower bound of '{info.Controls.NameAt(slot - slots.Lower)}'",
            _ when slot < slots.Baseline => $"The upper bound of '{info.Controls.NameAt(slot - slots.Upper)}'",
            _ when slot < slots.Limits => $"The baseline of '{info.Controls.NameAt(slot - slots.Baseline)}'",
            _ when slot < slots.Pulses => $"The limit of '{info.Constraints.NameAt(slot - slots.Limits)}'",
            _ when slot < slots.Horizons =>
                $"The {((slot - slots.Pulses) % 2 == 0 ? "time" : "period")} of the pulse '{info.Pulses[(slot - slots.Pulses) / 2]}'",
            _ when slot < slots.ConstantBounds => "The horizon",
            _ => "A bound of a constant control",
        };
    }
}
