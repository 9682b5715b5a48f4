using Samples;

namespace EpiDsl.Benchmarks;

/// <summary>The direct method: the lockdown with a budget against Ipopt at its best, and how the work grows with the steps.</summary>
internal sealed class DirectControl : Benchmark
{
    private const double Optimum = 0.5949025, Accuracy = 1e-4 * Optimum;

    protected override int Order => 22;

    public override IEnumerable<Result> Run() =>
        [AgainstIpopt(), TenTimes("lockdown", new Lockdown()), TenTimes("flatten the curve", new FlattenTheCurve())];

    private static Result AgainstIpopt()
    {
        var model = new Lockdown();
        var peer = Peer.Compile("lockdown_ipopt.c", "-lipopt");
        Measurement Ipopt(int stages, int steps) => peer.Measure([stages, steps, .. Peer.ValuesOf(model)]);

        // Ipopt gets the coarsest grid that happens to suffice, with the faster of two schemes.
        int Coarsest(int stages) =>
            Enumerable.Range(2, 100).Select(i => 5 * i).First(steps => Ipopt(stages, steps).ErrorAgainst([Optimum]) <= Accuracy);
        (int stages, int steps) =
            ((int[])[2, 3]).Select(stages => (stages, Coarsest(stages))).MinBy(grid => Ipopt(grid.stages, grid.Item2).Seconds);
        Measurement[] times = Timing.Race(
            () => Timing.Least(() => [model.Optimize().Objective]).MustMatch([Optimum], Accuracy),
            () => Ipopt(stages, steps).MustMatch([Optimum], Accuracy));
        return Result.Faster("Lockdown with a budget, to 1e-4", times[0], $"Ipopt ({steps} steps of {stages} stages)", times[1], 5);
    }

    private static Result TenTimes(string name, Model model) =>
        Growth.InSteps($"Direct method at ten times the steps: {name}", 200, steps => model.Optimize(new() { Steps = steps }).Objective);
}
