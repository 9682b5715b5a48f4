using System.CommandLine;
using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Commands;

internal sealed class ScenariosCommand : ModelVerb
{
    private readonly EnsembleFlags ensemble = new();
    private readonly Option<string> reference =
        Flags.Text("--reference", "NAME", "The scenario from which differences are taken; by default the model as it stands.");
    private readonly IntegratorFlags integrator = new(offersChance: true);
    private readonly StochasticFlags stochastic = new(hasOwnSeed: false);
    private readonly DrawsFlag draws;
    private readonly PolicyFlag policy;
    private readonly ScenarioFlag scenarios;

    public ScenariosCommand()
        : base("scenarios", "Run named settings or policies on the same draws, and give their paired differences.")
    {
        (draws, policy) = (new(Data), new("--policy", "Add a scenario called 'policy' with these controls", Data));
        scenarios = new(Data, policy);
        Array.ForEach([scenarios.Option, draws.Option, policy.Option, reference], Add);
        ensemble.AddTo(this);
        integrator.AddTo(this);
        stochastic.AddTo(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "epidsl scenarios Seir.cs --vary beta=0.3..0.7 --scenario \"vaccinate:u=0.05\" --plot scenarios.svg",
        "epidsl scenarios Seir.cs --draws draws.csv --scenario plan:plan.csv --scenario \"steady:u=0.02\" --measure \"peak(I)\"",
    ];

    protected override Answer Run(LoadedModel loaded, Invocation call)
    {
        ModelInfo info = loaded.Info;
        Alternative[] all =
            [.. scenarios.Read(info, call), .. policy.Read(call, info) is { } own ? [new("policy") { Policy = own }] : (Alternative[])[]];
        if (all is [])
        {
            throw new InputException("There is no scenario. Give one, as in '--scenario \"reopen:contact=1.3\"', or declare a [Scenario].");
        }

        (Model model, EnsembleOptions shared) = ensemble.Read(loaded, call, call.Get(Until), needsVary: false);
        var options = new ScenarioOptions
        {
            Scenarios = all,
            Reference = call.Get(reference) ?? ScenarioOptions.Baseline,
            Ensemble = stochastic.Into(DrawsFlag.Into(shared, draws.Read(info, call), call), call, integrator),
        };
        ScenarioComparison comparison = model.CompareScenarios(options, call.Progress, call.CancellationToken);
        return new()
        {
            Json = ScenarioOutput.Json(comparison),
            Summary = summary => ScenarioOutput.Summarise(summary, info, comparison),
            Table = comparison.ToTable,
            Figures = () => [DecisionFigures.Scenarios(info, comparison)],
            Warnings = comparison.Warnings,
        };
    }
}
