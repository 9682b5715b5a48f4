using EpiDsl;
using Samples;

// Simulate with other values than the declared ones, and read the result under the model's own names.
var seir = new Seir { Parameters = { beta = 0.4 }, Initial = { I = 20 } };
var run = seir.Simulate();
Console.WriteLine($"SEIR: {run.At(12.5).S:F1} susceptible on day 12.5, and {run.Final.R:F1} recovered at the end");

// Solve for the optimal control. This model is stiff, and needs no option for it.
var ebola = new Ebola();
var best = ebola.Optimize();
Console.WriteLine($"Ebola: quarantine lowers J from {best.BaselineObjective:F2} to {best.Objective:F2}; u(1) = {best.ControlsAt(1).u:F4}");

// Compare it with a policy of your own.
PolicyEvaluation half = ebola.Evaluate(Policy.Baseline.With("u", 0.5));
Console.WriteLine($"Ebola: holding u at 0.5 gives J = {half.Objective:F2}");

// Find R0 and the equilibria.
var analysis = ebola.Analyze();
Console.WriteLine($"Ebola: R0 = {analysis.ReproductionNumber:F0}; I settles at {analysis.Endemic[0].State.I:F2}");

// Spend a budget.
var lockdown = new Lockdown().Optimize();
Console.WriteLine($"Lockdown: from day {lockdown.Switches[0].Time:F2} to day {lockdown.Switches[1].Time:F2}");

// Fit parameters to counts: the boys in bed in boarding-school.csv.
double[] days = [.. Enumerable.Range(1, 14).Select(day => (double)day)];
double[] inBed = [3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4];
FitResult fit = new BoardingSchool().Fit(new() { Data = [new("I", days, inBed)], Estimate = ["beta", "gamma"] });
Console.WriteLine($"Boarding school: {fit["beta"]}; {fit["gamma"]}");

// Carry the uncertainty of two parameters through to the peak.
MeasureResult peak = seir.Ensemble(new()
{
    Vary = [new("beta", Distribution.Uniform(0.3, 0.6)), new("gamma", Distribution.Triangular(0.1, 0.14, 0.2))],
    Measures = [Measure.Peak("I")],
    Samples = 10_000,
}).Measures[0];
Console.WriteLine($"SEIR: 95% of peaks lie between {peak.Quantile(0.025):F0} and {peak.Quantile(0.975):F0}");
