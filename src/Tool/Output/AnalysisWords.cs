using System.Numerics;
using System.Text.Json;

namespace EpiDsl.Tool.Output;

/// <summary>The results of an analysis as text.</summary>
internal static class AnalysisWords
{
    /// <summary>A kind or a verdict as JSON spells it: <c>disease-free</c>.</summary>
    public static string Of(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    /// <summary>"-0.06, -0.08 ± 0.05i": a conjugate pair is written once.</summary>
    public static string Eigenvalues(IReadOnlyList<Complex> values, int most = 12)
    {
        Complex[] upper = [.. values.Where(value => value.Imaginary >= 0)];
        return string.Join(", ", upper.Take(most).Select(Number)) + (upper.Length > most ? Invariant($", … ({values.Count} in all)") : "");

        static string Number(Complex value) =>
            Format.Number(value.Real) + (value.Imaginary == 0 ? "" : $" ± {Format.Number(value.Imaginary)}i");
    }

    /// <summary>"λ^2 + 0.5 λ - 0.1", from 1, 0.5, -0.1.</summary>
    public static string Polynomial(IReadOnlyList<double> coefficients) => string.Concat(coefficients.Select((coefficient, i) =>
    {
        string power = (coefficients.Count - 1 - i) switch { 0 => "", 1 => "λ", var degree => Invariant($"λ^{degree}") };
        return i == 0 ? power : $" {(coefficient < 0 ? '-' : '+')} {Format.Number(Math.Abs(coefficient))} {power}".TrimEnd();
    }));

    /// <summary>The Hurwitz determinants, and the first that is not positive.</summary>
    public static string RouthHurwitz(Equilibrium equilibrium) =>
        string.Join(", ", equilibrium.HurwitzDeterminants.Select(determinant => Format.Number(determinant, 4)))
        + (equilibrium.Stability == Stability.Marginal ? " (one is 0, to within rounding)"
            : equilibrium.HurwitzDeterminants.ToList().FindIndex(determinant => !(determinant > 0)) is >= 0 and var failed
                ? Invariant($" (number {failed + 1} is not positive)")
                : " (all positive)");

    /// <summary>What a bifurcation means, in a few words.</summary>
    public static string Meaning(Bifurcation bifurcation) => bifurcation.Kind switch
    {
        BifurcationKind.Threshold => "R0 passes 1; no endemic branch was found to start here",
        BifurcationKind.Forward => "R0 passes 1; endemic states begin above it",
        BifurcationKind.Backward => "R0 passes 1; endemic states persist below it",
        BifurcationKind.Fold => "two equilibria meet and vanish",
        BifurcationKind.Hopf => $"oscillations of period {Format.Number(bifurcation.Period!.Value)} begin or end",
        _ => "another branch crosses",
    };
}
