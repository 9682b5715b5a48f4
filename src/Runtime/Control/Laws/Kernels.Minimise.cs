using EpiDsl.Control;

namespace EpiDsl.CompilerServices;

public abstract partial class Kernels
{
    /// <summary>Finds the controls that have no closed-form law; <paramref name="u"/> already holds the others.</summary>
    protected void MinimiseHamiltonian(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> λ, Span<double> u) =>
        NumericLaw.Minimise(this, t, x, λ, u);
}
