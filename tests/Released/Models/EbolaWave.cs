using EpiDsl;

namespace Samples;

/// <summary>Qomarudin, Metyana and Afifah (2020), Briliant, pp. 369-383. The paper gives no values for DE and DI.</summary>
[EpiModel(Title = "Ebola SEIR and its travelling wave", Horizon = 50)]
[Compartment("S", 20, Description = "susceptible")]
[Compartment("E", 5, Infected = true, Description = "exposed")]
[Compartment("I", 10, Infected = true, Description = "infectious")]
[Compartment("R", 2, Description = "removed")]
[Parameter("A", 1, Description = "recruitment")]
[Parameter("beta", 0.05, Description = "transmission rate")]
[Parameter("gamma", 0.1, Description = "rate of onset")]
[Parameter("delta", 0.2, Description = "removal rate")]
[Parameter("mu", 0.06, Description = "natural death rate")]
[Parameter("DE", 1, Description = "diffusion of the exposed")]
[Parameter("DI", 0.2, Description = "diffusion of the infectious")]
[Flow("-> S", "A")]
[Flow("S -> E", "beta*S*I", Name = "infection")]
[Flow("E -> I", "gamma*E")]
[Flow("I -> R", "delta*I")]
[Flow("S ->", "mu*S")]
[Flow("R ->", "mu*R")]
[Diffusion("E", "DE")]
[Diffusion("I", "DI")]
public partial class EbolaWave;
