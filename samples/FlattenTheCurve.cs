using EpiDsl;

namespace Samples;

/// <summary>The least distancing that keeps prevalence under a ceiling, after the EpiPolicies collection.</summary>
[EpiModel(Title = "Flatten the curve", TimeUnit = "day", Horizon = 100)]
[Compartment("S", 0.99, Description = "susceptible")]
[Compartment("I", 0.01, Infected = true, Description = "infectious")]
[Compartment("R", 0, Description = "recovered")]
[Parameter("beta", 0.5, Description = "transmission rate")]
[Parameter("gamma", 0.25, Description = "recovery rate")]
[Parameter("capacity", 0.1, Description = "the prevalence that hospitals can bear")]
[Control("u", 0, 0.5, Description = "share of contacts prevented")]
[Flow("S -> I", "beta*(1 - u)*S*I", Name = "infection")]
[Flow("I -> R", "gamma*I", Name = "recovery")]
[Constraint("I <= capacity")]
[Minimize("integral(u)")]
public partial class FlattenTheCurve;
