using EpiDsl.CompilerServices;

namespace EpiDsl.Analysis;

/// <summary>
/// Answers the steady-state questions about one model at any values. It works out the model's structure once, and again only for values
/// that change it, so one instance makes R0 cheap for every member of an ensemble. Safe to share between threads.
/// </summary>
internal sealed class ModelStudy
{
    /// <summary>The analysis forms dense matrices.</summary>
    private const int MostStates = 2500;

    private readonly double time;
    private readonly double[]? supplied;

    /// <param name="kernels">Typical values, at which the structure is taken.</param>
    /// <param name="options">The user's choices.</param>
    /// <exception cref="ModelException">There is an <see cref="Obstacle"/>, or an option does not fit the model.</exception>
    public ModelStudy(Kernels kernels, AnalysisOptions? options = null)
    {
        Options = options ?? new();
        if (Obstacle(kernels, Options) is { } obstacle)
        {
            throw new ModelException(obstacle);
        }

        time = Options.FrozenAt is not { } frozen || double.IsFinite(frozen)
            ? Options.FrozenAt ?? 0
            : throw new ModelException(Invariant($"The time at which to freeze the rates must be finite, not {frozen}."));
        (Kernels, Structure) = (kernels, new(Field(kernels)));
        if (Options.DiseaseFreeState is { } values)
        {
            double[] state = supplied = kernels.Info.Compartments.StateFrom(values, "The disease-free value");
            if (Array.FindAll(Structure.DeclaredInfected, i => state[i] != 0) is [_, ..] occupied)
            {
                throw new ModelException($"In a disease-free state, {kernels.Info.Compartments.Listed(occupied)} must be 0.");
            }

            HoldsSuppliedState = DiseaseFree.Near(Field(kernels), Structure, supplied, tolerance: 1e-4) is null;
        }
    }

    private ModelStudy(ModelStudy study, Kernels kernels)
    {
        (Options, time, supplied, HoldsSuppliedState) = (study.Options, study.time, study.supplied, study.HoldsSuppliedState);
        (Kernels, Structure) = (kernels, new(Field(kernels)));
    }

    public Kernels Kernels { get; }

    public AnalysisOptions Options { get; }

    public ModelStructure Structure { get; }

    /// <summary>Whether the user's disease-free state is no equilibrium, so that it cannot move with the parameters.</summary>
    public bool HoldsSuppliedState { get; }

    /// <summary>Why no steady-state question about the model has an answer; null if there is no such reason.</summary>
    public static string? Obstacle(Kernels kernels, AnalysisOptions options)
    {
        string? varying = options.FrozenAt is not null ? null
            : kernels.Info.Has(ModelTraits.RatesUseTime) ? "A rate depends on t"
            : Array.FindIndex(kernels.Inputs, series => series is { Times.Count: > 1 }) is >= 0 and var input
                ? $"The input '{kernels.Info.Inputs.NameAt(input)}' varies with time"
            : Enumerable.Range(0, kernels.Info.Pulses.Count).Any(pulse => kernels.PulseTimes(pulse).Every > 0) ? "A pulse repeats for ever"
            : null;
        return varying is null
            ? TooLarge(kernels)
            : $"{varying}, so the model has no R0 and no equilibria. Declare constant rates, or freeze them at one time (FrozenAt, or --at).";
    }

    public static string? TooLarge(Kernels kernels) => kernels.StateCount > MostStates
        ? $"The analysis forms dense matrices and takes at most {MostStates} states; this model has {kernels.StateCount}. Use fewer groups."
        : null;

    /// <summary>The same study, with the structure taken at other values.</summary>
    public ModelStudy Around(Kernels kernels) => new(this, kernels);

    public VectorField Field(Kernels kernels) => new(kernels, time);

    public ModelStructure StructureOf(VectorField field) => Structure.Fits(field) ? Structure : new(field);

    /// <exception cref="ModelException">There is no R0 at these values.</exception>
    public double ReproductionNumber(Kernels kernels) => Linearise(kernels).Parts.Radius();

    /// <summary>R0, or NaN where there is none.</summary>
    public double ReproductionNumberOrNaN(Kernels kernels)
    {
        try
        {
            return ReproductionNumber(kernels);
        }
        catch (ModelException)
        {
            return double.NaN;
        }
    }

    /// <exception cref="ModelException">There is no R0.</exception>
    public NextGenerationMatrix NextGenerationMatrix()
    {
        (NextGeneration parts, double[] x) = Linearise(Kernels);
        return new(parts, Structure.Infected.Select(Kernels.Info.Compartments.NameAt), x);
    }

    /// <exception cref="ModelException">There is no disease-free state at these values.</exception>
    public double[] DiseaseFreeState(VectorField field, ModelStructure structure)
    {
        if (supplied is null)
        {
            return DiseaseFree.Find(field, structure);
        }

        double[] x = HoldsSuppliedState ? supplied : DiseaseFree.Near(field, structure, supplied, tolerance: 1)
            ?? throw new ModelException("The supplied disease-free state has no counterpart at these values.");
        DiseaseFree.RequireNoInflow(field, structure, x);
        return x;
    }

    /// <summary>The equations of an endemic state, whose conserved totals are those of the initial or the supplied state.</summary>
    public SteadyEquations Equations(Kernels kernels)
    {
        VectorField field = Field(kernels);
        ModelStructure structure = Structure.Fits(field) && Structure.Totals.HoldFor(field) ? Structure : new(field);
        return new(field, structure.Totals, supplied ?? kernels.Initial.ToArray());
    }

    private (NextGeneration Parts, double[] State) Linearise(Kernels kernels)
    {
        if (Structure.Susceptibles.States.Length == 0)
        {
            NextGeneration.RequireInfection(kernels.Info);
        }

        VectorField field = Field(kernels);
        ModelStructure structure = StructureOf(field);
        double[] x = DiseaseFreeState(field, structure);
        return (NextGeneration.At(field, structure, x), x);
    }
}
