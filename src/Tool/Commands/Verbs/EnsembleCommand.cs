using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

/// <remarks>It keeps --out for itself, since with --shard that names the shard's file.</remarks>
internal sealed class EnsembleCommand : ModelVerb
{
    private readonly EnsembleFlags ensemble = new();
    private readonly EnsembleAnswer answer = new();
    private readonly ShardFlags shards = new();
    private readonly IntegratorFlags integrator = new(offersChance: true);
    private readonly StochasticFlags stochastic = new(hasOwnSeed: false);
    private readonly DrawsFlag draws;
    private readonly PolicyFlag policy;

    public EnsembleCommand()
        : base("ensemble", "Vary uncertain values, for bands, quantiles, PRCC and Sobol indices.", CommonFlags.Until | CommonFlags.Plot)
    {
        answer.AddTo(this);
        ensemble.AddTo(this);
        (draws, policy) = (new(Data), new("--policy", "Run every member with these controls", Data));
        Array.ForEach([draws.Option, policy.Option], Add);
        integrator.AddTo(this);
        stochastic.AddTo(this);
        shards.AddTo(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "epidsl ensemble Seir.cs --vary beta=0.3..0.7 --plot bands.svg",
        "epidsl ensemble Seir.cs --vary beta=0.3..0.7 --vary \"gamma=lognormal(-2,0.2)\" --measure \"peak(E + I)\" --sobol",
        "epidsl ensemble Seir.cs --draws draws.csv --policy plan.csv --measure \"peak(I)\"",
        "epidsl ensemble Seir.cs --vary beta=0.3..0.7 --measure r0 --samples 1e7 --slurm 16 --sbatch --partition=short --time=10",
    ];

    protected override Answer Run(LoadedModel loaded, Invocation call)
    {
        if (Array.Find([draws.Option, policy.Option], call.Has) is { } given
            && (call.Parsed.GetValue<string>("--shard") is not null || call.Parsed.GetValue<int?>("--slurm") is not null))
        {
            throw new InputException($"A shard file cannot hold {given.Name}. Run it whole, without --shard or --slurm.");
        }

        bool needsVary = !call.Has(draws.Option) && !stochastic.IsGiven(call);
        (Model model, EnsembleOptions options) = ensemble.Read(loaded, call, call.Get(Until), needsVary);
        options = DrawsFlag.Into(options, draws.Read(loaded.Info, call), call) with { Policy = policy.Read(call, loaded.Info) };
        options = stochastic.Into(options, call, integrator);
        EnsembleResult Solve() => model.Ensemble(options, call.Progress, call.CancellationToken);
        return shards.Run(loaded with { Model = model }, options, call)
            ?? answer.Of(() => (Solve(), loaded.Info.Title, loaded.Info.TimeUnit), call);
    }
}
