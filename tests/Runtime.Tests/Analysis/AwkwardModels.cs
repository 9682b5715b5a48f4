namespace EpiDsl.Tests.Analysis;

// Where there is a let "formula", it is R0 in closed form.

/// <summary>Births and deaths do not balance, and infection depends on shares.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 990), Compartment("V", 0), Compartment("I", 10, Infected = true), Compartment("R", 0)]
[Parameter("beta", 0.4), Parameter("g", 0.1), Parameter("mu", 0.01), Parameter("b", 0.03), Parameter("v", 0.02)]
[Let("N", "S + V + I + R")]
[Flow("-> S", "b*N"), Flow("S -> I", "beta*S*I/N"), Flow("I -> R", "g*I"), Flow("S -> V", "v*S"), Flow("S ->", "mu*S")]
[Flow("V ->", "mu*V"), Flow("I ->", "mu*I"), Flow("R ->", "mu*R")]
[Let("formula", "beta/(g + mu)*b/(b + v)")]
public partial class DriftingSir;

/// <summary>The population grows along a straight line.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 990), Compartment("I", 10, Infected = true), Compartment("R", 0)]
[Parameter("beta", 0.5), Parameter("g", 0.2), Parameter("L", 1)]
[Flow("-> S", "L"), Flow("S -> I", "beta*S*I/(S + I + R)"), Flow("I -> R", "g*I")]
[Let("formula", "beta/g")]
public partial class SirWithoutDeaths;

/// <summary>R leads back to I, and is not marked as infected.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 999), Compartment("I", 1, Infected = true), Compartment("R", 0)]
[Parameter("beta", 0.3), Parameter("g", 0.2), Parameter("dl", 0.01), Parameter("mu", 0.02)]
[Flow("-> S", "1000*mu"), Flow("S -> I", "beta*S*I/1000"), Flow("I -> R", "g*I"), Flow("R -> I", "dl*R"), Flow("S ->", "mu*S")]
[Flow("I ->", "mu*I"), Flow("R ->", "mu*R")]
[Let("formula", "beta*(mu + dl)/(mu*(mu + g + dl))")]
public partial class UnmarkedRelapse;

/// <summary>C is infected for ever, and infects nobody.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 990), Compartment("I", 10, Infected = true), Compartment("C", 0, Infected = true), Compartment("R", 0)]
[Parameter("beta", 0.5), Parameter("g", 0.2), Parameter("q", 0.1)]
[Let("N", "S + I + C + R")]
[Flow("S -> I", "beta*S*I/N"), Flow("I -> R", "(1 - q)*g*I"), Flow("I -> C", "q*g*I")]
[Let("formula", "beta/g")]
public partial class LifelongCarriers;

/// <summary>C counts cases and is marked as infected, but holds no people.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 990), Compartment("I", 10, Infected = true), Compartment("R", 0), Compartment("C", 10, Infected = true)]
[Parameter("beta", 0.5), Parameter("g", 0.2), Parameter("w", 0.02)]
[Flow("S -> I", "beta*S*I/1000"), Flow("I -> R", "g*I"), Flow("R -> S", "w*R"), Flow("-> C", "beta*S*I/1000")]
[Let("formula", "beta/g")]
public partial class InfectedCounter;

/// <summary>The first cases were unvaccinated.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 690), Compartment("V", 300), Compartment("I", 10, Infected = true), Compartment("R", 0)]
[Parameter("beta", 0.5), Parameter("g", 0.2), Parameter("e", 0.8)]
[Let("N", "S + V + I + R")]
[Flow("S -> I", "beta*S*I/N"), Flow("V -> I", "(1 - e)*beta*V*I/N"), Flow("I -> R", "g*I")]
[Let("formula", "beta/g*(0.7 + 0.3*(1 - e))")]
public partial class Prevaccinated;

/// <summary>S is no compartment.</summary>
[EpiModel(Horizon = 100)]
[Compartment("I", 10, Infected = true), Compartment("R", 100)]
[Parameter("beta", 0.5), Parameter("g", 0.2), Parameter("N", 1000)]
[Let("S", "N - I - R")]
[Flow("-> I", "beta*I*S/N"), Flow("I -> R", "g*I")]
[Let("formula", "beta/g")]
public partial class ImpliedSusceptibles;

/// <summary>The hosts start too few to survive.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 50), Compartment("I", 1, Infected = true)]
[Parameter("r", 0.2), Parameter("K", 1000), Parameter("A", 100), Parameter("beta", 0.002), Parameter("g", 0.9)]
[Derivative("S", "r*S*(1 - S/K)*(S/A - 1)")]
[Flow("S -> I", "beta*S*I"), Flow("I ->", "g*I")]
[Let("formula", "beta*K/g")]
public partial class AlleeHosts;

/// <summary>Seasons with an amplitude of 0.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 0.99), Compartment("I", 0.01, Infected = true), Compartment("R", 0)]
[Parameter("beta", 0.5), Parameter("g", 0.2), Parameter("w", 0.01), Parameter("eps", 0)]
[Flow("S -> I", "beta*(1 + eps*sin(2*pi*t/365))*S*I"), Flow("I -> R", "g*I"), Flow("R -> S", "w*R")]
[Let("formula", "beta/g")]
public partial class DormantSeasons;

/// <summary>Only a counter depends on time.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 0.99), Compartment("I", 0.01, Infected = true), Compartment("R", 0), Compartment("C", 0)]
[Parameter("beta", 0.5), Parameter("g", 0.2), Parameter("w", 0.01)]
[Flow("S -> I", "beta*S*I"), Flow("I -> R", "g*I"), Flow("R -> S", "w*R"), Flow("-> C", "exp(-0.03*t)*I")]
[Let("formula", "beta/g")]
public partial class DiscountedCost;

/// <summary>Transmission stops for a ten-thousandth of the horizon.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 0.99), Compartment("I", 0.01, Infected = true), Compartment("R", 0)]
[Parameter("beta", 0.5), Parameter("g", 0.2), Parameter("w", 0.01)]
[Flow("S -> I", "if(t >= 10.1 && t < 10.11, 0, beta)*S*I"), Flow("I -> R", "g*I"), Flow("R -> S", "w*R")]
public partial class BriefLockdown;

/// <summary>A closed SIRS without flows.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 0.69), Compartment("I", 0.01, Infected = true), Compartment("R", 0.3)]
[Parameter("beta", 0.5), Parameter("g", 0.2), Parameter("w", 0.01)]
[Derivative("S", "-beta*S*I + w*R"), Derivative("I", "beta*S*I - g*I"), Derivative("R", "g*I - w*R")]
public partial class ClosedEquations;

/// <summary>Animals infect people at a constant rate per head.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 990), Compartment("I", 10, Infected = true), Compartment("R", 0)]
[Parameter("beta", 0.0001), Parameter("g", 0.2), Parameter("w", 0.01), Parameter("z", 0.001)]
[Flow("S -> I", "beta*S*I + z*S"), Flow("I -> R", "g*I"), Flow("R -> S", "w*R")]
public partial class Spillover;

/// <summary>Hosts and their predator P begin to cycle at K = 3.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 1), Compartment("P", 1), Compartment("I", 0.1, Infected = true)]
[Parameter("K", 8), Parameter("beta", 0.3), Parameter("g", 0.5), Parameter("d", 0.5)]
[Flow("-> S", "S*(1 - S/K)"), Flow("S -> P", "S*P/(1 + S)"), Flow("P ->", "d*P"), Flow("S -> I", "beta*S*I"), Flow("I ->", "g*I")]
public partial class HuntedHosts;
