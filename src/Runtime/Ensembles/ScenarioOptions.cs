namespace EpiDsl;

/// <summary>One of the cases that <see cref="Model.CompareScenarios"/> runs.</summary>
/// <param name="Name">What results call it.</param>
public sealed record Alternative(string Name)
{
    /// <summary>Values as <see cref="Model.Set"/> takes them. They hold from time 0, and replace any draw of the same name.</summary>
    public IReadOnlyDictionary<string, double[]> Settings { get; init; } = new Dictionary<string, double[]>();

    /// <summary>Its controls; by default, those of the ensemble.</summary>
    public Policy? Policy { get; init; }
}

/// <summary>Which scenarios to run, and on which draws.</summary>
public sealed record ScenarioOptions
{
    /// <summary>The name of the model as it stands, which runs first unless a scenario has this name.</summary>
    public const string Baseline = "baseline";

    /// <summary>At least one.</summary>
    public required IReadOnlyList<Alternative> Scenarios { get; init; }

    /// <summary>The scenario from which differences are taken.</summary>
    public string Reference { get; init; } = Baseline;

    /// <summary>
    /// The draws, measures and bands, which all scenarios share. With nothing to vary, each is one run. By default the measures are the
    /// total of each flow of infections and the peak of each infected compartment, and the bands are those compartments.
    /// </summary>
    public EnsembleOptions Ensemble { get; init; } = new();
}
