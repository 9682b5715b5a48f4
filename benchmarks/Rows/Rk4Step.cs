using Samples;

namespace EpiDsl.Benchmarks;

/// <summary>One RK4 step of each paper's model that is not stiff, through <c>Simulate</c>, with its check of the step included.</summary>
internal sealed class Rk4Step : Benchmark
{
    // About a millisecond, so that some repeats go undisturbed on a busy machine.
    private const int Steps = 50_000;

    protected override int Order => 10;

    public override IEnumerable<Result> Run()
    {
        yield return Compare("avian influenza", new AvianInfluenza(), "avian");
        yield return Compare("Zika", new Zika(), "zika");
        yield return Compare("COVID-19", new Covid(), "covid");
        yield return Compare("Ebola SEIR", new EbolaWave(), "wave");
    }

    private static Result Compare(string title, Model model, string name)
    {
        double end = model.Horizon!.Value;
        var options = new SimulationOptions { Method = SimulationMethod.Rk4, Steps = Steps, Times = [end] };
        string[] flags = [$"-DMODEL={name}", $"-DSTATES={model.Info.Compartments.Size}", $"-DCONTROLS={model.Info.Controls.Size}"];
        object[] arguments = [.. Peer.ValuesOf(model), .. model.BaselineControls.ToArray(), end, Steps];
        Peer c = Peer.Compile("rk4.c", flags), odeint = Peer.Compile("rk4_odeint.cpp", flags);

        Measurement[] race = Timing.Race(
            () => Timing.Least(() => model.Simulate(options).FinalState), () => c.Measure(arguments), () => odeint.Measure(arguments));
        race = [.. race.Select(contestant => contestant.MustMatch(race[0].Answer, 1e-9).Per(Steps))];
        (string faster, string slower, int best) = race[1].Seconds <= race[2].Seconds ? ("C", "Boost.odeint", 1) : ("Boost.odeint", "C", 2);
        Result result = Result.AtMost($"RK4 step, {title}", race[0], faster, race[best], 0.9);
        return result with { Peer = $"{result.Peer} ({slower}: {Result.Time(race[3 - best].Seconds)})" };
    }
}
