using EpiDsl;

namespace Samples;

/// <summary>
/// A backward bifurcation, in the model of Huo, Yang and Xiang (2018) with an invented strength of the media's effect. R0 is below 1, and
/// yet there are two endemic states: <c>epidsl analyze MediaCoverage.cs --scan beta=150..300 --plot backward.svg</c>.
/// </summary>
[EpiModel(Title = "Media coverage and a backward bifurcation", Horizon = 100)]
[Compartment("S", 0.5, Description = "susceptible")]
[Compartment("E", 0.7, Infected = true, Description = "exposed")]
[Compartment("I", 0.1, Infected = true, Description = "infectious")]
[Compartment("M", 1.3, Description = "messages about the disease")]
[Parameter("Lambda", 0.8, Description = "recruitment")]
[Parameter("beta", 230, Description = "transmission rate without messages")]
[Parameter("alpha", 1.6, Description = "effect of a message on transmission")]
[Parameter("rho", 0.09, Description = "rate of onset")]
[Parameter("gamma", 0.7, Description = "recovery rate")]
[Parameter("mu", 0.6, Description = "natural death rate")]
[Parameter("d", 0.02, Description = "death rate from the disease")]
[Parameter("mS", 0.99, Description = "messages sent by the susceptible")]
[Parameter("mE", 0.4, Description = "messages sent by the exposed")]
[Parameter("mI", 0.8, Description = "messages sent by the infectious")]
[Parameter("tau", 0.6, Description = "rate at which messages go out of date")]
[Flow("-> S", "Lambda")]
[Flow("S -> E", "beta*S*I*exp(-alpha*M)", Name = "infection")]
[Flow("E -> I", "rho*E")]
[Flow("I -> S", "gamma*I")]
[Flow("S ->", "mu*S")]
[Flow("E ->", "mu*E")]
[Flow("I ->", "(mu + d)*I")]
[Derivative("M", "mS*S + mE*E + mI*I - tau*M")]
public partial class MediaCoverage;
