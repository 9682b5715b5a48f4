namespace EpiDsl.Tests.Analysis;

/// <summary>
/// Rosenzweig and MacArthur's equations. S* = γ/(β − aγ), the threshold is at K = S*, and the Hopf point at K = 1/a + 2 S*.
/// </summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 0.001)]
[Compartment("I", 0.0001, Infected = true)]
[Parameter("r", 1)]
[Parameter("K", 2)]
[Parameter("beta", 1)]
[Parameter("a", 1)]
[Parameter("gamma", 0.5)]
[Derivative("S", "r*S*(1 - S/K)")]
[Flow("S -> I", "beta*S*I/(1 + a*S)")]
[Flow("I ->", "gamma*I")]
public partial class LogisticHosts;

/// <summary>Strain 2 also infects those who carry strain 1, which lets both persist.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 1)]
[Compartment("I1", 0.01, Infected = true)]
[Compartment("I2", 0, Infected = true)]
[Parameter("b1", 8)]
[Parameter("b2", 2)]
[Parameter("s", 0.5)]
[Parameter("mu", 1)]
[Flow("-> S", "mu")]
[Flow("S -> I1", "b1*S*I1")]
[Flow("S -> I2", "b2*S*I2")]
[Flow("I1 -> I2", "s*b2*I1*I2", Infection = true)]
[Flow("S ->", "mu*S")]
[Flow("I1 ->", "mu*I1")]
[Flow("I2 ->", "mu*I2")]
public partial class TwoStrains;

/// <summary>Each parameter that starts at 0 takes away the answer to some question.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 99)]
[Compartment("I", 1, Infected = true)]
[Parameter("births", 1)]
[Parameter("beta", 0.01)]
[Parameter("gamma", 0.24)]
[Parameter("mu", 0.01)]
[Parameter("imports", 0)]
[Parameter("growth", 0)]
[Input("contact", 1)]
[Flow("-> S", "births + growth*S")]
[Flow("-> I", "imports")]
[Flow("S -> I", "contact*beta*S*I")]
[Flow("I ->", "(gamma + mu)*I")]
[Flow("S ->", "mu*S")]
[Diffusion("I", 2)]
public partial class OpenSir;

[EpiModel(Horizon = 100)]
[Compartment("S", 0.9)]
[Compartment("I", 0.1, Infected = true)]
[Parameter("beta", 2)]
[Derivative("S", "0.1 - beta*S*I - 0.1*S")]
[Derivative("I", "beta*S*I - 0.5*I")]
public partial class EquationsOnly;

[EpiModel(Horizon = 10)]
[Compartment("x", 0.5)]
[Compartment("y", 0.7)]
[Derivative("x", "x*(1 - y)")]
[Derivative("y", "y*(x - 1)")]
public partial class PredatorAndPrey;

[EpiModel(Horizon = 100)]
[Compartment("S", 0.9)]
[Compartment("I", 0.1, Infected = true)]
[Flow("S -> I", "0.5*(1 + 0.2*cos(t))*S*I")]
[Flow("I -> S", "0.25*I")]
public partial class SeasonalSis;

[EpiModel(Horizon = 100)]
[Compartment("S", 0.9)]
[Compartment("I", 0.1, Infected = true)]
[Compartment("R", 0)]
[Parameter("period", 10)]
[Flow("S -> I", "0.5*S*I")]
[Flow("I -> R", "0.25*I")]
[Pulse("S -> R", "0.5*S", At = 5, Every = "period")]
public partial class PulsedSir;

/// <summary>The papers' COVID model, with onset counted as a new infection as they count it.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 1283)]
[Compartment("E", 78, Infected = true)]
[Compartment("I", 172, Infected = true)]
[Parameter("Lambda", 0.1374)]
[Parameter("alpha", 0.0012)]
[Parameter("beta", 0.0239)]
[Parameter("gamma", 0.0248)]
[Parameter("mu1", 0.0128)]
[Parameter("mu2", 0.0128)]
[Parameter("mu3", 0.0009)]
[Parameter("theta", 0.75)]
[Flow("-> S", "Lambda")]
[Flow("S -> E", "alpha*S*(theta*E + (1 - theta)*I)")]
[Flow("E -> I", "beta*E", Infection = true)]
[Flow("S ->", "mu1*S")]
[Flow("E ->", "mu2*E")]
[Flow("I ->", "(mu3 + gamma)*I")]
public partial class CovidCountingOnset;

/// <summary>Wang's model of treatment with a capacity, which gives the endemic branch a corner at I = 20.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 900)]
[Compartment("I", 10, Infected = true)]
[Parameter("beta", 0.001)]
[Flow("-> S", "100")]
[Flow("S -> I", "beta*S*I")]
[Flow("I ->", "0.2*I + min(I, 20)")]
[Flow("S ->", "0.1*S")]
public partial class LimitedTreatment;

[EpiModel, Compartment("S", 50), Compartment("I", 5, Infected = true), Parameter("beta", 0.01)]
[Flow("-> S", "10"), Flow("S -> I", "beta*S*I"), Flow("I ->", "0.2*I + 1.5*min(I, 2)"), Flow("S ->", "0.1*S")]
public partial class CappedTreatment;

/// <summary>For nu above 2, the front moves at (nu + 2)/√(2 nu).</summary>
[EpiModel]
[Compartment("u", 0.01, Infected = true)]
[Parameter("nu", 8)]
[Derivative("u", "u*(1 - u)*(1 + nu*u)")]
[Diffusion("u", 1)]
public partial class PushedFront;

/// <summary>Meeting a case speeds the exposed on to illness, which sustains the disease far below threshold.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 940), Compartment("E", 50, Infected = true), Compartment("I", 10, Infected = true)]
[Flow("-> S", "10"), Flow("S -> E", "0.0005*S*I"), Flow("E -> I", "0.002*E + 0.003*E*I"), Flow("I -> S", "0.1*I")]
[Flow("S ->", "0.01*S"), Flow("E ->", "0.04*E"), Flow("I ->", "0.01*I")]
public partial class ReinfectedTuberculosis;
