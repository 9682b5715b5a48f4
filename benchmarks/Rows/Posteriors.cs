using Samples;

namespace EpiDsl.Benchmarks;

/// <summary>Posteriors: a small one against CmdStan, where CMDSTAN names its folder, and a large one against the clock.</summary>
internal sealed class Posteriors : Benchmark
{
    private const int Days = 90;

    private static readonly double[] InBed = [3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4];
    private static readonly double[] Means = [1.73493, 0.54197];

    protected override int Order => 41;

    public override IEnumerable<Result> Run()
    {
        yield return School();
        yield return Wards();
    }

    private static Result School()
    {
        const string Work = "Boarding-school posterior: processor time for an effective draw, with the fit and the warm-up";
        var options = new FitOptions
        {
            Data = [new("I", [.. InBed.Select((_, day) => day + 1.0)], InBed)],
            Estimate = ["beta", "gamma"],
            Loss = Loss.NegativeBinomial,
            Priors = new Dictionary<string, Distribution>
            {
                ["beta"] = Distribution.Normal(2, 1, 0, double.PositiveInfinity),
                ["gamma"] = Distribution.Normal(0.4, 0.5, 0, double.PositiveInfinity),
            },
            DispersionPrior = Distribution.Gamma(1, 0.2),
            Posterior = true,
        };
        Posterior Sample() => new BoardingSchool().Fit(options).Posterior!;
        double size = Sample().Marginals.Min(marginal => marginal.EffectiveSize);
        Measurement whole = Timing.Race(() => Timing.LeastBusy(() => [.. Sample().Marginals.Take(2).Select(m => m.Sample.Mean)]))[0];
        Measurement ours = new Measurement(whole.Seconds / size, whole.Answer).MustMatch(Means, 0.01);
        if (Environment.GetEnvironmentVariable("CMDSTAN") is not { } cmdstan)
        {
            return new(Work, Result.Time(ours.Seconds), "CmdStan: set CMDSTAN to its folder");
        }

        Measurement theirs = Peer.Python("school_stan.py").Measure([cmdstan, Machine.PathOf("artifacts/peers/stan"), .. InBed]);
        return Result.Faster(Work, ours, "CmdStan", theirs.MustMatch(Means, 0.01), 10);
    }

    /// <summary>The data are the model's own counts, each off by up to a quarter, and every guess is a fifth too high.</summary>
    private static Result Wards()
    {
        var model = new AgesAndWards();
        string[] unknowns = ["beta", "cut", "seed", "gamma", "reporting", "severe", "critical", "fatal", "stay", "young", "old", "sigma"];
        double[] days = [.. Enumerable.Range(1, Days).Select(day => (double)day)];
        (Simulation truth, var random) = (model.Simulate(Days), new Random(1));
        Observations Observed(string name) => new(
            name, days, [.. days.Select(t => Math.Round(truth.ValueAt(name, t - 0.5) * (0.75 + (random.NextDouble() / 2))))]);
        var options = new FitOptions
        {
            Data = [Observed("reported"), Observed("admitted"), Observed("intubated"), Observed("died")],
            Estimate = [.. unknowns],
            Loss = Loss.NegativeBinomial,
            Priors = unknowns.ToDictionary(name => name, name => Distribution.LogNormal(Math.Log(model.Get(name)), 0.2)),
            Posterior = true,
        };
        Array.ForEach(unknowns, name => model.Set(name, 1.2 * model.Get(name)));

        TimeSpan start = Environment.CpuUsage.TotalTime;
        Posterior posterior = model.Fit(options).Posterior!;
        double seconds = (Environment.CpuUsage.TotalTime - start).TotalSeconds, size = posterior.Marginals.Min(m => m.EffectiveSize);
        return new(
            "Posterior of 12 unknowns, 64 states and four series of 90 days: processor time",
            $"{Result.Time(seconds)}, for {size:F0} effective draws",
            Target: "at most 120 s, a minute on two cores",
            Met: seconds <= 120);
    }
}

[EpiModel(TimeUnit = "day")]
[Strata("age", 8)]
[Parameter("N", 1e6), Parameter("beta", 0.06), Parameter("cut", 0.5), Parameter("seed", 20), Parameter("sigma", 0.3)]
[Parameter("gamma", 0.2), Parameter("reporting", 0.3), Parameter("severe", 0.01), Parameter("critical", 0.03)]
[Parameter("fatal", 0.04), Parameter("stay", 10), Parameter("young", 0.7), Parameter("old", 1.2)]
[Parameter("susceptible[age]", "young + (old - young)*age/7")]
[Parameter("near", 3)]
[Compartment("S[age]", "N - seed"), Compartment("E[age]", "seed", Infected = true), Compartment("I[age]", 0, Infected = true)]
[Compartment("H[age]", 0), Compartment("U[age]", 0), Compartment("R[age]", 0), Compartment("D[age]", 0), Compartment("Seen[age]", 0)]
[Flow("S[a] -> E[a]", "beta*if(t < 45, 1, cut)*susceptible[a]*S[a]*sum(b, (0.5 + near*exp(-abs(a - b)))*I[b])/N")]
[Flow("E[a] -> I[a]", "sigma*E[a]"), Flow("-> Seen[a]", "reporting*sigma*E[a]", Name = "reported")]
[Flow("I[a] -> R[a]", "gamma*I[a]"), Flow("I[a] -> H[a]", "severe*(1 + a)/4*I[a]", Name = "admitted")]
[Flow("H[a] -> R[a]", "H[a]/stay"), Flow("H[a] -> U[a]", "critical*H[a]", Name = "intubated")]
[Flow("U[a] -> R[a]", "U[a]/stay"), Flow("U[a] -> D[a]", "fatal*U[a]", Name = "died")]
internal sealed partial class AgesAndWards;
