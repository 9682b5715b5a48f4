using System.CommandLine;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

/// <summary>The flags of stochastic runs.</summary>
internal sealed class StochasticFlags
{
    private readonly Option<bool> stochastic = Flags.Switch("--stochastic", "Move members one at a time, by chance, in many runs.");
    private readonly Option<int?> runs = Flags.Integer("--runs", "N", "The number of stochastic runs; 1000 by default.");
    private readonly Option<int?> seed = Flags.Integer("--seed", "N", "The same seed gives the same runs; 1 by default.");
    private readonly Option<int?> threads = Flags.Integer("--threads", "N", "The most threads for the runs; one a processor by default.");

    public void AddTo(Command verb) => Array.ForEach<Option>([stochastic, runs, seed, threads], verb.Add);

    /// <summary>Null unless stochastic runs are asked for.</summary>
    public StochasticOptions? Read(Invocation call, IntegratorFlags integrator)
    {
        if (!call.Get(stochastic))
        {
            return Array.Find<Option>([runs, seed, threads], call.Has) is { } flag
                ? throw new InputException($"{flag.Name} is for stochastic runs. Add --stochastic.")
                : null;
        }

        var usual = new StochasticOptions { Method = integrator.ReadStochastic(call), Threads = call.Get(threads) };
        return usual with { Runs = call.Get(runs) ?? usual.Runs, Seed = call.Get(seed) ?? usual.Seed };
    }
}
