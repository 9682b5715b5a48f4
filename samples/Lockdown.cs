using EpiDsl;

namespace Samples;

/// <summary>When to spend a limited lockdown, after the EpiPolicies collection. The answer is all at once, across the peak.</summary>
[EpiModel(Title = "Lockdown with a budget", TimeUnit = "day", Horizon = 100)]
[Compartment("S", 0.99, Description = "susceptible")]
[Compartment("I", 0.01, Infected = true, Description = "infectious")]
[Compartment("C", 0, Description = "infections so far")]
[Parameter("beta", 0.5, Description = "transmission rate")]
[Parameter("gamma", 0.25, Description = "recovery rate")]
[Parameter("budget", 10, Description = "days of lockdown, weighted by its strength")]
[Control("u", 0, 0.5, Description = "share of contacts prevented")]
[Let("incidence", "beta*(1 - u)*S*I")]
[Flow("S -> I", "incidence", Name = "infection")]
[Flow("I ->", "gamma*I", Name = "recovery")]
[Derivative("C", "incidence")]
[Constraint("integral(u) <= budget")]
[Minimize("final(C)")]
public partial class Lockdown;
