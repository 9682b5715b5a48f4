using System.Numerics;
using EpiDsl.Numerics;

namespace EpiDsl.Analysis;

/// <summary>An equilibrium with its eigenvalues, less those that conserved totals and counters hold at 0.</summary>
/// <param name="Kind">Whether infection is present.</param>
/// <param name="X">The state. Counters hold finite values, whether or not they stand still.</param>
/// <param name="Eigenvalues">By descending real part; none if the Jacobian is not finite.</param>
/// <param name="Rounding">The size below which a real part cannot be told from 0.</param>
internal sealed record SteadyState(EquilibriumKind Kind, double[] X, Complex[] Eigenvalues, double Rounding)
{
    public int UnstableCount => Eigenvalues.Count(value => Sign(value) > 0);

    public Stability Stability => UnstableCount > 0 ? Stability.Unstable
        : double.IsNaN(Rounding) || Array.Exists(Eigenvalues, value => Sign(value) == 0) ? Stability.Marginal
        : Stability.Stable;

    /// <summary>Whether no other equilibrium can lie arbitrarily near.</summary>
    public bool IsIsolated => Array.TrueForAll(Eigenvalues, value => value.Magnitude > Rounding);

    public static SteadyState Of(SteadyEquations equations, ModelStructure structure, double[] x)
    {
        EquilibriumKind kind = structure.AllInfected.Length == 0 ? EquilibriumKind.Unclassified
            : x.SumAt(structure.Infected) > 0 ? EquilibriumKind.Endemic
            : EquilibriumKind.DiseaseFree;
        return From(kind, x, 0, equations.Conservation.Reduce(equations.Field.Jacobian(x, equations.States)));
    }

    /// <summary>
    /// Here the Jacobian is block triangular. Setting apart what is conserved without infection also removes the zeros that a closed
    /// population owes to having a continuum of disease-free states.
    /// </summary>
    public static SteadyState DiseaseFree(VectorField field, ModelStructure structure, double[] x) => From(
        EquilibriumKind.DiseaseFree,
        x,
        Vectors.MaxNorm(NextGeneration.At(field, structure, x).V.Values),
        field.Jacobian(x, structure.Infected),
        UninfectedBlock(field, structure, x));

    /// <summary>A disease-free state, judged by disturbances that infect nobody.</summary>
    public static SteadyState WithoutInfection(VectorField field, ModelStructure structure, double[] x) =>
        From(EquilibriumKind.DiseaseFree, x, 0, UninfectedBlock(field, structure, x));

    private static SquareMatrix UninfectedBlock(VectorField field, ModelStructure structure, double[] x) =>
        structure.DiseaseFreeTotals.Reduce(field.Jacobian(x, structure.Uninfected));

    private static SteadyState From(EquilibriumKind kind, double[] x, double typicalRate, params SquareMatrix[] blocks)
    {
        if (!Array.TrueForAll(blocks, block => block.IsFinite))
        {
            return new(kind, x, [], double.NaN);
        }

        Complex[] eigenvalues = [.. blocks.SelectMany(Spectrum.Eigenvalues)];
        double rounding = 1e-13 * eigenvalues.Aggregate(typicalRate, (rate, value) => Math.Max(rate, value.Magnitude));

        // Rounding splits an eigenvalue that like groups repeat into complex pairs.
        eigenvalues = Array.ConvertAll(eigenvalues, value => Math.Abs(value.Imaginary) < rounding ? value.Real : value);
        return new(kind, x, Spectrum.Sorted(eigenvalues), rounding);
    }

    private int Sign(Complex value) => Math.Abs(value.Real) <= Rounding + (1e-10 * value.Magnitude) ? 0 : Math.Sign(value.Real);
}
