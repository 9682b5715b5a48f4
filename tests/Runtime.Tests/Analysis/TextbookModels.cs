namespace EpiDsl.Tests.Analysis;

// In each, the let "formula" is R0 in closed form.

/// <summary>Treatment that can fail, so that V is not triangular.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 900), Compartment("E", 50, Infected = true), Compartment("I", 10, Infected = true), Compartment("T", 40)]
[Parameter("b", 10), Parameter("d", 0.01), Parameter("b1", 0.5), Parameter("b2", 0.2), Parameter("nu", 0.05), Parameter("r1", 0.03)]
[Parameter("r2", 0.1), Parameter("p", 0.3)]
[Let("N", "S + E + I + T")]
[Flow("-> S", "b"), Flow("S -> E", "b1*S*I/N"), Flow("T -> E", "b2*T*I/N"), Flow("E -> I", "nu*E"), Flow("E -> T", "r1*E")]
[Flow("I -> E", "p*r2*I"), Flow("I -> T", "(1 - p)*r2*I"), Flow("S ->", "d*S"), Flow("E ->", "d*E"), Flow("I ->", "d*I")]
[Flow("T ->", "d*T")]
[Let("formula", "b1*nu/((d + nu + r1)*(d + r2) - nu*p*r2)")]
public partial class TreatedTuberculosis;

/// <summary>Two groups with vaccination and waning.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S1", 100), Compartment("S2", 900), Compartment("I1", 1, Infected = true), Compartment("I2", 0, Infected = true)]
[Compartment("R1", 0), Compartment("R2", 0)]
[Parameter("L1", 1), Parameter("L2", 9), Parameter("d", 0.01), Parameter("p", 0.3), Parameter("th", 0.02), Parameter("s", 0.03)]
[Parameter("g", 0.2), Parameter("b11", 0.01), Parameter("b12", 0.0005), Parameter("b21", 0.001), Parameter("b22", 0.0003)]
[Flow("-> S1", "(1 - p)*L1"), Flow("-> R1", "p*L1"), Flow("-> S2", "(1 - p)*L2"), Flow("-> R2", "p*L2"), Flow("S1 -> R1", "th*S1")]
[Flow("S2 -> R2", "th*S2"), Flow("R1 -> S1", "s*R1"), Flow("R2 -> S2", "s*R2"), Flow("S1 -> I1", "S1*(b11*I1 + b12*I2)")]
[Flow("S2 -> I2", "S2*(b21*I1 + b22*I2)"), Flow("I1 -> R1", "g*I1"), Flow("I2 -> R2", "g*I2"), Flow("S1 ->", "d*S1"), Flow("S2 ->", "d*S2")]
[Flow("I1 ->", "d*I1"), Flow("I2 ->", "d*I2"), Flow("R1 ->", "d*R1"), Flow("R2 ->", "d*R2")]
[Let("formula", "(d*(1 - p) + s)/(d*(d + th + s))/(g + d)*((b11*L1 + b22*L2)/2 + sqrt((b11*L1 - b22*L2)^2/4 + b12*b21*L1*L2))")]
public partial class TwoGroups;

/// <summary>Three infectious stages, and a last one that infects nobody.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 1000), Compartment("I1", 1, Infected = true), Compartment("I2", 0, Infected = true)]
[Compartment("I3", 0, Infected = true), Compartment("A", 0, Infected = true)]
[Parameter("b", 20), Parameter("d", 0.02), Parameter("b1", 0.8), Parameter("b2", 0.05), Parameter("b3", 0.3), Parameter("n1", 4)]
[Parameter("n2", 0.125), Parameter("n3", 0.5), Parameter("da", 1)]
[Let("N", "S + I1 + I2 + I3 + A")]
[Flow("-> S", "b"), Flow("S -> I1", "S*(b1*I1 + b2*I2 + b3*I3)/N"), Flow("I1 -> I2", "n1*I1"), Flow("I2 -> I3", "n2*I2")]
[Flow("I3 -> A", "n3*I3"), Flow("A ->", "da*A"), Flow("S ->", "d*S"), Flow("I1 ->", "d*I1"), Flow("I2 ->", "d*I2"), Flow("I3 ->", "d*I3")]
[Let("formula", "b1/(n1 + d) + b2*n1/((n1 + d)*(n2 + d)) + b3*n1*n2/((n1 + d)*(n2 + d)*(n3 + d))")]
public partial class StagedProgression;

/// <summary>Two strains, of which the first takes over hosts of the second.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 1), Compartment("I1", 0.01, Infected = true), Compartment("I2", 0.01, Infected = true)]
[Parameter("b", 0.1), Parameter("b1", 1.2), Parameter("b2", 0.9), Parameter("g1", 0.5), Parameter("g2", 0.2), Parameter("nu", 2)]
[Flow("-> S", "b"), Flow("S -> I1", "b1*S*I1"), Flow("S -> I2", "b2*S*I2"), Flow("I1 -> S", "g1*I1"), Flow("I2 -> S", "g2*I2")]
[Flow("I2 -> I1", "nu*I1*I2"), Flow("S ->", "b*S"), Flow("I1 ->", "b*I1"), Flow("I2 ->", "b*I2")]
[Let("formula", "max(b1/(b + g1), b2/(b + g2))")]
public partial class Superinfection;

