using EpiDsl.CompilerServices;
using static EpiDsl.WarningCode;

namespace EpiDsl.Analysis;

/// <summary>Gathers, once each, the sentences that say why a part of an analysis is missing or how to read it.</summary>
internal sealed class Caveats
{
    private readonly ModelStudy study;
    private readonly List<ModelWarning> warnings = [];

    public Caveats(ModelStudy study)
    {
        this.study = study;
        if (study.Options.FrozenAt is { } time && !study.Kernels.IsAutonomous)
        {
            Add(Interpretation, Invariant($"The rates are frozen at t = {time}. ")
                + "Results describe the model as if they stayed so, and R0 is no threshold otherwise.");
        }
        else if (TimeDependence.IsMentioned(study.Kernels) && study.Obstacle(study.Kernels) is null)
        {
            Add(Interpretation, "A rate mentions time, but at these values the dynamics were not seen to change with it. "
                + "They are taken as constant.");
        }

        if (study.Options.Period is not null && study.Obstacle(study.Kernels) is null)
        {
            Add(Interpretation, "The rates are constant at these values, so the period (Period) plays no part.");
        }

        if (study.Structure.UnmarkedInfected is [_, ..] carriers)
        {
            Add(Interpretation, $"Infection passes through {study.Kernels.Info.Compartments.Listed(carriers)} "
                + "and returns without a contact, so that takes part in R0. Its members are not counted as cases.");
        }

        if (study.Kernels.Info.Pulses.Count > 0)
        {
            Add(Interpretation, $"The analysis leaves out the pulses ({study.Kernels.Info.Pulses.Listed()}).");
        }

        if (study.Kernels.Info.Events is [_, ..] events)
        {
            Add(Interpretation, $"The analysis leaves out the events ({events.Select(each => each.Name).Listed()}), "
                + "and holds each switch at its initial value.");
        }

        if (study.HoldsSuppliedState)
        {
            Add(Interpretation, "The supplied disease-free state is no equilibrium. "
                + "R0 is taken there all the same, and it does not move with the parameters.");
        }
    }

    public IReadOnlyList<ModelWarning> Warnings => warnings;

    public void Add(WarningCode code, string sentence)
    {
        if (!warnings.Contains(new(code, sentence)))
        {
            warnings.Add(new(code, sentence));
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
            Add(Unanswered, reason.Message);
            return null;
        }
    }

    /// <summary>The disease-free state at the study's own values, with what is notable about it; null if there is none.</summary>
    public double[]? DiseaseFreeState(bool hasR0)
    {
        ModelStructure structure = study.Structure;
        Func<double[]> find = () => study.DiseaseFreeState(study.Field(study.Kernels), structure);
        double[]? x = structure.AllInfected is [] ? null : hasR0 ? Answer.OrNull(find) : Attempt(find);
        if (x is null && hasR0)
        {
            Add(Interpretation, "The model has no disease-free state: its population grows or shrinks for ever. "
                + "Infection depends on shares alone, so R0 is taken at the shares to which the population tends, and tells whether the "
                + "number infected grows. For equilibria, declare births and deaths that balance.");
        }

        if (x is not null
            && Array.FindAll(structure.Susceptibles.States, i => x[i] == 0 && study.Kernels.Initial[i] > 0) is [_, ..] drained)
        {
            Add(Interpretation, $"Without infection, {study.Kernels.Info.Compartments.Listed(drained)} would empty in time, "
                + "and R0 is taken there. For the start of an outbreak, supply the state (DiseaseFreeState).");
        }

        return x;
    }

    public void AboutEquilibria(EquilibriumSearch search, List<SteadyState> states)
    {
        if (search.MetContinuum)
        {
            Add(Interpretation, "The equilibria form a continuum. One marginal member is given for all.");
        }

        if (states is [{ Kind: EquilibriumKind.DiseaseFree } first, ..] && IsRestless(first.X))
        {
            Add(Interpretation, "The disease-free state is unstable even without infection, so R0 there is no threshold. "
                + "The population may cycle.");
        }

        if (search.IsFull)
        {
            Add(IncompleteSearch, $"The search stopped after {states.Count} equilibria. There may be more.");
        }

        if (study.Kernels.Info.Has(ModelTraits.StateConditions) && study.Kernels.Info.Events.Count == 0
            && !states.Exists(state => state.Stability == Stability.Stable))
        {
            Add(IncompleteSearch, "A rate has a condition on the state. The model may come to rest where that rate jumps, "
                + "and such states are not sought.");
        }

        if (states.Exists(state => double.IsNaN(state.Rounding)))
        {
            Add(Unanswered, "The rates have no finite slope at an equilibrium, so it has no eigenvalues and is called marginal.");
        }
    }

    public void AboutLumping(IReadOnlyList<Quantity> lumped)
    {
        if (lumped.Count > 0)
        {
            Add(Interpretation, $"In a model of this size, the index of {lumped.Select(parameter => parameter.Name).Listed()} "
                + $"is for all entries changing in proportion. For one index an entry, ask for {lumped[0].Name}[*] (Indices).");
        }
    }

    public void AboutIndices(string subject, IEnumerable<Dictionary<string, double>> indices)
    {
        IEnumerable<KeyValuePair<string, double>> all = indices.SelectMany(byName => byName);
        if (all.Where(index => double.IsNaN(index.Value)).Select(index => index.Key).Distinct().ToArray() is [_, ..] names)
        {
            Add(Unanswered, $"{subject} has no derivative in {names.Listed()}, so those indices are missing: "
                + "it has a corner there, or ceases to exist.");
        }
    }

    private bool IsRestless(double[] x) => SteadyState.WithoutInfection(study.Field(study.Kernels), study.Structure, x).UnstableCount > 0;
}
