using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Compilation;

namespace EpiDsl.Tool.Commands;

/// <remarks>It keeps --out for itself, since with --shard that names the shard's file.</remarks>
internal sealed class EnsembleCommand : ModelVerb
{
    private readonly EnsembleFlags ensemble = new();
    private readonly EnsembleAnswer answer = new();
    private readonly ShardFlags shards = new();
    private readonly IntegratorFlags integrator = new();

    public EnsembleCommand()
        : base("ensemble", "Vary uncertain values, for bands, quantiles, PRCC and Sobol indices.", CommonFlags.Until | CommonFlags.Plot)
    {
        answer.AddTo(this);
        ensemble.AddTo(this);
        integrator.AddTo(this);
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
        SimulationOptions solver = integrator.Read(call);
        options = options with
        {
            Method = solver.Method,
            Steps = solver.Steps,
            RelativeTolerance = solver.RelativeTolerance,
            AbsoluteTolerance = solver.AbsoluteTolerance,
        };
        EnsembleResult Solve() => model.Ensemble(options, call.Progress, call.CancellationToken);
        return shards.Run(loaded with { Model = model }, options, call)
            ?? answer.Of(() => (Solve(), loaded.Info.Title, loaded.Info.TimeUnit), call);
    }
}
