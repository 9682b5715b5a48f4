using EpiDsl.Numerics;

namespace EpiDsl.Analysis;

/// <summary>
/// Looks for every endemic equilibrium without a guess. Where there is no disease-free state to compare with, any kind counts.
/// </summary>
internal sealed class EquilibriumSearch
{
    /// <summary>Beyond this, the eigenvalues of one equilibrium take many seconds.</summary>
    public const int MostStates = 600;

    private const int MostEquilibria = 64;

    private static readonly double[] Prevalences = [0.3, 0.03, 1e-3, 1e-5];

    private readonly SteadyEquations equations;
    private readonly ModelStructure structure;
    private readonly double[]? diseaseFree;
    private readonly double[] typical;
    private readonly int[][] strains;
    private readonly List<SteadyState> found = [];

    public EquilibriumSearch(SteadyEquations equations, ModelStructure structure, double[]? diseaseFree)
    {
        (this.equations, this.structure, this.diseaseFree) = (equations, structure, diseaseFree);
        double[] initial = equations.Field.Initial;
        typical = [.. initial.Select((x, i) => Math.Max(Math.Abs(x), diseaseFree?[i] ?? 0))];
        strains = Strains(diseaseFree ?? initial.With(structure.Infected, 0));
    }

    /// <summary>Whether some equilibrium stands for a continuum of others.</summary>
    public bool MetContinuum { get; private set; }

    /// <summary>Whether the search stopped for having found too many.</summary>
    public bool IsFull => found.Count >= MostEquilibria;

    /// <summary>The number of starts asked for; or as many as take a second or two, up to 400.</summary>
    public static int Starts(VectorField field, AnalysisOptions options) => options.Starts switch
    {
        null => (int)Math.Clamp(4e7 / Effort.OfLinearSolve(field), 2, 400),
        >= 0 and var starts => starts,
        var starts => throw new ModelException(Invariant($"The number of starts must not be negative, and is {starts}.")),
    };

    /// <summary>The equilibria, by ascending number infected.</summary>
    public List<SteadyState> Run(int starts, int seed, CancellationToken cancellationToken)
    {
        double largest = Vectors.MaxNorm(typical.At(structure.Active)) is > 0 and var norm ? norm : 1;
        Add(Relaxation.Settle(equations, Seeded(largest), [], cancellationToken));
        var random = new KeyedStream(seed);
        for (int start = 0; start < starts && !IsFull; start++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            SolveFromRandomStart(largest, random);
        }

        // In a backward bifurcation, the unstable state lies about on the way from the disease-free one to the stable one.
        if (diseaseFree is not null && found.Count > 0)
        {
            double[] highest = found.MaxBy(state => state.X.SumAt(structure.Infected))!.X;
            foreach (double share in Prevalences)
            {
                cancellationToken.ThrowIfCancellationRequested();
                double[] x = [.. highest.Select((value, i) => diseaseFree[i] + (share * (value - diseaseFree[i])))];
                Add(Newton.Solve(equations, x, Array.FindAll(strains, strain => x.SumAt(strain) > 0)));
            }
        }

        return [.. found.OrderBy(state => state.X.SumAt(structure.Infected)).ThenBy(state => state.X.SumAt(structure.Active))];
    }

    /// <summary>The sets of infected compartments that can sustain themselves: strains, or places that do not mix.</summary>
    private int[][] Strains(double[] x)
    {
        int[] infected = structure.Infected;
        SquareMatrix infections = equations.Field.InfectionJacobian(x, infected);
        List<int[]> blocks = equations.Field.Jacobian(x, infected).Blocks();
        List<int[]> cycles = blocks.FindAll(block => block.Length > 1 || infections[block[0], block[0]] != 0);
        return [.. (cycles.Count > 0 ? cycles : blocks).Select(block => infected.At(block))];
    }

    /// <summary>The initial state with a little of every infection.</summary>
    private double[] Seeded(double largest)
    {
        double[] x = equations.Field.Initial;
        Array.ForEach(structure.Active, i => x[i] = Math.Max(x[i], 0));
        Array.ForEach(structure.Infected, i => x[i] = Math.Max(x[i], 1e-4 * largest / structure.Infected.Length));
        return x;
    }

    /// <summary>
    /// Starts differ in their overall size, their prevalence, their scatter and the strains present, since each of these decides which
    /// equilibrium is reached.
    /// </summary>
    private void SolveFromRandomStart(double largest, KeyedStream random)
    {
        // The share of the starts that have each trait.
        const double FarInSize = 0.2, InTypicalProportion = 0.5, WithEmptyStates = 0.15, WithAllStrains = 0.35, Undeflated = 0.1;

        double size = Chance(FarInSize) ? Decades(-3, 3) : 1, prevalence = Decades(-7, 0), scatter = random.Next(0, 3);
        (bool isTypical, bool hasEmpty) = (Chance(InTypicalProportion), Chance(WithEmptyStates));
        double[] x = [.. typical];
        foreach (int i in structure.Active)
        {
            x[i] = hasEmpty && Chance(1.0 / 3) ? 0 : size * (typical[i] > 0 && isTypical ? typical[i] : largest) * Decades(-scatter, 0);
        }

        int[][] present = Chance(WithAllStrains) || strains.Length < 2
            ? strains
            : [.. strains.OrderBy(_ => random.NextKey()).Take((int)random.Next(1, strains.Length))];
        x = x.With(structure.Infected, 0);
        foreach (int i in present.SelectMany(strain => strain))
        {
            x[i] = size * largest * prevalence * Decades(-scatter, 0);
        }

        Add(Newton.Solve(equations, x, Chance(Undeflated) ? [] : present));

        bool Chance(double share) => random.Next() < share;

        double Decades(double from, double to) => Math.Pow(10, random.Next(from, to));
    }

    private void Add(double[]? x)
    {
        if (x is null || IsFull || found.Exists(known => known.X.IsNear(x, structure.Active, 1e-5)))
        {
            return;
        }

        // A trace of infection can pass for steady, where R0 is 1 or its drain on a closed population is lost in rounding.
        double prevalence = x.SumAt(structure.Infected) / (x.SumAt(structure.Active) + double.Epsilon);
        if (diseaseFree is not null
            && (prevalence < 1e-14 || (prevalence < 1e-10 && x.IsNear(diseaseFree, structure.Susceptibles.States, 1e-10))))
        {
            return;
        }

        // An empty population is no state of an epidemic, and its shares are 0/0.
        if ((structure.AllInfected.Length > 0 && x.SumAt(structure.Active) == 0) || !equations.IsAtRest(x))
        {
            return;
        }

        Array.ForEach(structure.Counters, counter => x[counter] = equations.Field.Initial[counter]);
        var state = SteadyState.Of(equations, structure, x);
        if (!state.IsIsolated && found.Exists(known => !known.IsIsolated))
        {
            MetContinuum = true;
            return;
        }

        found.Add(state);
    }
}
