namespace EpiDsl.Benchmarks;

/// <summary>The exact method against C and against the number of regions, and leaps against the exact method. All on one thread.</summary>
internal sealed partial class StochasticSpeed : Benchmark
{
    private static readonly StochasticOptions Exact = new() { Method = StochasticMethod.Exact, Threads = 1, Times = [250] };

    protected override int Order => 35;

    public override IEnumerable<Result> Run()
    {
        var c = Peer.Compile("gillespie.c");
        Measurement[] race = Timing.Race(
            () => PerTransition(new Town(), runs: 2000), () => c.Measure([2000, 250, .. Peer.ValuesOf(new Town())]));
        yield return Result.AtMost("An exact SIR transition", race[0].MustMatch(race[1].Answer, 0.05), "C", race[1], 0.7);

        race = Timing.Race(() => PerTransition(Ring(new Regions100()), runs: 4), () => PerTransition(Ring(new Regions10()), runs: 40));
        yield return Result.AtMost("An exact transition among 100 regions in a ring", race[0], "10 regions", race[1], 3);

        const int Runs = 100;
        Model country = Of(people: 1e7, cases: 10);
        double seconds = Timing.Least(() => [country.SimulateStochastic(new() { Runs = Runs, Threads = 1 }).Leaps]).Per(Runs).Seconds;
        yield return new("A stochastic run of ten million people", Result.Time(seconds), Target: "1 ms", Met: seconds < 1e-3);

        yield return LeapsAgainstExact();
    }

    /// <summary>In the rise, where errors are greatest. The reference's own standard error in the spread is 0.35%.</summary>
    private static Result LeapsAgainstExact()
    {
        Model city = Of(people: 1e5, cases: 100);
        var options = new StochasticOptions { Runs = 40_000, Times = [40], Until = 40, Method = StochasticMethod.Exact };
        StochasticResult exact = city.SimulateStochastic(options);
        StochasticResult leaps = city.SimulateStochastic(options with { Runs = 200_000, Method = StochasticMethod.Leap });
        double mean = Math.Abs((leaps.Mean["I"][0] / exact.Mean["I"][0]) - 1);
        double spread = Math.Abs((leaps.StandardDeviation["I"][0] / exact.StandardDeviation["I"][0]) - 1);
        return new(
            "Leaps against the exact method, 100,000 people",
            $"mean {mean:0.00%}, spread {spread:0.00%}",
            Target: "1%",
            Met: Math.Max(mean, spread) < 0.01);
    }

    private static Town Of(double people, double cases) =>
        new() { Initial = { S = people - cases, I = cases }, Parameters = { beta = 0.2 / people, gamma = 0.1 } };

    private static Measurement PerTransition(Model model, int runs)
    {
        StochasticResult result = null!;
        Measurement all = Timing.Least(() => [(result = model.SimulateStochastic(Exact with { Runs = runs })).Mean["R"][0]]);
        return all.Per(result.Transitions);
    }

    private static Model Ring(Model model)
    {
        int count = model.Info.Strata[0].Labels.Count;
        IEnumerable<int> regions = Enumerable.Range(0, count);
        model.Set("C", [.. regions.SelectMany(r => regions.Select(q => r == q ? 0.9 : (r - q + count + 1) % count <= 2 ? 0.05 : 0))]);
        return model;
    }

    [EpiModel(Horizon = 250), Parameter("beta", 1e-4), Parameter("gamma", 0.01)]
    [Compartment("S", 999), Compartment("I", 1, Infected = true), Compartment("R", 0)]
    [Flow("S -> I", "beta*S*I"), Flow("I -> R", "gamma*I")]
    private sealed partial class Town;

    [EpiModel(Horizon = 250), Strata("region", 10), Parameter("C[region, region]", 0), Let("N[r]", "S[r] + I[r] + R[r]")]
    [Compartment("S[region]", 990), Compartment("I[region]", 10, Infected = true), Compartment("R[region]", 0)]
    [Flow("S[r] -> I[r]", "0.3*S[r]*sum(q, C[r, q]*I[q]/N[q])"), Flow("I[r] -> R[r]", "0.1*I[r]")]
    private sealed partial class Regions10;

    [EpiModel(Extends = typeof(Regions10)), Strata("region", 100)]
    private sealed partial class Regions100;
}
