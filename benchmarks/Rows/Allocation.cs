using EpiDsl.Allocations;

namespace EpiDsl.Benchmarks;

/// <summary>Who gets a daily supply of doses: the defaults, against Fatrop's solve alone on steps of two days.</summary>
internal sealed class Allocation : Benchmark
{
    /// <summary>Fatrop keeps the bounds only at the start of each step, and so overruns them a little.</summary>
    private const double PeerAccuracy = 0.03;

    protected override int Order => 24;

    public override IEnumerable<Result> Run()
    {
        yield return Race("4 ages", new Ages4(), 235.93, ["ages", 4]);
        yield return Race("8 ages", new Ages8(), 200.85, ["ages", 8]);
        yield return Race("16 ages", new Ages16(), 198.92, ["ages", 16]);
        yield return Race("20 regions", new Regions20(), 45_919, ["regions", 20]);
        yield return Race("100 regions", new Regions100(), 46_142, ["regions", 100]);
        yield return Race("16 ages by the week, under a ceiling", new AgesAndBeds(), 686.3, ["beds", 16], pieceLength: 7, target: 2);
        (Model few, Model many) = (new Regions10(), new Regions100());
        yield return Growth.Of(
            "A supply for ten times the regions", 10, () => [few.Optimize().Objective], () => [many.Optimize().Objective]);
        yield return Growth.InSteps(
            "16 ages under a ceiling at ten times the steps",
            104,
            steps => new AgesAndBeds().Optimize(new() { PieceLength = 7, Steps = steps }).Objective);
    }

    private static Result Race(string name, Model model, double goal, object[] arguments, double? pieceLength = null, double target = 5)
    {
        OptimizationOptions options = new() { PieceLength = pieceLength };
        Measurement ours = Timing.Race(() => Timing.LeastBusy(() => [model.Optimize(options).Objective]))[0];
        Measurement theirs = Peer.Casadi("allocation_fatrop.py").Measure(arguments).MustMatch([goal], PeerAccuracy);
        return ours.Answer[0] <= goal
            ? Result.Faster($"A daily supply for {name}", ours, $"Fatrop (J = {theirs.Answer[0]:G5})", theirs, target)
            : throw new BenchmarkException($"The optimum for {name} is {ours.Answer[0]}, above {goal}.");
    }
}
