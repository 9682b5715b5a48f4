using EpiDsl.Common;

namespace EpiDsl;

public abstract partial class Model
{
    /// <summary>
    /// Runs some scenarios on the same draws. Their differences are taken draw by draw, and so are far surer than the outcomes.
    /// </summary>
    /// <exception cref="ModelException">A scenario or an option does not fit the model.</exception>
    /// <exception cref="SolverException">Every member of a scenario failed.</exception>
    public ScenarioComparison CompareScenarios(
        ScenarioOptions options, IProgress<SolverProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        Alternative[] scenarios = WithBaseline(options);
        EnsembleOptions shared = WithScenarioDefaults(options.Ensemble);

        // All are set up before any is solved, so that a slip in the last is found at once.
        Model[] models = Array.ConvertAll(scenarios, Under);
        if (shared.Until is null && Array.Exists(models, model => model.Horizon != Horizon))
        {
            throw new ModelException("A scenario changes the horizon. Give one end time for all (Until).");
        }

        EnsembleResult[] results = [.. scenarios.Zip(models, (scenario, model) => model.Ensemble(
            shared with { Held = [.. scenario.Settings.Keys], Policy = scenario.Policy ?? shared.Policy }, progress, cancellationToken))];
        EnsembleResult reference = results[Array.FindIndex(scenarios, scenario => scenario.Name == options.Reference)];
        return new(
            options.Reference,
            [.. scenarios.Zip(results, (scenario, result) => new ScenarioOutcome(scenario.Name, result, reference))],
            [.. scenarios.Zip(results, (scenario, result) => WarningsOf(scenario, result, shared.Names)).SelectMany(all => all)]);
    }

    private static Alternative[] WithBaseline(ScenarioOptions options)
    {
        Alternative[] all =
        [
            options.Scenarios.FirstOrDefault(one => one.Name == ScenarioOptions.Baseline) ?? new(ScenarioOptions.Baseline),
            .. options.Scenarios.Where(one => one.Name != ScenarioOptions.Baseline),
        ];
        string[] names = Array.ConvertAll(all, one => one.Name);
        string? fault =
            all.Length == 1 ? "There is no scenario to compare with the baseline."
            : options.Scenarios.CountBy(one => one.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice
                ? $"Two scenarios are called '{twice}'. Rename one."
            : !names.Contains(options.Reference)
                ? $"There is no scenario '{options.Reference}'.{Spelling.Suggest(options.Reference, names)}"
            : options.Ensemble.Sobol ? "Scenarios give no Sobol indices. Run an ensemble for those."
            : null;
        return fault is null ? all : throw new ModelException(fault);
    }

    private static IEnumerable<ModelWarning> WarningsOf(Alternative scenario, EnsembleResult result, string[] drawn) =>
    [
        .. result.CodedWarnings.Where(warning => warning.Code == WarningCode.Members)
            .Select(warning => warning with { Message = $"In '{scenario.Name}': {warning.Message}" }),
        .. WarningCode.Interpretation.For(scenario.Settings.Keys
            .Where(name => Array.Exists(drawn, other => other.Split('[', '@')[0] == name || other == name))
            .Select(name => $"'{scenario.Name}' sets '{name}' from time 0, in place of its draws. "
                + "To change it from a date, or by a share, multiply it by a factor in the model and set that.")),
    ];

    private EnsembleOptions WithScenarioDefaults(EnsembleOptions options)
    {
        Quantity[] cases = [.. Info.Hosts.SelectMany(host => host.Cases)];
        string[] shown = [.. (cases is [] ? Info.Compartments : cases.AsEnumerable()).Select(compartment => compartment.Name)];
        IEnumerable<string> infections = Info.Hosts.SelectMany(Info.InfectionsOf).Select(flow => flow.Name).Distinct();
        return options with
        {
            Samples = options is { Names: [], Stochastic: null } ? 1 : options.Samples,
            Bands = options.Bands ?? shown,
            Measures = options.Measures is [] ? [.. infections.Select(Measure.Integral), .. shown.Select(Measure.Peak)] : options.Measures,
        };
    }

    private Model Under(Alternative scenario)
    {
        Model model = Clone();
        try
        {
            foreach ((string name, double[] values) in scenario.Settings)
            {
                model.Set(name, values);
            }

            scenario.Policy?.Bind(model.Kernels);
            return model;
        }
        catch (ModelException fault)
        {
            throw new ModelException($"In the scenario '{scenario.Name}': {fault.Message}");
        }
    }
}
