namespace EpiDsl.Tests.Direct;

/// <summary>An SIR epidemic with every kind of cost and limit, most of which a test leaves out of play.</summary>
[EpiModel(Horizon = 100)]
[Parameter("N", 1), Parameter("seed", 0.01), Parameter("beta", 0.5), Parameter("gamma", 0.25), Parameter("most", 0.9)]
[Parameter("linear", 0), Parameter("quadratic", 0.05), Parameter("budget", 1000), Parameter("ceiling", 2)]
[Compartment("S", "N*(1 - seed)"), Compartment("I", "N*seed", Infected = true), Control("u", 0, "most")]
[Flow("S -> I", "beta*(1 - u)*S*I/N"), Flow("I ->", "gamma*I")]
[Constraint("integral(u) <= budget"), Constraint("I <= ceiling*N"), Minimize("integral(I + N*(linear*u + quadratic*u^2))")]
internal sealed partial class Distancing;

/// <summary>Vaccination under a supply each day and in all, after Biswas, Paiva and de Pinho (2014).</summary>
[EpiModel(Horizon = 150)]
[Parameter("N", 1e6), Parameter("seed", 1e-4), Parameter("beta", 0.5), Parameter("sigma", 0.2), Parameter("gamma", 0.15)]
[Parameter("most", 0.05), Parameter("linear", 0.1), Parameter("quadratic", 0), Parameter("daily", 0.005), Parameter("stock", 0.3)]
[Compartment("S", "N*(1 - seed)"), Compartment("E", 0, Infected = true), Compartment("I", "N*seed", Infected = true), Compartment("R", 0)]
[Control("u", 0, "most")]
[Flow("S -> E", "beta*S*I/N"), Flow("E -> I", "sigma*E"), Flow("I -> R", "gamma*I"), Flow("S -> R", "u*S")]
[Constraint("u*S <= daily*N"), Constraint("integral(u*S) <= stock*N"), Minimize("integral(I + N*(linear*u + quadratic*u^2))")]
internal sealed partial class Vaccination;

/// <summary>A ceiling two compartments away from the control, in a population of millions.</summary>
[EpiModel(Horizon = 365)]
[Parameter("N", 6e7), Parameter("beds", 30000), Parameter("linear", 0), Parameter("quadratic", 1), Control("u", 0, 0.8)]
[Compartment("S", "N - 100"), Compartment("E", 0, Infected = true), Compartment("I", 100, Infected = true), Compartment("H", 0)]
[Flow("S -> E", "0.5*(1 - u)*S*I/N"), Flow("E -> I", "E/4"), Flow("I -> H", "0.01*I/5"), Flow("I ->", "0.99*I/5"), Flow("H ->", "H/10")]
[Constraint("H <= beds"), Minimize("integral(linear*u + quadratic*u^2)")]
internal sealed partial class Hospital;

/// <summary>The quickest end to an epidemic by isolation, after Bolzoni and others (2017): it pays to wait before acting.</summary>
[EpiModel, FreeHorizon(0.1, 20)]
[Parameter("beta", 0.01), Compartment("S", 2000), Compartment("I", 1, Infected = true), Control("u", 0, 1)]
[Flow("S -> I", "beta*S*I"), Flow("I ->", "(5 + u)*I")]
[Constraint("final(I) <= 0.5"), Minimize("final(t)")]
internal sealed partial class Eradication;

/// <summary>Age groups that share a stock of vaccine, each with a ceiling of its own.</summary>
[EpiModel(Horizon = 120), Strata("age", "child", "adult", "elder")]
[Parameter("N[age]", new[] { 2e5, 6e5, 2e5 }), Parameter("harm[age]", new[] { 0.1, 1, 10.0 }), Parameter("stock", 2e5), Parameter(
    "ceiling", 0.08)]
