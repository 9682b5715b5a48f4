namespace EpiDsl.Tests.Ensembles;

/// <summary>Ishigami and Homma's function as final(y), whose Sobol indices are known.</summary>
[EpiModel(Horizon = 1)]
[Compartment("clock", 0)]
[Derivative("clock", "1")]
[Parameter("x1", 0)]
[Parameter("x2", 0)]
[Parameter("x3", 0)]
[Let("y", "clock*(sin(x1) + 7*sin(x2)^2 + 0.1*x3^4*sin(x1))")]
[Let("linear", "clock*(1000 + 3*x1 - 2*x2)")]
[Let("monotone", "clock*exp(5*x2)")]
internal sealed partial class Ishigami;

/// <summary>A chain whose measures have closed forms, with lets that bend, jump and swing between the solver's steps.</summary>
[EpiModel(Horizon = 10)]
[Compartment("A", "A0")]
[Compartment("B", 0)]
[Parameter("A0", 1)]
[Parameter("a", 1)]
[Parameter("b", 3)]
[Flow("A -> B", "a*A", Name = "passage")]
[Flow("B ->", "b*B")]
[Let("above", "if(A > 0.5, 1, 0)")]
[Let("corner", "min(A, 1 - A)")]
[Let("swing", "A*sin(40*t)")]
[Let("hum", "sin(1e6*t)")]
[Let("ratio", "B/(A0 - A)")]
internal sealed partial class Chain;

/// <summary>Its lockdown and its vaccination rounds move with parameters.</summary>
[EpiModel(Horizon = 60)]
[Compartment("S", 990)]
[Compartment("I", 10, Infected = true)]
[Compartment("R", 0)]
[Parameter("beta", 0.5)]
[Parameter("start", 10)]
[Parameter("period", 20)]
[Input("contacts", 1)]
[Flow("S -> I", "contacts*if(t >= start && t < start + 7, 0.2, 1)*beta*S*I/1000", Name = "infection")]
[Flow("I -> R", "0.2*I")]
[Pulse("S -> R", "0.1*S", At = 0, Every = "period")]
internal sealed partial class Campaign;

/// <summary>It blows up at t = 1/(growth·x₀), and is stiff where the rate is large.</summary>
[EpiModel(Horizon = 2)]
[Compartment("x", 1)]
[Compartment("y", 1)]
[Parameter("growth", 0.1)]
[Parameter("rate", 1)]
[Parameter("root", "sqrt(rate)")]
[Derivative("x", "growth*x^2")]
[Derivative("y", "root^2*(x - y)")]
internal sealed partial class Hazard;

[EpiModel(Horizon = "10/k")]
[Strata("place", "town", "village")]
[Compartment("X[place]", 1)]
[Parameter("k", 1)]
[Parameter("share[place]", 1)]
[Flow("X[p] ->", "k*share[p]*X[p]", Name = "loss")]
internal sealed partial class Places;

/// <summary>Where the period is about the horizon, y dips below 0 and comes back.</summary>
[EpiModel(Horizon = 100)]
[Compartment("x", 1)]
[Compartment("y", 5)]
[Parameter("period", 100)]
[Parameter("width", 10)]
[Derivative("x", "x*(cos(2*pi*t/period) + exp(-((t - 50)/width)^2))/20")]
[Derivative("y", "-sin(2*pi*t/period)")]
internal sealed partial class Seasons;
