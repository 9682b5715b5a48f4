using System.Numerics;
using EpiDsl.Analysis;
using EpiDsl.CompilerServices;

namespace EpiDsl;

/// <summary>A state at which the model stands still, with its stability.</summary>
public class Equilibrium
{
    private readonly Layout compartments;

    internal Equilibrium(
        SteadyState state, double[] values, Layout compartments, Dictionary<string, IReadOnlyDictionary<string, double>> sensitivity)
    {
        (this.compartments, Vector, Sensitivity) = (compartments, values, sensitivity);
        (Kind, Stability, Eigenvalues) = (state.Kind, state.Stability, state.Eigenvalues);
        double[] polynomial = state.Eigenvalues.Length <= RouthHurwitz.HighestDegree ? RouthHurwitz.Polynomial(state.Eigenvalues) : [];
        (CharacteristicPolynomial, HurwitzDeterminants) = (polynomial, polynomial is [] ? [] : RouthHurwitz.Determinants(polynomial));
    }

    private protected Equilibrium(Equilibrium other)
    {
        (compartments, Vector, Sensitivity) = (other.compartments, other.Vector, other.Sensitivity);
        (Kind, Stability, Eigenvalues) = (other.Kind, other.Stability, other.Eigenvalues);
        (CharacteristicPolynomial, HurwitzDeterminants) = (other.CharacteristicPolynomial, other.HurwitzDeterminants);
    }

    /// <summary>Whether infection is present.</summary>
    public EquilibriumKind Kind { get; }

    /// <summary>The state, laid out as <see cref="ModelInfo.Compartments"/>. A counter that keeps growing is NaN.</summary>
    public IReadOnlyList<double> Values => Vector;

    /// <summary>The verdict from <see cref="Eigenvalues"/>.</summary>
    public Stability Stability { get; }

    /// <summary>
    /// The Jacobian's eigenvalues by descending real part, less the zeros that come from conserved totals, from counters, and from
    /// lying in a continuum of disease-free states.
    /// </summary>
    public IReadOnlyList<Complex> Eigenvalues { get; }

    /// <summary>1, a1, ..., an of λⁿ + a1 λⁿ⁻¹ + ... + an, whose roots are <see cref="Eigenvalues"/>. Empty above degree 12.</summary>
    public IReadOnlyList<double> CharacteristicPolynomial { get; }

    /// <summary>a1, a1 a2 − a3, and so on. The Routh-Hurwitz conditions for stability are that all are positive.</summary>
    public IReadOnlyList<double> HurwitzDeterminants { get; }

    /// <summary>
    /// (p/x) ∂x/∂p by compartment and then by parameter, for each occupied compartment of an endemic state. NaN where there is no
    /// derivative.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>> Sensitivity { get; }

    internal double[] Vector { get; }

    /// <summary>One compartment, such as <c>I</c> or <c>S[child]</c>.</summary>
    public double this[string name] => Vector[compartments.PositionOf(name)];

    /// <inheritdoc/>
    public override string ToString() => $"{Kind}, {Stability}: {Views.Describe(compartments, Vector)}";
}

/// <summary>An equilibrium whose state carries the modeller's names.</summary>
/// <typeparam name="TState">The generated view of a state.</typeparam>
public sealed class Equilibrium<TState> : Equilibrium
    where TState : IView<TState>
{
    internal Equilibrium(Equilibrium equilibrium)
        : base(equilibrium)
    {
    }

    /// <summary>The state. A counter that keeps growing is NaN.</summary>
    public TState State => TState.From(Vector);
}
