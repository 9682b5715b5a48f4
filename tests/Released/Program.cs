using EpiDsl;
using Samples;

// Compiled against release 1.0.0 with that release's samples, and then run on today's runtime. The values are from docs/papers.md.
(string Name, double Expected, double Actual)[] checks =
[
    ("Ebola, I(40)", 1685.850543, new Ebola().Simulate().Final.I),
    ("Ebola, R0", 11097045.764, new Ebola().ReproductionNumber()),
    ("Ebola, endemic I", 1685.850543, new Ebola().Analyze().Endemic[0].State.I),
    ("Ebola, optimal J", 47633.21453, new Ebola().Optimize().Objective),
    ("Zika, R0", Math.Sqrt(0.72731732), new Zika().ReproductionNumber()),
    ("Avian influenza, direct J", 1.938519304, new AvianInfluenza().Optimize(new() { Method = OptimizationMethod.Direct }).Objective),
    ("SEIR, R0 of a closed population", 3.5, new Seir().ReproductionNumber()),
    ("SEIR, infections", 990 - new Seir().Simulate().Final.S, new Seir().Evaluate(Policy.Baseline).Infections),
    ("Ebola SEIR, threshold", 0.012, new EbolaWave().Scan(new("beta", 0.005, 0.05)).Bifurcations[0].Value),
    ("Ages, stiff method", new AgeVaccination().Simulate().Final.S.Total, Stiff(new()).Final.S.Total),
    ("SEIR, an ensemble's member", new Seir().Simulate().Final.S, Member(new Seir())),
    ("SEIR, a fit to its own run", 0.5, Refit(new Seir())),
];

bool allHold = true;
foreach ((string name, double expected, double actual) in checks)
{
    bool holds = Math.Abs(actual - expected) <= 2e-6 * Math.Abs(expected);
    Console.WriteLine($"{name}: {actual}" + (holds ? "" : $", where {expected} is right"));
    allHold &= holds;
}

return allHold ? 0 : 1;

static Simulation<AgeVaccination.State> Stiff(AgeVaccination model) => model.Simulate(new() { Method = SimulationMethod.Stiff });

static double Member(Model model) => model
    .Ensemble(new() { Vary = [new("A", Distribution.Uniform(1, 2))], Measures = [Measure.Final("S")], Samples = 8 }).Measures[0].Mean;

static double Refit(Model model)
{
    double[] days = [10, 20, 30, 40], infected = [.. model.Simulate(new() { Times = days })["I"]];
    model.Set("beta", 0.3);
    return model.Fit(new() { Data = [new("I", days, infected)], Estimate = ["beta"] })["beta"].Value;
}
