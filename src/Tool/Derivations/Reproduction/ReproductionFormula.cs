using EpiDsl.Generator.Algebra;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Derivations;

/// <summary>R0 in terms of the parameters alone. It has been checked against the number.</summary>
/// <param name="Value">R0.</param>
/// <param name="Square">Its square, if it is a square root.</param>
/// <param name="DiseaseFree">The disease-free values that went into it.</param>
/// <param name="Empty">The compartments that are 0 there.</param>
/// <param name="Caveat">Says so if it holds only near the present values.</param>
internal sealed record ReproductionFormula(Formula Value, Formula? Square, Equation[] DiseaseFree, HashSet<Node> Empty, string? Caveat)
{
    /// <summary>Longer ones tell a reader less than the matrix does.</summary>
    private const int LargestSize = 250;

    /// <exception cref="TooLongException">The work went over its budget.</exception>
    public static ReproductionFormula? Find(
        Workings workings, Model model, NextGenerationMatrix numbers, double time, CancellationToken cancellation)
    {
        var (system, shortener) = (new DiseaseFreeSystem(workings, model, numbers, time), new Shortener(cancellation));
        Formula[][] f = Slopes(state => system.Infections[state]), v = Slopes(state => system.Infections[state] - system.Rates[state]);
        var state = new DiseaseFreeFormulas(workings, system, f.Concat(v).SelectMany(row => row), shortener);
        (f, v) = (AtRest(f), AtRest(v));

        // Only the compartments that new infections enter count (Diekmann, Heesterbeek and Roberts 2010).
        int[] entered = [.. Enumerable.Range(0, f.Length).Where(i => f[i].Any(entry => !entry.IsZero))];
        Formula[][] k = [.. entered.Select(i => Offspring(f[i], v, shortener)).Select(row => Array.ConvertAll(entered, j => row[j]))];
        return new SpectralRadius(k, system.Value, shortener).Find() is var (radius, square)
            && radius.Size <= LargestSize
            && radius.Symbols.All(symbol => symbol.Leaf?.Role is Role.Parameter or Role.Pi)
            && DiseaseFreeSystem.Agree(radius.Evaluate(system.Value), numbers.ReproductionNumber)
                ? new(
                    radius.Upright(system.Value),
                    square?.Upright(system.Value),
                    state.Values,
                    system.Empty,
                    CaveatFor(state.Numeric) ?? CaveatFor(workings, time))
                : null;

        Formula[][] Slopes(Func<Node, Node> rate) =>
        [
            .. system.Infected.Select(row => Array.ConvertAll(
                system.Infected, column => system.WithoutInfection(ForwardMode.Derivative(rate(row), column)))),
        ];

        Formula[][] AtRest(Formula[][] matrix) =>
            [.. matrix.Select(row => Array.ConvertAll(row, entry => shortener.Throughout(state.Apply(entry))))];
    }

    /// <summary>A row of F V⁻¹: the y of y V = f.</summary>
    private static Formula[] Offspring(Formula[] f, Formula[][] v, Shortener shortener)
    {
        Symbol[] y = [.. f.Select((_, j) => new Symbol(Invariant($"#{j}")))];
        var elimination = new Elimination(y, _ => 0, shortener);
        elimination.Solve(y.Select((own, j) => (own, Formula.Sum(y.Select((other, i) => v[i][j] * other)) - f[j])));

        // A compartment that nobody leaves, and that infects nobody, is left open.
        return [.. y.Select(unknown => elimination.Apply(unknown).Substitute(symbol => elimination.IsOpen(symbol) ? Formula.Zero : null))];
    }

    private static string? CaveatFor(Workings workings, double time) =>
        workings.Equations.Rhs.Any(rate => rate.DependsOn(Dependence.Time | Dependence.Input))
            ? $"The formula for R0 takes the time and the inputs as they are at t = {Format.Number(time)}."
            : null;

    private static string? CaveatFor(List<Symbol> numeric) => numeric is []
        ? null
        : $"The disease-free value of {Format.List(numeric.Select(state => state.Key))} has no short formula. It enters as a number, "
            + "which holds for the present parameters only.";
}
