using System.CommandLine;
using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

/// <remarks>It keeps --out for itself, since with --shard that names the shard's file.</remarks>
internal sealed class EnsembleCommand : ModelVerb
{
    private readonly EnsembleFlags ensemble = new();
    private readonly EnsembleAnswer answer = new();
    private readonly ShardFlags shards = new();
    private readonly Option<SimulationMethod?> method = Flags.Choice(
        "--method", "The integrator.", ("auto", SimulationMethod.Auto), ("rk4", SimulationMethod.Rk4), ("stiff", SimulationMethod.Stiff));

    private readonly Option<int?> steps = Flags.Integer("--steps", "N", "The number of RK4 steps.");
    private readonly Option<double?> rtol = Flags.Number("--rtol", "X", "The relative error allowed in a step.");
    private readonly Option<double?> atol = Flags.Number("--atol", "X", "The absolute error allowed in a step.");

    public EnsembleCommand()
        : base("ensemble", "Vary uncertain values, and find bands, quantiles, PRCC and Sobol indices.", CommonFlags.Until | CommonFlags.Plot)
    {
        answer.AddTo(this);
        ensemble.AddTo(this);
        Array.ForEach<Option>([method, steps, rtol, atol], Add);
        shards.AddTo(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "epidsl ensemble Seir.cs --vary beta=0.3..0.7 --plot bands.svg",
        "epidsl ensemble Seir.cs --vary beta=0.3..0.7 --vary \"gamma=lognormal(-2,0.2)\" --measure \"peak(E + I)\" --sobol",
        "epidsl ensemble Seir.cs --vary beta=0.3..0.7 --measure r0 --samples 1e7 --slurm 16 --sbatch --partition=short --time=10",
    ];

    protected override Answer Run(LoadedModel loaded, Invocation call)
    {
        (Model model, EnsembleOptions options) = ensemble.Read(loaded, call, call.Get(Until));
        options = options with
        {
            Method = call.Get(method) ?? SimulationMethod.Auto,
            Steps = call.Get(steps),
            RelativeTolerance = call.Get(rtol),
            AbsoluteTolerance = call.Get(atol),
        };
        return shards.Run(loaded with { Model = model }, options, call)
            ?? answer.Of(() => (model.Ensemble(options, call.Progress, call.CancellationToken), loaded.Info.Title, loaded.Info.TimeUnit), call);
    }
}
