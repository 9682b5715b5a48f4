namespace EpiDsl;

/// <summary>What one scenario leads to.</summary>
public sealed class ScenarioOutcome
{
    internal ScenarioOutcome(string name, EnsembleResult own, EnsembleResult reference)
    {
        (Name, Ensemble) = (name, own);
        Measures = new OrderedDictionary<string, Sample>(own.Measures.Select(m => KeyValuePair.Create(m.Name, new Sample(m.Values))));
        Differences = new OrderedDictionary<string, Sample>(own.Measures.Zip(reference.Measures, (m, other) =>
            KeyValuePair.Create(m.Name, new Sample(m.Values.Zip(other.Values, (value, from) => value - from)))));
    }

    /// <summary>The scenario's name.</summary>
    public string Name { get; }

    /// <summary>Its members, with its bands and the risks of its constraints.</summary>
    public EnsembleResult Ensemble { get; }

    /// <summary>The spread of each measure, by its name.</summary>
    public IReadOnlyDictionary<string, Sample> Measures { get; }

    /// <summary>Each measure less that of the reference in the same draw. What is averted is negative.</summary>
    public IReadOnlyDictionary<string, Sample> Differences { get; }
}

/// <summary>Several scenarios, run on the same draws.</summary>
public sealed class ScenarioComparison
{
    internal ScenarioComparison(string reference, ScenarioOutcome[] scenarios, ModelWarning[] warnings) =>
        (Reference, Scenarios, CodedWarnings) = (reference, scenarios, warnings);

    /// <summary>The name of the scenario from which differences are taken.</summary>
    public string Reference { get; }

    /// <summary>The baseline, and then the others in their order.</summary>
    public IReadOnlyList<ScenarioOutcome> Scenarios { get; }

    /// <summary>What to know before trusting the result.</summary>
    public IReadOnlyList<ModelWarning> CodedWarnings { get; }

    /// <summary>The text of each of <see cref="CodedWarnings"/>.</summary>
    public IReadOnlyList<string> Warnings => CodedWarnings.Texts();

    /// <summary>One row per scenario and measure: its median and its paired difference, each with the middle 95% of the draws.</summary>
    public Table ToTable() => new(
        ["scenario", "measure", "median", "lower", "upper", "difference", "difference lower", "difference upper"],
        from scenario in Scenarios
        from measure in scenario.Measures
        select (object?[])[scenario.Name, measure.Key, .. Cells(measure.Value), .. Cells(scenario.Differences[measure.Key])]);

    private static object[] Cells(Sample sample) => [sample.Quantile(0.5), sample.Quantile(0.025), sample.Quantile(0.975)];
}
