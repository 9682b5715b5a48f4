namespace EpiDsl.Tests.Sweeps;

/// <summary>With these values it is the problem on which the textbook sweep cycles.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", "1 - I0")]
[Compartment("I", "I0", Infected = true)]
[Parameter("I0", 0.01)]
[Parameter("beta", 0.5)]
[Parameter("gamma", 0.25)]
[Parameter("A", 0.05)]
[Parameter("most", 0.9)]
[Control("u", 0, "most")]
[Flow("S -> I", "beta*(1 - u)*S*I")]
[Flow("I ->", "gamma*I")]
[Minimize("integral(I + A*u^2)")]
public partial class Distancing;

[EpiModel(Horizon = 100)]
[Compartment("S", "N*(1 - I0)")]
[Compartment("E", 0, Infected = true)]
[Compartment("I", "N*I0", Infected = true)]
[Compartment("R", 0)]
[Parameter("N", 1e6)]
[Parameter("I0", 0.01)]
[Parameter("beta", 0.5)]
[Parameter("sigma", 0.2)]
[Parameter("gamma", 0.25)]
[Parameter("waning", 0.01)]
[Parameter("A", 1)]
[Parameter("B", 1)]
[Control("v", 0, 0.1)]
[Control("w", 0, 0.5)]
[Flow("S -> E", "beta*S*I/N")]
[Flow("E -> I", "sigma*E")]
[Flow("I -> R", "(gamma + w)*I")]
[Flow("S -> R", "v*S")]
[Flow("R -> S", "waning*R")]
[Minimize("integral(I + N*(A*v^2 + B*w^2)) + 5*final(E + I)")]
public partial class VaccineAndCure;

/// <summary>The Riccati equation gives J = 3 (e⁴ − 1) / (2 (e⁴ + 3)).</summary>
[EpiModel(Horizon = 1)]
[Compartment("x", 1)]
[Control("u", -1e6, 1e6)]
[Derivative("x", "x + u")]
[Minimize("integral((3*x^2 + u^2)/2)")]
public partial class Regulator;

/// <summary>The costate is −2 (e^(2 − t) − 1) whatever the control, so every weight has a closed form.</summary>
[EpiModel(Horizon = 2)]
[Compartment("x", 5)]
[Parameter("w", 1)]
[Control("u", 0, 2)]
[Derivative("x", "x + u")]
[Maximize("integral(2*x - 3*u - w*u^2)")]
public partial class Investment;

[EpiModel(Horizon = 2)]
[Compartment("x", 5)]
[Control("u", 0, 2)]
[Derivative("x", "x + u")]
[Minimize("integral(3*u + u^2 - 2*x)")]
public partial class InvestmentAsCost;

/// <summary>Discounted logarithmic utility with a bequest, at which a tenth of the wealth is always consumed.</summary>
[EpiModel(Horizon = 10)]
[Compartment("x", 1)]
[Control("c", 0.001, 10)]
[Derivative("x", "0.05*x - c*x")]
[Maximize("integral(exp(-0.1*t)*log(c*x)) + final(10*exp(-1)*log(x))")]
public partial class Consumption;

/// <summary>u = 0 is stationary, and a maximum among constant controls.</summary>
[EpiModel(Horizon = 1)]
[Compartment("x", 0)]
[Parameter("tilt", 0)]
[Control("u", -1, 1)]
[Derivative("x", "u")]
[Minimize("integral(0.01*u^2) - final(x^2 + tilt*x)")]
public partial class Saddle;

/// <summary>The least H jumps from one well to the other at t = 1.</summary>
[EpiModel(Horizon = 2)]
[Compartment("x", 1)]
[Control("u", -2, 2)]
[Derivative("x", "u")]
[Minimize("integral((u^2 - 1)^2 + (t - 1)*u)")]
public partial class TwoWells;

/// <summary>The optimal objective is 0.</summary>
[EpiModel(Horizon = 3)]
[Compartment("x", 0)]
[Control("u", -5, 5)]
[Derivative("x", "u")]
[Minimize("integral((x - sin(t))^2 + (u - cos(t))^2)")]
public partial class Tracking;

/// <summary>Without control, x is infinite at t = 1.</summary>
[EpiModel(Horizon = 5)]
[Compartment("x", 1)]
[Control("u", 0, 10)]
[Derivative("x", "x^2 - u*x")]
[Minimize("integral(x^2 + u^2)")]
public partial class Runaway;

/// <summary>A long horizon on which sweeps crawl. J is nearly 2 ∫₀¹ x (√(1 + x⁴) − x²) dx, that of an endless one.</summary>
[EpiModel(Horizon = 1000)]
[Compartment("x", 1)]
[Control("u", -100, 100)]
[Derivative("x", "u - x^3")]
[Minimize("integral(x^2 + u^2)")]
public partial class LongHorizon;

[EpiModel(Horizon = 100)]
[Compartment("S", 0.99)]
[Compartment("I", 0.01, Infected = true)]
[Control("masks", 0, 0.9)]
[Control("distance", 0, 0.9)]
[Control("cure", 0, 0.2)]
[Flow("S -> I", "0.5*(1 - masks)*(1 - distance)*S*I")]
[Flow("I ->", "(0.25 + cure)*I")]
[Minimize("integral(I + 0.3*masks^2 + 0.5*distance^2 + 20*cure^2)")]
public partial class Multiplying;

/// <summary>As k grows, this becomes <see cref="Distancing"/>.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 0.99)]
[Compartment("I", 0.01, Infected = true)]
[Compartment("B", 0.01)]
[Parameter("k", 1e8)]
[Control("u", 0, 0.9)]
[Flow("S -> I", "0.5*(1 - u)*S*B")]
[Flow("I ->", "0.25*I")]
[Derivative("B", "k*(I - B)")]
[Minimize("integral(I + 0.05*u^2)")]
public partial class FastReservoir;

[EpiModel(Horizon = 100)]
[Compartment("S", 0.99)]
[Compartment("I", 0.01, Infected = true)]
[Parameter("step", 0)]
[Control("u", 0, 0.9)]
[Flow("S -> I", "0.5*(1 - u)*S*I")]
[Flow("I ->", "0.25*I")]
[Minimize("integral(I + if(I > 0.05, step + 50*(I - 0.05)^2, 0) + 0.5*u^2)")]
public partial class Overflow;

/// <summary>Vaccination with a concave cost, whose optimum is all or nothing: that of the chord, which <c>bend = 0</c> gives.</summary>
[EpiModel(Horizon = 100)]
[Compartment("S", 0.99)]
[Compartment("I", 0.01, Infected = true)]
[Parameter("bend", 1)]
[Control("u", 0, 0.04)]
[Flow("S -> I", "0.5*S*I")]
[Flow("I ->", "0.25*I")]
[Flow("S ->", "u*S")]
[Minimize("integral(I + bend*0.06*log(1 + 100*u)/log(5) + (1 - bend)*1.5*u)")]
public partial class BulkDiscount;
