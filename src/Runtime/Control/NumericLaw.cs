using EpiDsl.CompilerServices;

namespace EpiDsl.Control;

/// <summary>Minimises the Hamiltonian over the controls that have no closed-form law.</summary>
internal static class NumericLaw
{
    public static void Minimise(Kernels kernels, double t, ReadOnlySpan<double> x, ReadOnlySpan<double> λ, Span<double> u) =>
        throw new NotImplementedException();
}
