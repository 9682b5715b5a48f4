using EpiDsl.Numerics;

namespace EpiDsl.Analysis;

/// <summary>Finds the state in which a population settles when everyone starts susceptible and nobody is ever infected.</summary>
internal static class DiseaseFree
{
    private const string Supply = "or supply the state at which to take R0 (DiseaseFreeState)";

    /// <exception cref="ModelException">There is no such state.</exception>
    public static double[] Find(VectorField field, ModelStructure structure)
    {
        double[] start = structure.Susceptibles.Restore(field.Initial);
        var equations = new SteadyEquations(field, structure.DiseaseFreeTotals, start);
        double[] rates = field.Rates(start);
        RequireNoInflow(field, structure, start);

        // Only the way there tells how much a counter gathers.
        bool isDirect = structure.IsLinearWithoutInfection && Vectors.MaxNorm(rates.At(structure.Counters)) == 0;
        double[]? x = isDirect ? Newton.Solve(equations, start) : null;
        x ??= Relaxation.Settle(equations, start, structure.Counters);
        int[] expected =
            Array.FindAll(structure.Uninfected, i => field.Kernels.Initial[i] > 0 || structure.Susceptibles.States.Contains(i));
        x = x is null ? null : Repopulate(equations, structure, x, expected);
        if (!structure.IsLinearWithoutInfection && (x is null || WouldGrow(field, x, expected)))
        {
            x = CentreOfCycle(equations, structure, expected) ?? x;
        }

        // A population that starts too small to survive may still have a capacity.
        for (double factor = 10; factor < 1e7 && x is not null && IsBelowCapacity(field, structure, x); factor *= 10)
        {
            x = Relaxation.Settle(equations, Array.ConvertAll(start, value => factor * value), structure.Counters) ?? x;
        }

        if (x is null)
        {
            throw new ModelException(
                "The model has no disease-free state: without infection, "
                + $"{field.Compartments.Listed(Unsettled(structure, rates))} never settles at a value of 0 or more. "
                + $"Declare births and deaths that balance, {Supply}.");
        }

        RequireNoInflow(field, structure, x);
        if (Vectors.MaxNorm(x) == 0 && Vectors.MaxNorm(start) > 0)
        {
            throw new ModelException(
                $"The model has no disease-free state but the empty one: without infection, everyone leaves. Declare births, {Supply}.");
        }

        return x;
    }

    /// <summary>The steady state that a supplied one stands for, or null if it is not near one.</summary>
    public static double[]? Near(VectorField field, ModelStructure structure, double[] supplied, double tolerance) =>
        Newton.Solve(new(field, structure.DiseaseFreeTotals, supplied), supplied) is { } x
        && x.IsNear(supplied, structure.Uninfected, tolerance)
            ? x
            : null;

    public static void RequireNoInflow(VectorField field, ModelStructure structure, double[] x)
    {
        double[] rates = field.Rates(x);
        foreach (int state in structure.Infected)
        {
            if (Math.Abs(rates[state]) > 0)
            {
                throw new ModelException(Invariant(
                    $"The model has no disease-free state: with nobody infected, '{field.Compartments.NameAt(state)}' still changes at ")
                    + Invariant($"the rate {field.Units.Actual(rates)[state]:G6}. Set the flows that bring infection from outside to 0."));
            }
        }
    }

    /// <summary>An empty population stays so, but its extinction is not the state meant if a few arrivals would multiply.</summary>
    private static double[]? Repopulate(SteadyEquations equations, ModelStructure structure, double[] x, int[] expected) =>
        Array.Exists(expected, state => x[state] == 0) && WouldGrow(equations.Field, x, structure.Uninfected)
            ? Relaxation.Settle(equations, x.With(Array.FindAll(structure.Uninfected, state => x[state] == 0), 1e-6), structure.Counters)
            : x;

    /// <summary>Whether those of some states that are empty would multiply.</summary>
    private static bool WouldGrow(VectorField field, double[] x, int[] states) =>
        field.Jacobian(x, Array.FindAll(states, state => x[state] == 0)) is { IsFinite: true } growth
        && Spectrum.Abscissa(growth) > 1e-12 * Vectors.MaxNorm(growth.Values);

    /// <summary>Populations that cycle never settle. This is the steady state that they spiral away from.</summary>
    private static double[]? CentreOfCycle(SteadyEquations equations, ModelStructure structure, int[] expected) =>
        structure.Probes.Prepend(equations.Field.Initial)
            .Select(guess => Newton.Solve(equations, guess.With(structure.AllInfected, 0)))
            .FirstOrDefault(root => root is not null && !root.At(expected).Contains(0)
                && SteadyState.WithoutInfection(equations.Field, structure, root).Eigenvalues is [{ Imaginary: not 0 }, ..]);

    /// <summary>Whether a population has died out, or stands at the least size from which it could grow.</summary>
    private static bool IsBelowCapacity(VectorField field, ModelStructure structure, double[] x) =>
        !structure.IsLinearWithoutInfection
        && structure.DiseaseFreeTotals.Laws is []
        && (Vectors.MaxNorm(x) == 0
            || (!x.At(structure.Uninfected).Contains(0) && SteadyState.WithoutInfection(field, structure, x).UnstableCount == 1));

    private static int[] Unsettled(ModelStructure structure, double[] rates) =>
        Array.FindAll(structure.Uninfected, state => rates[state] != 0) is [_, ..] moving ? moving : structure.Uninfected;
}
