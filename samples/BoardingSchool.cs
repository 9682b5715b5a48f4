using EpiDsl;

namespace Samples;

/// <summary>
/// A model to fit. boarding-school.csv holds the boys in bed on each day, from "Influenza in a boarding school", British Medical Journal,
/// 4 March 1978. The parameters here are only first guesses.
/// </summary>
[EpiModel(Title = "Influenza in a boarding school", TimeUnit = "day", Horizon = 14)]
[Compartment("S", "N - I0")]
[Compartment("I", "I0", Infected = true, Description = "in bed")]
[Compartment("R", 0)]
[Parameter("N", 763, Description = "boys at the school")]
[Parameter("I0", 1, Description = "boys infected at the start")]
[Parameter("beta", 1, Description = "transmission rate")]
[Parameter("gamma", 0.5, Description = "recovery rate")]
[Flow("S -> I", "beta*S*I/N", Name = "infection")]
[Flow("I -> R", "gamma*I")]
public partial class BoardingSchool;
