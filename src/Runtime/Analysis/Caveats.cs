namespace EpiDsl.Analysis;

/// <summary>Gathers, once each, the sentences that say why a part of an analysis is missing or how to read it.</summary>
internal sealed class Caveats
{
    private readonly ModelStudy study;
    private readonly List<string> sentences = [];

    public Caveats(ModelStudy study)
    {
        this.study = study;
        if (study.Options.FrozenAt is { } time && !study.Kernels.IsAutonomous)
        {
            Add(Invariant($"The rates are frozen at t = {time}. Results describe the model as if they stayed so, and R0 is no threshold otherwise."));
        }

        if (study.Kernels.Info.Pulses.Count > 0)
        {
            Add($"The analysis leaves out the pulses ({study.Kernels.Info.Pulses.Listed()}).");
        }

        if (study.HoldsSuppliedState)
        {
            Add("The supplied disease-free state is no equilibrium. R0 is taken there all the same, and it does not move with the parameters.");
        }
    }

    public IReadOnlyList<string> Sentences => sentences;

    public void Add(string sentence)
    {
        if (!sentences.Contains(sentence))
        {
            sentences.Add(sentence);
        }
    }

    /// <summary>The answer to a question; or null, and then the reason is noted.</summary>
    public T? Attempt<T>(Func<T> question)
        where T : class
    {
        try
        {
            return question();
        }
        catch (ModelException reason)
        {
            Add(reason.Message);
            return null;
        }
    }

    /// <summary>The disease-free state at the study's own values, with what is notable about it; null if there is none.</summary>
    public double[]? DiseaseFreeState()
    {
        ModelStructure structure = study.Structure;
        double[]? x = structure.DeclaredInfected.Length == 0 ? null : Attempt(() => study.DiseaseFreeState(study.Field(study.Kernels), structure));
        if (x is not null && Array.FindAll(structure.Susceptibles.States, i => x[i] == 0 && study.Kernels.Initial[i] > 0) is [_, ..] drained)
        {
            Add($"Without infection, {study.Kernels.Info.Compartments.Listed(drained)} empties in the long run, and R0 is taken there. "
                + "For the start of an outbreak, supply the state (DiseaseFreeState, or --disease-free).");
        }

        return x;
    }

    public void AboutEquilibria(EquilibriumSearch search, List<SteadyState> states)
    {
        if (search.MetContinuum)
        {
            Add("The equilibria form a continuum. One marginal member is given for all.");
        }

        if (search.IsFull)
        {
            Add($"The search stopped after {states.Count} equilibria. There may be more.");
        }

        if (states.Exists(state => double.IsNaN(state.Rounding)))
        {
            Add("The rates have no finite slope at an equilibrium, so it has no eigenvalues and is called marginal.");
        }
    }

    public void AboutLumping(IReadOnlyList<Quantity> lumped)
    {
        if (lumped.Count > 0)
        {
            Add($"In a model of this size, {lumped.Select(parameter => parameter.Name).Listed()} each get one index, for all entries changing "
                + "in proportion. Ask for single entries by name (Indices, or --indices).");
        }
    }

    public void AboutIndices(string subject, IEnumerable<Dictionary<string, double>> indices)
    {
        if (indices.SelectMany(byName => byName).Where(index => double.IsNaN(index.Value)).Select(index => index.Key).Distinct().ToArray() is [_, ..] names)
        {
            Add($"{subject} has no derivative in {names.Listed()}, so those indices are missing: it has a corner there, or ceases to exist.");
        }
    }
}
