using EpiDsl.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Control.Direct;

/// <summary>The pulses at one node, as a single function of the state.</summary>
internal static class PulseMap
{
    /// <summary>Replaces the state before the pulses with that after them.</summary>
    public static void Apply(Kernels kernels, ReadOnlySpan<int> pulses, double t, Span<double> x)
    {
        using var change = new Scratch(x.Length);
        foreach (int pulse in pulses)
        {
            kernels.Jump(pulse, t, x, change.Span);
            Vectors.AddScaled(x, x, 1, change.Span);
        }
    }

    /// <summary>Replaces the costate after the pulses with that before them, given the state before them.</summary>
    public static void PullBack(Kernels kernels, ReadOnlySpan<int> pulses, double t, ReadOnlySpan<double> before, Span<double> λ)
    {
        using var buffer = new Scratch(2 * λ.Length);
        Span<double> x = buffer.Span[..λ.Length], gain = buffer.Span[λ.Length..];
        for (int i = pulses.Length - 1; i >= 0; i--)
        {
            before.CopyTo(x);
            Apply(kernels, pulses[..i], t, x);
            kernels.JumpGradient(pulses[i], t, x, λ, gain);
            Vectors.AddScaled(λ, λ, 1, gain);
        }
    }
}
