namespace EpiDsl.Tests.Stochastic;

[EpiModel(Horizon = 250)]
[Compartment("S", 999), Compartment("I", 1, Infected = true), Compartment("R", 0), Parameter("beta", 1e-4), Parameter("gamma", 0.01)]
[Flow("S -> I", "beta*S*I", Name = "infection"), Flow("I -> R", "gamma*I")]
internal sealed partial class Town;

[EpiModel(Horizon = 250)]
[Compartment("S", 999), Compartment("I", 1, Infected = true), Compartment("R", 0)]
[Flow("S ->", "1e-4*S*I"), Flow("-> I", "1e-4*S*I"), Flow("I -> R", "0.01*I")]
internal sealed partial class TownInHalves;

[EpiModel(Horizon = 2000), Compartment("S", 19), Compartment("I", 1, Infected = true)]
[Flow("S -> I", "1.5*S*I/20"), Flow("I -> S", "I")]
internal sealed partial class Household;

[EpiModel(Horizon = 100), Compartment("I", 0, Infected = true), Parameter("seeded", 0)]
[Flow("-> I", "0.3*(1 + 0.8*cos(2*pi*t/40))*I"), Flow("I ->", "0.2*I"), Pulse("-> I", 1, At = "seeded")]
internal sealed partial class SeasonalBirths;

[EpiModel(Horizon = 60), Parameter("beta", 0.6), Parameter("mu", 0.01)]
[Compartment("S", 0.99), Compartment("E", 0, Infected = true), Compartment("I", 0.01, Infected = true), Compartment("R", 0)]
[Flow("S -> E", "beta*S*I"), Flow("E -> I", "0.2*E", Name = "onset"), Flow("I -> R", "0.25*I")]
[Flow("-> S", "mu"), Flow("S ->", "mu*S"), Flow("E ->", "mu*E"), Flow("I ->", "mu*I"), Flow("R ->", "mu*R")]
internal sealed partial class Latent;

[EpiModel(Extends = typeof(Latent)), Flow("E -> I", "0.2*E", Name = "onset", Stages = 3)]
internal sealed partial class LatentInStages;

[EpiModel, Compartment("Sh", 1e9), Compartment("Ih", 1, Infected = true), Compartment("Sv", 5e9), Compartment("Iv", 0, Infected = true)]
[Flow("Sh -> Ih", "0.15*Iv*Sh/(Sh + Ih)"), Flow("Ih -> Sh", "0.2*Ih"), Flow("Sv -> Iv", "0.6*Ih*Sv/(Sv + Iv)"), Flow("Iv -> Sv", "0.1*Iv")]
internal sealed partial class Bites;

[EpiModel(Horizon = 200), Parameter("beta", 0.6), Parameter("high", 0.05), Parameter("low", 0.02)]
[Compartment("S", 0.999), Compartment("I", 0.001, Infected = true), Compartment("R", 0), Compartment("closed", 0)]
[Flow("S -> I", "beta*(1 - 0.8*closed)*S*I/(S + I + R)"), Flow("I -> R", "0.25*I")]
[Event("I > high", "closed = 1"), Event("I < low", "closed = 0")]
internal sealed partial class Thermostat;

/// <summary>Each region fills at its own rate, and is emptied into a count of loads when it is full.</summary>
[EpiModel(Horizon = 10), Strata("region", "north", "south"), Parameter("rate[region]", new[] { 30.0, 70.0 })]
[Compartment("X[region]", 0), Compartment("loads[region]", 0), Flow("-> X[r]", "rate[r]")]
[Event("X[r] >= 90", "X[r] = 0, loads[r] = loads[r] + 1")]
internal sealed partial class Buckets;

[EpiModel(Horizon = 10), Strata("age", 3), Compartment("S[age]", 105), Compartment("V", 0), Pulse("S[a] -> V", "0.1*S[a]", At = 5)]
internal sealed partial class Campaign;

#pragma warning disable EPI405 // The removal is meant to overdraw.
[EpiModel(Horizon = 10), Compartment("X", 5), Parameter("inflow", 0), Parameter("outflow", 0)]
[Flow("-> X", "inflow", Name = "arrival"), Flow("X ->", "outflow", Name = "removal")]
internal sealed partial class Depot;

/// <summary>Ages within regions in a ring, with travel and a sum within a sum.</summary>
[EpiModel(Horizon = 20), Strata("age", 2), Strata("region", 12), Parameter("C[region, region]", 0)]
[Compartment("S[age, region]", 300), Compartment("I[age, region]", "if(region == 0, 20, 0)", Infected = true)]
[Let("N[r]", "sum(a, S[a, r] + I[a, r])"), Let("force[r]", "0.3*sum(q, C[r, q]*sum(a, I[a, q])/N[q])")]
[Flow("S[a, r] -> I[a, r]", "if(I[a, r] > 100, 0.5, 1)*force[r]*S[a, r]"), Flow("I[a, r] -> S[a, r]", "0.1*I[a, r]")]
[Flow("I[a, r] -> I[a, r+1]", "0.01*I[a, r]"), Flow("S[0, r] -> S[1, r]", "0.001*S[0, r]")]
internal sealed partial class Ring;
