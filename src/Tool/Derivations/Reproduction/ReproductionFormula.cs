using EpiDsl.Generator.Algebra;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Derivations;

/// <summary>The number of one strain, its square if it is a root, and one of the compartments that its new infections enter.</summary>
internal sealed record StrainFormula(Node Entered, Formula Value, Formula? Square);

/// <summary>R0 in terms of the parameters and controls. It has been checked against the number.</summary>
/// <param name="Value">R0.</param>
/// <param name="Square">Its square, if it is a square root.</param>
/// <param name="DiseaseFree">The disease-free values that went into it.</param>
/// <param name="Empty">The compartments that are 0 there.</param>
/// <param name="Caveat">Says so if it holds only near the present values.</param>
internal sealed record ReproductionFormula(Formula Value, Formula? Square, Equation[] DiseaseFree, HashSet<Node> Empty, string? Caveat)
{
    /// <summary>Longer ones tell a reader less than the matrix does.</summary>
    private const int LargestSize = 250;

    /// <summary>R0 is the greatest of these.</summary>
    public StrainFormula[] Strains { get; private init; } = [];

    /// <summary>The disease-free sizes that stand in it by name.</summary>
    public Equation[] Sizes { get; private init; } = [];

    /// <exception cref="TooLongException">The work went over its budget.</exception>
    public static ReproductionFormula? Find(
        Workings workings, Model model, NextGenerationMatrix numbers, double time, Node[] controls, CancellationToken cancellation)
    {
        var (system, shortener) = (new DiseaseFreeSystem(workings, model, numbers, time, controls), new Shortener(cancellation));
        Formula[][] f = Slopes(state => system.Infections[state]), v = Slopes(state => system.Infections[state] - system.Rates[state]);
        var state = new DiseaseFreeFormulas(workings, system, f.Concat(v).SelectMany(row => row), shortener);
        (f, v) = (AtRest(f), AtRest(v));

        // Only the compartments that new infections enter count (Diekmann, Heesterbeek and Roberts 2010).
        int[] entered = [.. Enumerable.Range(0, f.Length).Where(i => f[i].Any(entry => !entry.IsZero))];
        Formula[][] k = [.. entered.Select(i => Offspring(f[i], v, shortener)).Select(row => Array.ConvertAll(entered, j => row[j]))];
        if (new SpectralRadius(k, system.Value, shortener).Parts() is not { } parts)
        {
            return null;
        }

        StrainFormula[] strains = Array.ConvertAll(parts, part => new StrainFormula(
            system.Infected[entered[part.Member]], part.Radius.Upright(system.Value), part.Square?.Upright(system.Value)));
        (Formula radius, Formula? square) = strains.DistinctBy(strain => strain.Value.Key).ToArray() switch
        {
            [] => (Formula.Zero, null),
            [var only] => (only.Value, only.Square),
            var several => (Operation.Of(Op.Max, [.. several.Select(strain => strain.Value)]), (Formula?)null),
        };
        return radius.Size <= LargestSize
            && radius.Symbols.All(symbol =>
                symbol.Leaf?.Role is Role.Parameter or Role.Pi or Role.Control || workings.Sizes.ContainsKey(symbol.Key))
            && DiseaseFreeSystem.Agree(radius.Evaluate(system.Value), numbers.ReproductionNumber)
                ? new(radius, square, state.Values, system.Empty, CaveatFor(state.Numeric) ?? CaveatFor(workings, time))
                {
                    Strains = strains,
                    Sizes = [.. state.Sizes],
                }
                : null;

        Formula[][] Slopes(Func<Node, Node> rate) =>
        [
            .. system.Infected.Select(row => Array.ConvertAll(
                system.Infected, column => system.WithoutInfection(ForwardMode.Derivative(rate(row), column)))),
        ];

        Formula[][] AtRest(Formula[][] matrix) =>
            [.. matrix.Select(row => Array.ConvertAll(row, entry => shortener.Throughout(state.Apply(entry))))];
    }

    public Formula? Of(Strain strain, ModelInfo info) =>
        Array.Find(Strains, each => strain.Compartments.Contains(info.Compartments.NameAt(WrittenOut.Position(each.Entered))))?.Value;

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
        : $"The disease-free value of {Format.List(numeric.Select(state => state.Key))} has no short formula. It has a name, "
            + "whose number holds for the present parameters only.";
}