[Parameter("C[age, age]", new[] { 0.4, 0.2, 0.02, 0.07, 0.3, 0.04, 0.02, 0.12, 0.1 })]
[Compartment("S[age]", "N[age] - 10"), Compartment("I[age]", 10, Infected = true), Control("u[age]", 0, 0.03)]
[Flow("S[a] -> I[a]", "S[a]*sum(b, C[a,b]*I[b]/N[b])"), Flow("I[a] ->", "0.2*I[a]"), Flow("S[a] ->", "u[a]*S[a]")]
[Constraint("integral(sum(a, u[a]*S[a])) <= stock"), Constraint("I[a] <= ceiling*N[a]"), Minimize("integral(sum(a, harm[a]*I[a]))")]
internal sealed partial class AgeBudget;

/// <summary>School terms, an input, and pulses, of which one falls on the end.</summary>
[EpiModel(Horizon = 90)]
[Compartment("S", 0.99), Compartment("I", 0.01, Infected = true), Compartment("R", 0), Input("imports", 0), Control("u", 0, 0.6)]
[Parameter("ceiling", 0.06), Parameter("linear", 0.1), Parameter("quadratic", 0.1)]
[Flow("S -> I", "if(t >= 20.3 && t < 31.7, 0.3, 0.6)*(1 - u)*S*I + imports*S"), Flow("I -> R", "0.25*I")]
[Pulse("S -> R", "0.2*S^2", Every = 30), Pulse("S -> I", "0.01*S", At = 30)]
[Constraint("I <= ceiling"), Minimize("integral(I + linear*u + quadratic*u^2) + final(S)")]
internal sealed partial class Eventful;

/// <summary>A free end among many pulses. Waiting costs 1 a day, and each of 9 deliveries until t = 4.5 is worth more than that.</summary>
[EpiModel, FreeHorizon(0.2, 12)]
[Compartment("x", 0), Control("u", 0, 1), Derivative("x", "u"), Pulse("-> x", 0.001, Every = 0.5)]
[Constraint("final(x) >= 4.7"), Minimize("final(t)")]
internal sealed partial class Deliveries;

/// <summary>Two linear controls that share one staff, and treatment that saturates with a corner.</summary>
[EpiModel(Horizon = 80)]
[Compartment("S", 0.99), Compartment("I", 0.01, Infected = true), Control("vaccinate", 0, 1), Control("treat", 0, 1), Parameter("cap", 1)]
[Flow("S -> I", "0.5*S*I"), Flow("I ->", "0.15*I + 0.1*treat*min(I, cap)"), Flow("S ->", "0.02*vaccinate*S")]
[Constraint("vaccinate + treat <= 1"), Minimize("integral(I + 0.002*vaccinate + 0.004*treat)")]
internal sealed partial class SharedStaff;

/// <summary>A lower limit at the end, and an objective that is maximised.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 0.99), Compartment("I", 0.01, Infected = true), Parameter("spared", 0.6), Control("u", 0, 0.9)]
[Flow("S -> I", "0.5*(1 - u)*S*I"), Flow("I ->", "0.25*I")]
[Constraint("final(S) >= spared"), Maximize("integral(1 - u^2)")]
internal sealed partial class Protection;

/// <summary>Cases above a capacity cost more. The optimum rides along that corner.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 0.99), Compartment("I", 0.01, Infected = true), Control("u", 0, 0.9)]
[Flow("S -> I", "0.5*(1 - u)*S*I"), Flow("I ->", "0.25*I")]
[Minimize("integral(I + 3*max(I - 0.08, 0) + 0.5*u^2)")]
internal sealed partial class Overflow;

[EpiModel(Horizon = 100)]
[Compartment("S", 0.99), Compartment("I", 0.01, Infected = true), Control("u", 0, 0.9), Control("over", 0, 1)]
[Flow("S -> I", "0.5*(1 - u)*S*I"), Flow("I ->", "0.25*I")]
[Constraint("over >= I - 0.08"), Minimize("integral(I + 3*over + 0.5*u^2)")]
internal sealed partial class OverflowByConstraint;
