using Samples;

namespace EpiDsl.Benchmarks;

/// <summary>SEIR with densely mixing groups against C, and how time and memory grow with the job.</summary>
internal sealed class LargeModels : Benchmark
{
    private const int Calls = 200;

    protected override int Order => 12;

    public override IEnumerable<Result> Run()
    {
        yield return RightHandSide();

        var steps = new SimulationOptions { Steps = 100_000, Times = [50, 100] };
        yield return Larger("10⁵ to 10⁶ RK4 steps", 10, (new Seir(), steps), (new Seir(), steps with { Steps = 1_000_000 }));

        var final = new SimulationOptions { Times = [100] };
        yield return Larger("100 to 1,000 groups in a chain", 10, (new Chain100(), final), (new Chain1000(), final));
        yield return Larger("100 to 1,000 stiff groups in a chain", 10, (Stiff(new Chain100()), final), (Stiff(new Chain1000()), final));
        yield return Larger(
            "10 to 100 densely mixing groups", 100, (WithContacts(new Mixing10()), final), (WithContacts(new Mixing100()), final));
    }

    private static Result RightHandSide()
    {
        Model model = WithContacts(new Mixing100());
        var c = Peer.Compile("mixing.c");
        double[] x = [.. Enumerable.Range(1, 400).Select(i => (double)i)], dx = new double[x.Length];
        Measurement[] race = Timing.Race(
            () => Timing.Least(Work), () => c.Measure(100, Calls, model.Get("beta"), model.Get("sigma"), model.Get("gamma")));
        return Result.AtMost(
            "Right-hand side, SEIR with 100 densely mixing groups",
            race[0].MustMatch(race[1].Answer, 1e-12).Per(Calls), "C", race[1].Per(Calls), 1.2);

        double[] Work()
        {
            for (int call = 0; call < Calls; call++)
            {
                model.Rhs(0, x, [], dx);
            }

            return dx;
        }
    }

    private static Model Stiff(Model chain)
    {
        chain.Set("sigma", 1e5);
        return chain;
    }

    private static Model WithContacts(Model model)
    {
        IEnumerable<int> groups = Enumerable.Range(0, model.Info.Strata[0].Labels.Count);
        model.Set("C", [.. groups.SelectMany(a => groups.Select(b => (a < b ? 1.0 : 2.0) / (1 + Math.Abs(a - b))))]);
        return model;
    }

    private static Result Larger(string change, int job, params (Model Model, SimulationOptions Options)[] sizes)
    {
        Func<double[]>[] runs = [.. sizes.Select(size => (Func<double[]>)(() => size.Model.Simulate(size.Options).FinalState))];
        return Growth.Of($"Simulation, from {change}", job, runs[0], runs[1]);
    }
}
