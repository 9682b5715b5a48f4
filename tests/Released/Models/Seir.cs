using EpiDsl;

namespace Samples;

/// <summary>The smallest complete control problem: how fast to vaccinate during an outbreak.</summary>
[EpiModel(Title = "SEIR with vaccination", TimeUnit = "day", Horizon = 100)]
[Compartment("S", "N0 - 10")]
[Compartment("E", 0, Infected = true)]
[Compartment("I", 10, Infected = true)]
[Compartment("R", 0)]
[Parameter("N0", 1000)]
[Parameter("beta", 0.5, Description = "transmission rate")]
[Parameter("sigma", "1/5")]
[Parameter("gamma", "1/7")]
[Parameter("A", 2000)]
[Control("u", 0, 0.1)]
[Let("N", "S + E + I + R")]
[Flow("S -> E", "beta*S*I/N", Name = "infection")]
[Flow("E -> I", "sigma*E")]
[Flow("I -> R", "gamma*I")]
[Flow("S -> R", "u*S")]
[Minimize("integral(I + A/2*u^2)")]
public partial class Seir;
