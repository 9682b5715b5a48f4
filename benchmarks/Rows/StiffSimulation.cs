using Samples;

namespace EpiDsl.Benchmarks;

/// <summary>
/// The Ebola model, with every compartment right to 1e-6 in each of its 40 weeks. We run with the default method and tolerances; each
/// peer gets the loosest tolerance, in steps of a factor √10, at which it is that accurate.
/// </summary>
internal sealed class StiffSimulation : Benchmark
{
    private const double Accuracy = 1e-6;

    private readonly Ebola model = new();
    private readonly SimulationOptions weekly = new() { Times = [.. Enumerable.Range(1, 40).Select(week => (double)week)] };

    protected override int Order => 11;

    public override IEnumerable<Result> Run()
    {
        var cvode = Peer.Compile("ebola_cvode.c", ["-lsundials_cvode", .. CoreLibrary()]);
        var scipy = Peer.Python("ebola_lsoda.py");
        object[] values = [.. Peer.ValuesOf(model)];
        double[] exact = cvode.Measure([.. values, 1e-12]).Answer;

        Measurement[] race = Timing.Race(
            () => Timing.Least(Simulate).MustMatch(exact, Accuracy),
            Loosest(cvode, values, exact),
            Loosest(scipy, ["solve_ivp", .. values], exact),
            Loosest(scipy, ["odeint", .. values], exact));
        yield return Result.Faster("Ebola simulation to 1e-6", race[0], "SUNDIALS CVODE", race[1], 5);
        yield return Result.Faster("The same", race[0], "SciPy LSODA, by solve_ivp", race[2], 40);
        yield return Result.Faster("The same", race[0], "SciPy LSODA, by odeint", race[3], 40);
    }

    /// <summary>SUNDIALS 7 moved its context into a library of its own.</summary>
    private static string[] CoreLibrary() => File.Exists("/usr/include/sundials/sundials_core.h") ? ["-lsundials_core"] : [];

    private static Func<Measurement> Loosest(Peer peer, object[] arguments, double[] exact)
    {
        double tolerance = Enumerable.Range(10, 12).Select(halves => Math.Pow(10, -halves / 2.0))
            .First(candidate => peer.Measure([.. arguments, candidate]).ErrorAgainst(exact) <= Accuracy);
        return () => peer.Measure([.. arguments, tolerance]);
    }

    private double[] Simulate()
    {
        Simulation run = model.Simulate(weekly);
        int size = model.Info.Compartments.Size;
        double[] answer = new double[run.Times.Count * size];
        for (int week = 0; week < run.Times.Count; week++)
        {
            run.StateAt(run.Times[week]).CopyTo(answer, week * size);
        }

        return answer;
    }
}
