using Samples;

namespace EpiDsl.Benchmarks;

/// <summary>What a run of many more steps allocates beyond a short one, with the same output times.</summary>
internal sealed class StepAllocation : Benchmark
{
    protected override int Order => 14;

    public override IEnumerable<Result> Run()
    {
        var final = new SimulationOptions { Times = [40] };
        SimulationOptions loose = final with { RelativeTolerance = 1e-4 }, tight = final with { RelativeTolerance = 1e-12 };
        (string Name, Model Model, SimulationOptions Few, SimulationOptions Many)[] cases =
        [
            ("RK4", new Zika(), final with { Steps = 10_000 }, final with { Steps = 1_000_000 }),
            ("explicit", new AvianInfluenza(), loose, tight),
            ("stiff", new Ebola(), loose with { Method = SimulationMethod.Stiff }, tight with { Method = SimulationMethod.Stiff }),
        ];
        foreach ((string name, Model model, SimulationOptions few, SimulationOptions many) in cases)
        {
            long bytes = Timing.Allocated(() => model.Simulate(many)) - Timing.Allocated(() => model.Simulate(few));
            long steps = model.Simulate(many).Steps - model.Simulate(few).Steps;
            yield return new($"Allocation in {steps:N0} more {name} steps", Result.Memory(bytes), Target: "0 B", Met: bytes <= 0);
        }
    }
}
