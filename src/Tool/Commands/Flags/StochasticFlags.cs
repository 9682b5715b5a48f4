using System.CommandLine;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

/// <summary>The flags of stochastic runs.</summary>
/// <param name="hasOwnSeed">False in a verb whose other flags give the seed and the threads.</param>
internal sealed class StochasticFlags(bool hasOwnSeed = true)
{
    private readonly Option<bool> stochastic = Flags.Switch("--stochastic", "Move members one at a time, by chance, in many runs.");
    private readonly Option<int?> runs = Flags.Integer("--runs", "N", "The number of stochastic runs; 1000 by default.");
    private readonly Option<int?> seed = Flags.Integer("--seed", "N", "The same seed gives the same runs; 1 by default.");
    private readonly Option<int?> threads = Flags.Integer("--threads", "N", "The most threads for the runs; one a processor by default.");

    public void AddTo(Command verb) =>
        Array.ForEach<Option>(hasOwnSeed ? [stochastic, runs, seed, threads] : [stochastic, runs], verb.Add);

    public bool IsGiven(Invocation call) => call.Get(stochastic);

    /// <summary>Null unless stochastic runs are asked for.</summary>
    public StochasticOptions? Read(Invocation call, IntegratorFlags? integrator = null)
    {
        if (!call.Get(stochastic))
        {
            return Array.Find<Option>([runs, seed, threads], call.Has) is { } flag
                ? throw new InputException($"{flag.Name} is for stochastic runs. Add --stochastic.")
                : null;
        }

        var usual = new StochasticOptions();
        return new()
        {
            Method = integrator?.ReadStochastic(call) ?? usual.Method,
            Runs = call.Get(runs) ?? usual.Runs,
            Seed = call.Parsed.GetValue<int?>(seed.Name) ?? usual.Seed,
            Threads = call.Parsed.GetValue<int?>(threads.Name),
        };
    }

    /// <summary>An ensemble whose members are solved as the flags say. Each member of a stochastic one is a run.</summary>
    public EnsembleOptions Into(EnsembleOptions options, Invocation call, IntegratorFlags integrator)
    {
        if (Read(call, integrator) is { } chance)
        {
            return call.Has(runs) && call.Parsed.GetValue<int?>("--samples") is not null
                ? throw new InputException("Each sample is one stochastic run, so --runs and --samples say the same. Keep one.")
                : options with { Stochastic = chance.Method, Samples = call.Get(runs) ?? options.Samples };
        }

        SimulationOptions solver = integrator.Read(call);
        return options with
        {
            Method = solver.Method,
            Steps = solver.Steps,
            RelativeTolerance = solver.RelativeTolerance,
            AbsoluteTolerance = solver.AbsoluteTolerance,
        };
    }
}
