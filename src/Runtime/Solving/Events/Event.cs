using EpiDsl.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Solving;

/// <summary>
/// What happens to the state in an instant, as one function of the state before it: its jump, and that jump's tangent and adjoint. Its
/// guard is the <see cref="Timeline"/>, which says when it acts. Immutable.
/// </summary>
/// <param name="kernels">The model.</param>
/// <param name="pulses">The pulses that act, in their order.</param>
internal sealed class Event(Kernels kernels, int[] pulses)
{
    public ReadOnlySpan<int> Pulses => pulses;

    /// <summary>Replaces the state before with that after.</summary>
    /// <exception cref="SolverException">An amount is not finite.</exception>
    public void Jump(double t, Span<double> x) => Require(Apply(pulses, t, x, default, default), t);

    /// <summary>The same for a trial state, which may be nonsense. False if an amount is not finite.</summary>
    public bool TryJump(double t, Span<double> x) => Apply(pulses, t, x, default, default) is null;

    /// <summary>Jumps, and carries a change of the state across. The direction's state must be <paramref name="change"/> itself.</summary>
    public void Tangent(double t, Span<double> x, in Direction direction, Span<double> change) =>
        Require(Apply(pulses, t, x, direction, change), t);

    /// <summary>Replaces the costate after with that before, given the state before.</summary>
    public void Adjoint(double t, ReadOnlySpan<double> before, Span<double> λ)
    {
        using var buffer = new Scratch(2 * λ.Length);
        Span<double> x = buffer.Span[..λ.Length], gain = buffer.Span[λ.Length..];
        for (int i = pulses.Length - 1; i >= 0; i--)
        {
            before.CopyTo(x);
            Apply(pulses.AsSpan(0, i), t, x, default, default);
            kernels.JumpGradient(pulses[i], t, x, λ, gain);
            Vectors.AddScaled(λ, λ, 1, gain);
        }
    }

    /// <summary>Returns the first pulse whose amount is not finite, if there is one.</summary>
    private int? Apply(ReadOnlySpan<int> due, double t, Span<double> x, in Direction direction, Span<double> change)
    {
        using var amount = new Scratch(x.Length);
        foreach (int pulse in due)
        {
            if (!change.IsEmpty)
            {
                kernels.JumpTangent(pulse, t, x, direction, amount.Span);
                Vectors.AddScaled(change, change, 1, amount.Span);
            }

            kernels.Jump(pulse, t, x, amount.Span);
            Vectors.AddScaled(x, x, 1, amount.Span);
            if (Vectors.FirstNotFinite(amount.Span) >= 0)
            {
                return pulse;
            }
        }

        return null;
    }

    private void Require(int? fault, double t)
    {
        if (fault is int pulse && kernels.Info.Pulses[pulse] is var route)
        {
            throw new SolverException(
                Invariant($"The amount of the pulse '{route}' is not a finite number at t = {t:G6}. ") + Failures.GuardRemedy, t, route);
        }
    }
}
