using EpiDsl.CompilerServices;

namespace EpiDsl.Analysis;

/// <summary>
/// Puts a <see cref="ModelAnalysis"/> together part by part, so that one without an answer does not take the others with it.
/// </summary>
internal sealed class FullAnalysis
{
    private readonly ModelStudy study;
    private readonly VectorField field;
    private readonly ModelStructure structure;
    private readonly Elasticities elasticities;
    private readonly IProgress<SolverProgress>? progress;
    private readonly CancellationToken cancellationToken;
    private readonly Caveats caveats;

    private FullAnalysis(
        Settings settings, AnalysisOptions options, IProgress<SolverProgress>? progress, CancellationToken cancellationToken)
    {
        study = new(settings.Kernels, options);
        (field, structure, caveats) = (study.Field(study.Kernels), study.Structure, new(study));
        elasticities = new(settings, options.Indices, field);
        (this.progress, this.cancellationToken) = (progress, cancellationToken);
    }

    public static ModelAnalysis Of(
        Settings settings, AnalysisOptions options, IProgress<SolverProgress>? progress, CancellationToken cancellationToken) =>
        ModelStudy.TooLarge(settings.Kernels) is { } reason
            ? new(settings.Kernels.Info.Compartments) { CodedWarnings = [new(WarningCode.Unanswered, reason)] }
            : new FullAnalysis(settings, options, progress, cancellationToken).Run();

    private ModelAnalysis Run()
    {
        Begin("R0");
        double? atStart = InitialNumber();
        if (study.Obstacle(study.Kernels) is { } obstacle)
        {
            return new SeasonalAnalysis(study, elasticities, cancellationToken).Run(obstacle, atStart);
        }

        NextGenerationMatrix? matrix = caveats.Attempt(study.NextGenerationMatrix);
        double[]? diseaseFree = caveats.DiseaseFreeState(hasR0: matrix is not null);
        (Dictionary<string, double> sensitivity, Strain[] strains) = matrix is null ? ([], []) : ReproductionIndices(matrix);
        caveats.AboutLumping(elasticities.Lumped);
        int starts = EquilibriumSearch.Starts(field, study.Options);
        bool isSearched = field.Size <= EquilibriumSearch.MostStates;
        if (!isSearched)
        {
            caveats.Add(
                WarningCode.Unanswered,
                $"Equilibria are left out: they are sought for at most {EquilibriumSearch.MostStates} states, and there are {field.Size}.");
        }

        List<SteadyState> states = isSearched ? SteadyStates(diseaseFree, starts) : [];
        return new(field.Compartments)
        {
            NextGeneration = matrix,
            Strains = strains,
            Invasions = [.. states.SelectMany((state, i) => Invasions.At(field, structure, state.X, i))],
            ConservedWeights = isSearched ? [.. structure.Totals.Weights(study.Units)] : [],
            InitialReproductionNumber = atStart,
            Sensitivity = sensitivity,
            Equilibria = states.ConvertAll(Publish),
            ConservedTotals = isSearched ? [.. structure.Totals.Describe(field.Compartments, study.Units)] : [],
            Counters = [.. structure.Counters.Select(field.Compartments.NameAt)],
            Search = !isSearched ? "" :
                $"Non-negative equilibria were sought by following the dynamics, and by Newton's method from {starts} random starts. "
                + "Those span seven decades of prevalence, with all strains present or only some. "
                + "A numerical search is no proof that there are no others.",
            CodedWarnings = caveats.Warnings,
        };
    }

    /// <summary>Whatever leaves the model without this number leaves it without R0 too, and is explained there.</summary>
    private double? InitialNumber()
    {
        try
        {
            ModelStructure? atStart = study.Options.FrozenAt is null ? structure : null;
            return new EffectiveReproduction(study.Kernels, atStart).At(0, study.Kernels.Initial.ToArray(), controls: null);
        }
        catch (ModelException)
        {
            return null;
        }
    }

