namespace EpiDsl.Benchmarks;

// The number of groups is fixed when a model is compiled, so each size is a class of its own.
[EpiModel]
[Strata("group", 10)]
[Compartment("S[group]", 999), Compartment("E[group]", 0, Infected = true), Compartment("I[group]", 1, Infected = true)]
[Compartment("R[group]", 0)]
[Parameter("C[group, group]", 1), Parameter("beta", 0.05), Parameter("sigma", 0.2), Parameter("gamma", 0.1)]
[Let("N[a]", "S[a] + E[a] + I[a] + R[a]")]
[Flow("S[a] -> E[a]", "beta*S[a]*sum(b, C[a,b]*I[b]/N[b])"), Flow("E[a] -> I[a]", "sigma*E[a]"), Flow("I[a] -> R[a]", "gamma*I[a]")]
internal sealed partial class Mixing10;

[EpiModel]
[Strata("group", 100)]
[Compartment("S[group]", 999), Compartment("E[group]", 0, Infected = true), Compartment("I[group]", 1, Infected = true)]
[Compartment("R[group]", 0)]
[Parameter("C[group, group]", 1), Parameter("beta", 0.05), Parameter("sigma", 0.2), Parameter("gamma", 0.1)]
[Let("N[a]", "S[a] + E[a] + I[a] + R[a]")]
[Flow("S[a] -> E[a]", "beta*S[a]*sum(b, C[a,b]*I[b]/N[b])"), Flow("E[a] -> I[a]", "sigma*E[a]"), Flow("I[a] -> R[a]", "gamma*I[a]")]
internal sealed partial class Mixing100;

[EpiModel]
[Strata("place", 100)]
[Compartment("S[place]", 0.99), Compartment("E[place]", 0, Infected = true), Compartment("I[place]", 0.01, Infected = true)]
[Parameter("sigma", 1)]
[Flow("S[p] -> E[p]", "0.5*S[p]*I[p]"), Flow("E[p] -> I[p]", "sigma*E[p]")]
[Flow("I[p] ->", "0.25*I[p]"), Flow("S[p] -> S[p+1]", "0.02*S[p]")]
internal sealed partial class Chain100;

[EpiModel]
[Strata("place", 1000)]
[Compartment("S[place]", 0.99), Compartment("E[place]", 0, Infected = true), Compartment("I[place]", 0.01, Infected = true)]
[Parameter("sigma", 1)]
[Flow("S[p] -> E[p]", "0.5*S[p]*I[p]"), Flow("E[p] -> I[p]", "sigma*E[p]")]
[Flow("I[p] ->", "0.25*I[p]"), Flow("S[p] -> S[p+1]", "0.02*S[p]")]
internal sealed partial class Chain1000;
