namespace EpiDsl;

// The derived equations, for anyone's own solver. After the first call at the current values, none allocates.
public abstract partial class Model
{
    /// <summary>The time derivative of the state, f(t, x, u). Pulses are not part of it.</summary>
    /// <param name="t">The time.</param>
    /// <param name="x">The state, laid out as <see cref="ModelInfo.Compartments"/>.</param>
    /// <param name="u">The controls, laid out as <see cref="ModelInfo.Controls"/>; empty if there are none.</param>
    /// <param name="dx">Receives the derivative. It must not overlap <paramref name="x"/>.</param>
    public void Rhs(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> u, Span<double> dx)
    {
        RequireSizes(x, u, dx);
        Kernels.Rhs(t, x, u, dx);
    }

    /// <summary>The analytic Jacobian ∂f/∂x.</summary>
    /// <param name="t">The time.</param>
    /// <param name="x">The state, of length n.</param>
    /// <param name="u">The controls.</param>
    /// <param name="jacobian">Receives n × n numbers by rows: ∂f[i]/∂x[j] stands at i·n + j.</param>
    public void Jacobian(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> u, Span<double> jacobian)
    {
        RequireSizes(x, u, x);
        ArgumentOutOfRangeException.ThrowIfNotEqual(jacobian.Length, (long)x.Length * x.Length);
        Kernels.Jacobian(t, x, u, jacobian);
    }

    /// <summary>H = L + λ·f, which the optimal control minimises. Under <c>Maximize</c>, L is minus the declared integrand.</summary>
    /// <param name="t">The time.</param>
    /// <param name="x">The state.</param>
    /// <param name="u">The controls.</param>
    /// <param name="costate">λ, laid out as the state.</param>
    public double Hamiltonian(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> u, ReadOnlySpan<double> costate)
    {
        RequireSizes(x, u, costate);
        return Kernels.Hamiltonian(t, x, u, costate);
    }

    /// <summary>The time derivative of the costate, λ' = −∂H/∂x.</summary>
    /// <param name="t">The time.</param>
    /// <param name="x">The state.</param>
    /// <param name="u">The controls.</param>
    /// <param name="costate">λ, laid out as the state.</param>
    /// <param name="dCostate">Receives λ'. It must not overlap the other arguments.</param>
    public void Costate(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> u, ReadOnlySpan<double> costate, Span<double> dCostate)
    {
        RequireSizes(x, u, costate);
        ArgumentOutOfRangeException.ThrowIfNotEqual(dCostate.Length, x.Length);
        Kernels.Costate(t, x, u, costate, dCostate);
    }

    /// <summary>The controls that minimise the Hamiltonian within their bounds. A NaN is passed on, never clamped.</summary>
    /// <param name="t">The time.</param>
    /// <param name="x">The state.</param>
    /// <param name="costate">λ, laid out as the state.</param>
    /// <param name="u">Receives the controls.</param>
    public void OptimalControl(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> costate, Span<double> u)
    {
        RequireSizes(x, u, costate);
        Kernels.OptimalControl(t, x, costate, u);
    }

    private void RequireSizes(ReadOnlySpan<double> x, ReadOnlySpan<double> u, ReadOnlySpan<double> likeState)
    {
        ModelInfo info = Info;
        if (x.Length != info.Compartments.Size || likeState.Length != x.Length || u.Length != info.Controls.Size)
        {
            throw WrongSizes(info);
        }

        static ArgumentException WrongSizes(ModelInfo info) =>
            new($"{info.Name} has {info.Compartments.Size} states and {info.Controls.Size} controls; the spans must have those lengths.");
    }
}
