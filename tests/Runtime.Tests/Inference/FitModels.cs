namespace EpiDsl.Tests.Inference;

/// <summary>A constant rate of arrivals, and a level that never changes: their fits have closed forms.</summary>
[EpiModel]
[Compartment("C", 0)]
[Compartment("X", 5)]
[Parameter("rate", 1)]
[Parameter("idle", 1)]
[Let("inverse", "1/C")]
[Let("unobserved", "idle*X")]
[Flow("-> C", "rate", Name = "arrivals")]
public partial class Arrivals;

/// <summary>Only the product of contacts and chance matters.</summary>
[EpiModel]
[Compartment("S", 762)]
[Compartment("I", 1, Infected = true)]
[Parameter("contacts", 10)]
[Parameter("chance", 0.1)]
[Parameter("gamma", 0.5)]
[Flow("S -> I", "contacts*chance*S*I/763")]
[Flow("I ->", "gamma*I")]
public partial class Product;

/// <summary>Everything that a gradient has to cross: a pulse, a lockdown, an input, a control, and values that follow others.</summary>
[EpiModel]
[Compartment("S", "N - I0")]
[Compartment("I", "I0", Infected = true)]
[Compartment("R", 0)]
[Parameter("N", 10000)]
[Parameter("I0", 5)]
[Parameter("R0", 2.5)]
[Parameter("period", 4)]
[Parameter("gamma", "1/period")]
[Parameter("coverage", 0.3)]
[Parameter("day", 10.4)]
[Parameter("lockdown", 20.3)]
[Parameter("rho", 0.4)]
[Input("season", 1)]
[Control("u", 0, 1, Baseline = 0.3)]
[Let("reported", "rho*I")]
[Flow("S -> I", "season*if(t < lockdown, 1, 1 - u)*R0*gamma*S*I/N", Name = "infection")]
[Flow("I -> R", "gamma*I")]
[Pulse("S -> R", "coverage*S*S/N", At = "day")]
public partial class Eventful;

[EpiModel]
[Compartment("S", 990)]
[Compartment("I", 10, Infected = true)]
[Parameter("beta", 0.6)]
[Parameter("alarm", 100)]
[Flow("S -> I", "if(I > alarm, 0.7, 1)*beta*S*I/1000")]
[Flow("I ->", "0.2*I")]
public partial class Alarmed;

/// <summary>The pathogen in the water turns over a million times faster than the epidemic.</summary>
[EpiModel]
[Compartment("S", 990)]
[Compartment("I", 10, Infected = true)]
[Compartment("W", 0, Infected = true)]
[Parameter("beta", 0.6)]
[Parameter("gamma", 0.2)]
[Flow("S -> I", "beta*S*W/1000", Name = "infection")]
[Flow("I ->", "gamma*I")]
[Flow("-> W", "1e6*I")]
[Flow("W ->", "1e6*W")]
public partial class FastWater;

[EpiModel]
[Strata("age", "child", "adult")]
[Compartment("S[age]", 1000)]
[Compartment("I[age]", 2, Infected = true)]
[Parameter("q[age]", new[] { 0.2, 0.1 })]
[Parameter("C[age, age]", new double[] { 3, 1, 1, 2 })]
[Flow("S[a] -> I[a]", "q[a]*S[a]*sum(b, C[a,b]*I[b])/1000", Name = "infection")]
[Flow("I[a] ->", "0.25*I[a]")]
public partial class TwoAges;

/// <summary>Swapping the two rates leaves C as it is.</summary>
[EpiModel]
[Compartment("A", 100)]
[Compartment("B", 0)]
[Compartment("C", 0)]
[Parameter("first", 1)]
[Parameter("second", 0.2)]
[Flow("A -> B", "first*A")]
[Flow("B -> C", "second*B")]
public partial class Chain;

[EpiModel]
[Compartment("x", 1)]
[Parameter("k", 0.05)]
[Derivative("x", "k*x^2")]
public partial class Explosive;
