using System.CommandLine;

namespace EpiDsl.Tool.Commands;

/// <summary>The flags that choose the integrator and its accuracy.</summary>
internal sealed class IntegratorFlags
{
    private readonly Option<SimulationMethod?> method = Flags.Choice(
        "--method",
        "The integrator; 'auto' turns to the stiff one where that is faster.",
        ("auto", SimulationMethod.Auto),
        ("rk4", SimulationMethod.Rk4),
        ("stiff", SimulationMethod.Stiff));

    private readonly Option<int?> steps = Flags.Integer("--steps", "N", "The number of equal RK4 steps.");
    private readonly Option<double?> relative = Flags.Number("--rtol", "TOL", "The relative error allowed in an adaptive step.");
    private readonly Option<double?> absolute = Flags.Number("--atol", "TOL", "The absolute error allowed in an adaptive step.");

    public void AddTo(Command verb) => Array.ForEach<Option>([method, steps, relative, absolute], verb.Add);

    public SimulationOptions Read(Invocation call) => new()
    {
        Method = call.Get(method) ?? SimulationMethod.Auto,
        Steps = call.Get(steps),
        RelativeTolerance = call.Get(relative),
        AbsoluteTolerance = call.Get(absolute),
    };
}