/// <summary>R0 is a square root.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 1), Compartment("I", 0.01, Infected = true), Compartment("M", 1), Compartment("V", 0, Infected = true)]
[Parameter("b", 0.02), Parameter("c", 0.3), Parameter("bs", 0.5), Parameter("bm", 0.4), Parameter("g", 0.1)]
[Flow("-> S", "b"), Flow("-> M", "c"), Flow("S -> I", "bs*S*V"), Flow("M -> V", "bm*M*I"), Flow("I -> S", "g*I"), Flow("S ->", "b*S")]
[Flow("I ->", "b*I"), Flow("M ->", "c*M"), Flow("V ->", "c*V")]
[Let("formula", "sqrt(bs*bm/(c*(b + g)))")]
public partial class VectorAndHost;

/// <summary>A vaccine that leaks and wanes, which makes the bifurcation backward.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 990), Compartment("V", 0), Compartment("I", 10, Infected = true)]
[Parameter("beta", 3.3), Parameter("mu", 0.01), Parameter("c", 1), Parameter("phi", 0.3), Parameter("th", 0.01), Parameter("sg", 0.2)]
[Let("N", "S + V + I")]
[Flow("-> S", "mu*N"), Flow("S -> I", "beta*S*I/N"), Flow("V -> I", "sg*beta*V*I/N"), Flow("I -> S", "c*I"), Flow("S -> V", "phi*S")]
[Flow("V -> S", "th*V"), Flow("S ->", "mu*S"), Flow("V ->", "mu*V"), Flow("I ->", "mu*I")]
[Let("formula", "beta*(mu + th + sg*phi)/((mu + c)*(mu + th + phi))")]
public partial class LeakyVaccine;

/// <summary>Some children are born infected.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 0.9), Compartment("E", 0, Infected = true), Compartment("I", 0.1, Infected = true), Compartment("R", 0)]
[Parameter("b", 0.02), Parameter("p", 0.3), Parameter("q", 0.6), Parameter("lam", 0.6), Parameter("eps", 0.2), Parameter("g", 0.25)]
[Flow("-> S", "b - p*b*E - q*b*I"), Flow("-> E", "p*b*E + q*b*I"), Flow("S -> E", "lam*S*I"), Flow("E -> I", "eps*E")]
[Flow("I -> R", "g*I"), Flow("S ->", "b*S"), Flow("E ->", "b*E"), Flow("I ->", "b*I"), Flow("R ->", "b*R")]
[Let("formula", "p*b/(b + eps) + (lam + q*b)*eps/((b + eps)*(b + g))")]
public partial class VerticalTransmission;

/// <summary>Births from the living keep the total, so only the start says how large the population is.</summary>
[EpiModel, Compartment("S", 0.9), Compartment("I", 0.1, Infected = true), Compartment("R", 0)]
[Parameter("b", 0.5), Parameter("g", 0.1), Parameter("m", 0.02), Parameter("q", 0.3)]
[Flow("-> S", "m*(S + R + (1 - q)*I)"), Flow("-> I", "m*q*I"), Flow("S -> I", "b*S*I"), Flow("I -> R", "g*I")]
[Flow("S ->", "m*S"), Flow("I ->", "m*I"), Flow("R ->", "m*R")]
[Let("formula", "(b + m*q)/(g + m)")]
public partial class VerticalInClosedPopulation;

/// <summary>Within a host: the virions of the start are no cells.</summary>
[EpiModel, Compartment("T", 4e8), Compartment("I", 0, Infected = true), Compartment("V", 1e8, Infected = true)]
[Parameter("k", 2.7e-5), Parameter("d", 4), Parameter("p", 0.012), Parameter("c", 3)]
[Flow("T -> I", "k*T*V"), Derivative("I", "-d*I"), Derivative("V", "p*I - c*V")]
[Let("formula", "4e8*k*p/(d*c)")]
public partial class TargetCells;

/// <summary>Infection by contact and by water, with shedding counted as a new infection.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 10000), Compartment("I", 1, Infected = true), Compartment("R", 0), Compartment("B", 0, Infected = true)]
[Parameter("H", 10000), Parameter("n", 0.0001), Parameter("a", 1), Parameter("K", 1000000), Parameter("r", 0.2), Parameter("m", 0.33)]
[Parameter("e", 10), Parameter("bh", 0.00001)]
[Flow("-> S", "n*H"), Flow("S -> I", "a*B/(K + B)*S + bh*S*I"), Flow("I -> R", "r*I"), Flow("-> B", "e*I"), Flow("B ->", "m*B")]
[Flow("S ->", "n*S"), Flow("I ->", "n*I"), Flow("R ->", "n*R")]
[Let("formula", "bh*H/(2*(r + n)) + sqrt((bh*H/(2*(r + n)))^2 + a*e*H/(K*(r + n)*m))")]
public partial class Reservoir;