    private List<SteadyState> SteadyStates(double[]? diseaseFree, int starts)
    {
        Begin("Equilibria");
        var search = new EquilibriumSearch(study.Equations(study.Kernels), structure, diseaseFree);
        List<SteadyState> states = search.Run(starts, study.Options.Seed, cancellationToken);
        if (diseaseFree is not null && !study.HoldsSuppliedState)
        {
            states.Insert(0, SteadyState.DiseaseFree(field, structure, diseaseFree));
        }

        caveats.AboutEquilibria(search, states);
        return states;
    }

    private (Dictionary<string, double> OfR0, Strain[] Strains) ReproductionIndices(NextGenerationMatrix matrix)
    {
        if (matrix.ReproductionNumber == 0)
        {
            caveats.Add(WarningCode.Unanswered, "R0 is 0, so it has no normalised sensitivity indices.");
            return ([], []);
        }

        Begin("Sensitivity of R0");
        NextGeneration own = study.Linearise(study.Kernels).Parts;
        int[][] strains = own.Strains();
        double[] numbers = Numbers(own);
        Dictionary<string, double>[] indices = elasticities.Of(numbers, kernels => Numbers(Nearby(kernels)), cancellationToken);
        caveats.AboutIndices("R0", [indices[0]]);
        return (indices[0], [.. strains.Select((strain, i) => strains.Length == 1 ? Of(strain, 0) : Of(strain, i + 1))]);

        Strain Of(int[] strain, int i) => new(Array.ConvertAll(strain, state => matrix.Compartments[state]), numbers[i], indices[i]);

        double[] Numbers(NextGeneration parts) => parts.F.Size == own.F.Size
            ? [parts.Radius(), .. strains.Length > 1 ? strains.Select(parts.Radius) : []]
            : [parts.Radius(), .. strains.Length > 1 ? strains.Select(_ => double.NaN) : []];

        NextGeneration Nearby(Kernels kernels)
        {
            VectorField changed = study.Field(study.Steady(kernels));
            if (structure.DiseaseFreeTotals.HoldFor(changed))
            {
                return study.Linearise(kernels).Parts;
            }

            // Births and deaths that balance only by having the same value leave no disease-free state once either changes.
            if (Math.Abs(study.ReproductionNumberOrNaN(kernels) - matrix.ReproductionNumber) < 0.5 * matrix.ReproductionNumber)
            {
                return study.Linearise(kernels).Parts;
            }

            caveats.Add(WarningCode.Interpretation, "The population is steady only because separate parameters balance. "
                + "Their indices of R0 hold the disease-free state fixed.");
            return NextGeneration.At(changed, structure, study.Units.Scaled([.. matrix.DiseaseFreeState]));
        }
    }

    private Equilibrium Publish(SteadyState state) =>
        new(state, structure.Shown(field, state.X), field.Compartments, StateIndices(state));

    private Dictionary<string, IReadOnlyDictionary<string, double>> StateIndices(SteadyState state)
    {
        int[] occupied = Array.FindAll(structure.Active, i => state.X[i] > 0);
        if (state.Kind == EquilibriumKind.DiseaseFree || occupied.Length == 0 || !state.IsIsolated)
        {
            return [];
        }

        Begin("Sensitivity of the equilibria");
        Dictionary<string, double>[] indices = elasticities.Of(
            state.X.At(occupied), kernels => Moved(kernels)?.At(occupied), cancellationToken);
        caveats.AboutIndices("An equilibrium", indices);
        return occupied.Select(field.Compartments.NameAt).Zip<string, IReadOnlyDictionary<string, double>>(indices).ToDictionary();

        double[]? Moved(Kernels kernels) => Newton.Solve(study.Equations(study.Steady(kernels)), state.X);
    }

    private void Begin(string stage)
    {
        cancellationToken.ThrowIfCancellationRequested();
        progress?.Report(new(stage, null));
    }
}
