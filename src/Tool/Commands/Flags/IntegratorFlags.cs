using System.CommandLine;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

/// <summary>The flags that choose the integrator and its accuracy.</summary>
/// <param name="offersChance">Whether --method also takes the methods of stochastic runs.</param>
internal sealed class IntegratorFlags(bool offersChance = false)
{
    private static readonly (string Word, Choice Choice)[] Methods =
    [
        ("auto", new(SimulationMethod.Auto, StochasticMethod.Auto)),
        ("rk4", new(SimulationMethod.Rk4, null)),
        ("stiff", new(SimulationMethod.Stiff, null)),
        ("exact", new(null, StochasticMethod.Exact)),
        ("leap", new(null, StochasticMethod.Leap)),
    ];

    private readonly Option<Choice?> method = Flags.Choice(
        "--method",
        "The integrator; 'auto' turns to the stiff one where that is faster." + (offersChance ? " 'exact' and 'leap' are stochastic." : ""),
        [.. Methods.Where(each => offersChance || each.Choice.Deterministic is not null)]);

    private readonly Option<int?> steps = Flags.Integer("--steps", "N", "The number of equal RK4 steps.");
    private readonly Option<double?> relative = Flags.Number("--rtol", "TOL", "The relative error allowed in an adaptive step.");
    private readonly Option<double?> absolute = Flags.Number("--atol", "TOL", "The absolute error allowed in an adaptive step.");

    public void AddTo(Command verb) => Array.ForEach<Option>([method, steps, relative, absolute], verb.Add);

    public SimulationOptions Read(Invocation call) => new()
    {
        Method = Chosen(call).Deterministic ?? throw new InputException("That --method is for stochastic runs. Add --stochastic."),
        Steps = call.Get(steps),
        RelativeTolerance = call.Get(relative),
        AbsoluteTolerance = call.Get(absolute),
    };

    public StochasticMethod ReadStochastic(Invocation call) => Array.Find<Option>([steps, relative, absolute], call.Has) is { } flag
        ? throw new InputException($"{flag.Name} is for the differential equations. Drop it, or drop --stochastic.")
        : Chosen(call).Stochastic ?? throw new InputException("With --stochastic, --method is auto, exact or leap.");

    private Choice Chosen(Invocation call) => call.Get(method) ?? Methods[0].Choice;

    private readonly record struct Choice(SimulationMethod? Deterministic, StochasticMethod? Stochastic);
}