/// <summary>Logistic hosts, which cycle when they are dense.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 2), Compartment("E", 0, Infected = true), Compartment("I", 0.01, Infected = true)]
[Parameter("a", 1), Parameter("b", 0.5), Parameter("K", 3), Parameter("beta", 79.69), Parameter("sg", 13), Parameter("al", 73)]
[Let("N", "S + E + I"), Let("g", "(a - b)/K")]
[Flow("-> S", "a*S"), Flow("S ->", "(b + g*N)*S"), Flow("S -> E", "beta*S*I"), Flow("E -> I", "sg*E"), Flow("E ->", "(b + g*N)*E")]
[Flow("I ->", "(al + b + g*N)*I")]
[Let("formula", "beta*K*sg/((sg + a)*(al + a))")]
public partial class FoxRabies;

/// <summary>Incidence and treatment both saturate.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 100), Compartment("I", 5, Infected = true), Compartment("R", 0)]
[Parameter("A", 16), Parameter("d", 0.1), Parameter("lam", 0.01), Parameter("k", 0.01), Parameter("g", 0.12), Parameter("eps", 0.2)]
[Parameter("r", 2), Parameter("al", 2)]
[Flow("-> S", "A"), Flow("S -> I", "lam*S*I/(1 + k*I)"), Flow("I -> R", "g*I + r*I/(1 + al*I)"), Flow("I ->", "eps*I"), Flow("S ->", "d*S")]
[Flow("I ->", "d*I"), Flow("R ->", "d*R")]
[Let("formula", "lam*A/(d*(d + g + eps + r))")]
public partial class SaturatedTreatment;

/// <summary>Two strains, each of which partly protects against the other.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 0.99), Compartment("I1", 0.005, Infected = true), Compartment("I2", 0.005, Infected = true), Compartment("R1", 0)]
[Compartment("R2", 0), Compartment("Y1", 0, Infected = true), Compartment("Y2", 0, Infected = true), Compartment("R", 0)]
[Parameter("b1", 400), Parameter("b2", 300), Parameter("g", 100), Parameter("mu", 0.02), Parameter("sg", 0.7)]
[Flow("-> S", "mu"), Flow("S -> I1", "b1*S*(I1 + Y1)"), Flow("S -> I2", "b2*S*(I2 + Y2)"), Flow("I1 -> R1", "g*I1")]
[Flow("I2 -> R2", "g*I2"), Flow("R2 -> Y1", "sg*b1*R2*(I1 + Y1)"), Flow("R1 -> Y2", "sg*b2*R1*(I2 + Y2)"), Flow("Y1 -> R", "g*Y1")]
[Flow("Y2 -> R", "g*Y2"), Flow("S ->", "mu*S"), Flow("I1 ->", "mu*I1"), Flow("I2 ->", "mu*I2"), Flow("R1 ->", "mu*R1")]
[Flow("R2 ->", "mu*R2"), Flow("Y1 ->", "mu*Y1"), Flow("Y2 ->", "mu*Y2"), Flow("R ->", "mu*R")]
[Let("formula", "max(b1, b2)/(g + mu)")]
public partial class CrossImmunity;

/// <summary>The susceptible and the infected travel at different rates.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S1", 600), Compartment("S2", 390), Compartment("I1", 10, Infected = true), Compartment("I2", 0, Infected = true)]
[Parameter("b1", 0.5), Parameter("b2", 0.1), Parameter("g", 0.25), Parameter("ds", 0.05), Parameter("di", 0.02)]
[Flow("S1 -> I1", "b1*S1*I1/(S1 + I1)"), Flow("S2 -> I2", "b2*S2*I2/(S2 + I2)"), Flow("I1 -> S1", "g*I1"), Flow("I2 -> S2", "g*I2")]
[Flow("S1 -> S2", "ds*S1"), Flow("S2 -> S1", "ds*S2"), Flow("I1 -> I2", "di*I1"), Flow("I2 -> I1", "di*I2")]
[Let("formula", "((b1 + b2)*(g + di)/2 + sqrt(((b1 - b2)*(g + di)/2)^2 + b1*b2*di^2))/(g*(g + 2*di))")]
public partial class TwoPatches;

/// <summary>Cells, virus, and an immune response that can be absent.</summary>
[EpiModel(Horizon = 100)]
[Compartment("T", 1000000), Compartment("I", 0, Infected = true), Compartment("V", 0.001, Infected = true), Compartment("Z", 1)]
[Parameter("lam", 10000), Parameter("d", 0.01), Parameter("k", 0.000000024), Parameter("dl", 1), Parameter("p", 3000), Parameter("c", 23)]
[Parameter("q", 0.01), Parameter("a", 0.0001), Parameter("b", 0.1)]
[Flow("-> T", "lam"), Flow("T ->", "d*T"), Flow("T -> I", "k*T*V"), Flow("I ->", "dl*I + q*I*Z"), Flow("-> V", "p*I", Infection = false)]
[Flow("V ->", "c*V"), Flow("-> Z", "a*I*Z"), Flow("Z ->", "b*Z")]
[Let("formula", "k*lam/d*p/(dl*c)")]
public partial class VirusAndImmunity;
