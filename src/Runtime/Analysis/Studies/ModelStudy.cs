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
    private readonly bool declaresInfection;

    /// <param name="kernels">Typical values, at which the structure is taken.</param>
    /// <param name="options">The user's choices.</param>
    /// <exception cref="ModelException">The model is <see cref="TooLarge"/>, or an option does not fit it.</exception>
    public ModelStudy(Kernels kernels, AnalysisOptions? options = null)
    {
        Options = TooLarge(kernels) is { } reason ? throw new ModelException(reason) : options ?? new();
        time = Options.FrozenAt is not { } frozen || double.IsFinite(frozen)
            ? Options.FrozenAt ?? 0
            : throw new ModelException(Invariant($"The time at which to freeze the rates must be finite, not {frozen}."));
        if (Options.Period is { } period && (!(period > 0 && double.IsFinite(period)) || Options.FrozenAt is not null))
        {
            throw new ModelException("A period (Period) must be a positive time, and cannot go with frozen rates (FrozenAt).");
        }

        Units = Units.Of(kernels, time);
        (Kernels, Structure, declaresInfection) = (kernels, new(Field(kernels)), NextGeneration.IsDeclared(kernels.Info));
        if (Options.DiseaseFreeState is { } values)
        {
            double[] state = supplied = kernels.Info.Compartments.StateFrom(values, "The disease-free value");
            if (Array.FindAll(Structure.AllInfected, i => state[i] != 0) is [_, ..] occupied)
            {
                throw new ModelException($"In a disease-free state, {kernels.Info.Compartments.Listed(occupied)} must be 0.");
            }

            HoldsSuppliedState = DiseaseFree.Near(Field(kernels), Structure, Units.Scaled(state), tolerance: 1e-4) is null;
        }
    }

    private ModelStudy(ModelStudy study, Kernels kernels)
    {
        (Options, time, supplied, HoldsSuppliedState) = (study.Options, study.time, study.supplied, study.HoldsSuppliedState);
        Units = Units.Of(kernels, time);
        (Kernels, Structure, declaresInfection) = (kernels, new(Field(kernels)), study.declaresInfection);
    }

    public Kernels Kernels { get; }

    public AnalysisOptions Options { get; }

    public ModelStructure Structure { get; }

    /// <summary>Those of every state that the study takes or gives.</summary>
    public Units Units { get; }

    /// <summary>Whether the user's disease-free state is no equilibrium, so that it cannot move with the parameters.</summary>
    public bool HoldsSuppliedState { get; }

    /// <summary>The user's disease-free state, in the modeller's units.</summary>
    public double[]? Supplied => supplied;

    public static string? TooLarge(Kernels kernels) => kernels.StateCount > MostStates
        ? $"The analysis forms dense matrices and takes at most {MostStates} states; this model has {kernels.StateCount}. Use fewer groups."
        : null;

    /// <summary>The same study, with the structure taken at other values.</summary>
    public ModelStudy Around(Kernels kernels) => new(this, kernels);

    /// <summary>Why no steady-state question has an answer at these values; null if there is no such reason.</summary>
    public string? Obstacle(Kernels kernels) => Options.FrozenAt is null ? TimeDependence.Obstacle(kernels, Structure) : null;

    /// <summary>The same values.</summary>
    /// <exception cref="ModelException">There is an <see cref="Obstacle"/>.</exception>
    public Kernels Steady(Kernels kernels) => Obstacle(kernels) is { } obstacle ? throw new ModelException(obstacle) : kernels;

    public VectorField Field(Kernels kernels) => new(kernels, Units, time);

    public ModelStructure StructureOf(VectorField field) => Structure.Fits(field) ? Structure : new(field);

    /// <exception cref="ModelException">There is no R0 at these values.</exception>
    public double ReproductionNumber(Kernels kernels) => Obstacle(kernels) is { } obstacle
        ? (PeriodicReproduction.Of(this, kernels) ?? throw new ModelException(obstacle)).ReproductionNumber()
        : LineariseSteady(kernels).Parts.Radius();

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
        return new(parts, Structure.Infected.Select(Kernels.Info.Compartments.NameAt), Units.Actual(x), Units.Sizes.At(Structure.Infected));
    }

    /// <exception cref="ModelException">There is no disease-free state at these values.</exception>
    public double[] DiseaseFreeState(VectorField field, ModelStructure structure)
    {
        if (supplied is null)
        {
            return DiseaseFree.Find(field, structure);
        }

        double[] x = HoldsSuppliedState ? Units.Scaled(supplied) : DiseaseFree.Near(field, structure, Units.Scaled(supplied), tolerance: 1)
            ?? throw new ModelException("The supplied disease-free state has no counterpart at these values.");
        DiseaseFree.RequireNoInflow(field, structure, x);
        return x;
    }

    /// <summary>The equations of an endemic state, whose conserved totals are those of the initial or the supplied state.</summary>
    public SteadyEquations Equations(Kernels kernels)
    {
        VectorField field = Field(kernels);
        ModelStructure structure = Structure.Fits(field) && Structure.Totals.HoldFor(field) ? Structure : new(field);
        return new(field, structure.Totals, Units.Scaled(supplied ?? kernels.Initial));
    }

    /// <summary>F and V, and the state at which they are taken: the disease-free one, or a <see cref="DriftingPopulation"/>.</summary>
    /// <exception cref="ModelException">There is no such state at these values.</exception>
    public (NextGeneration Parts, double[] State) Linearise(Kernels kernels) => LineariseSteady(Steady(kernels));

    private (NextGeneration Parts, double[] State) LineariseSteady(Kernels kernels)
    {
        VectorField field = Field(kernels);
        if (!declaresInfection)
        {
            NextGeneration.RequireInfection(kernels.Info);
        }

        ModelStructure structure = StructureOf(field);
        double[] x;
        try
        {
            x = DiseaseFreeState(field, structure);
        }
        catch (ModelException) when (supplied is null && DriftingPopulation.Limit(field, structure) is { } shares)
        {
            x = shares;
        }

        return (NextGeneration.At(field, structure, x), x);
    }
}
