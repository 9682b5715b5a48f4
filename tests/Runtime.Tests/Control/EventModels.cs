namespace EpiDsl.Tests.Sweeps;

/// <summary>Pulses at the start, inside and at the end, two of them at once. <c>nudge</c> adds to S at <c>when</c>.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 0.99)]
[Compartment("I", 0.01, Infected = true)]
[Compartment("B", 0.01)]
[Parameter("k", 1)]
[Parameter("when", 50)]
[Parameter("nudge", 0)]
[Control("u", 0, 0.9)]
[Flow("S -> I", "0.5*(1 - u)*S*B")]
[Flow("I ->", "0.25*I")]
[Derivative("B", "k*(I - B)")]
[Pulse("S ->", "0.1*S", At = 0, Every = 20)]
[Pulse("-> I", "0.05*S^2", At = 40)]
[Pulse("-> S", "nudge", At = "when")]
[Minimize("integral(I + 0.2*u^2) + final(S)")]
public partial class Campaigns;

/// <summary>The costate is 1, so that u is the price while the market is open.</summary>
[EpiModel(Horizon = 10)]
[Compartment("x", 0)]
[Input("price", 1)]
[Control("u", 0, 100)]
[Derivative("x", "if(t > 2.3 && t < 8.1, price, 0)*u")]
[Maximize("final(x) - integral(u^2/2)")]
public partial class Market;

/// <summary>The bump is far narrower than a step of a coarse mesh. J = −(1/2) ∫ bump² dt.</summary>
[EpiModel(Horizon = 100)]
[Compartment("x", 0)]
[Control("u", 0, 2)]
[Derivative("x", "exp(-((t - 61.7)/0.2)^2)*u")]
[Minimize("integral(u^2/2) - final(x)")]
public partial class BriefChance;

[EpiModel(Horizon = 80)]
[Strata("age", "child", "adult")]
[Compartment("S[age]", new double[] { 290, 700 })]
[Compartment("I[age]", new double[] { 10, 0 }, Infected = true)]
[Parameter("C[age, age]", new double[] { 6, 1, 2, 3 })]
[Parameter("harm[age]", new double[] { 1, 4 })]
[Control("v[age]", 0, new double[] { 0.02, 0.05 })]
[Control("d[age]", 0, 0.6)]
[Flow("S[a] -> I[a]", "2e-4*(1 - d[a])*S[a]*sum(b, C[a,b]*(1 - d[b])*I[b])")]
[Flow("I[a] ->", "0.2*I[a]")]
[Flow("S[a] ->", "v[a]*S[a]")]
[Minimize("integral(sum(a, harm[a]*I[a] + 5e4*v[a]^2 + 400*d[a]^2))")]
public partial class TwoGroups;

[EpiModel(Horizon = 80)]
[Compartment("Sc", 290)]
[Compartment("Sa", 700)]
[Compartment("Ic", 10, Infected = true)]
[Compartment("Ia", 0, Infected = true)]
[Control("vc", 0, 0.02)]
[Control("va", 0, 0.05)]
[Control("dc", 0, 0.6)]
[Control("da", 0, 0.6)]
[Flow("Sc -> Ic", "2e-4*(1 - dc)*Sc*(6*(1 - dc)*Ic + (1 - da)*Ia)")]
[Flow("Sa -> Ia", "2e-4*(1 - da)*Sa*(2*(1 - dc)*Ic + 3*(1 - da)*Ia)")]
[Flow("Ic ->", "0.2*Ic")]
[Flow("Ia ->", "0.2*Ia")]
[Flow("Sc ->", "vc*Sc")]
[Flow("Sa ->", "va*Sa")]
[Minimize("integral(Ic + 4*Ia + 5e4*(vc^2 + va^2) + 400*(dc^2 + da^2))")]
public partial class TwoGroupsWrittenOut;

/// <summary>Control g prevents gain[g]·u of 10 infections at the cost price[g]·u²; its optimum is gain/(2 price).</summary>
[EpiModel(Horizon = 1)]
[Strata("g", "a", "b", "c")]
[Compartment("I", 1, Infected = true)]
[Parameter("gain[g]", new double[] { 2, 2, 0 })]
[Parameter("price[g]", new double[] { 1, 2, 1 })]
[Control("u[g]", 0, 10)]
[Flow("-> I", "10 - sum(g, gain[g]*u[g])", Infection = true)]
[Minimize("final(I) + integral(sum(g, price[g]*u[g]^2))")]
public partial class Prevention;

[EpiModel(Horizon = 1)]
[Strata("g", 9)]
[Compartment("I", 1, Infected = true)]
[Control("u[g]", 0, 1)]
[Derivative("I", "-sum(g, u[g])*I")]
[Minimize("integral(I + sum(g, u[g]^2))")]
public partial class NineCures;
