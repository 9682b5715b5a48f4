namespace EpiDsl.Tests.Direct;

/// <summary>Lotka-Volterra fishing, from the mintOC library: off, on, and then a singular arc.</summary>
[EpiModel(Horizon = 12)]
[Compartment("x", 0.5), Compartment("y", 0.7), Control("u", 0, 1)]
[Derivative("x", "x*(1 - y - 0.4*u)"), Derivative("y", "y*(x - 1 - 0.2*u)")]
[Minimize("integral((x - 1)^2 + (y - 1)^2)")]
internal sealed partial class Fishing;

/// <summary>Ledzewicz and Schättler's anti-angiogenic therapy.</summary>
[EpiModel, FreeHorizon(0.1, 5)]
[Compartment("p", 8628.8212), Compartment("q", "8628.8212/2"), Control("u", 0, 75)]
[Derivative("p", "-0.084*p*ln(p/q)"), Derivative("q", "q*(5.83 - 0.00873*p^(2/3) - 0.15*u)")]
[Constraint("integral(u) <= 15"), Minimize("final(p)")]
internal sealed partial class Tumour;

/// <summary>A second-order state constraint, equalities at the end and an unbounded control. For l ≤ 1/6 the optimum is 4/(9l).</summary>
[EpiModel(Horizon = 1)]
[Compartment("x", 0), Compartment("v", 1), Parameter("l", "1/9"), Control("a", double.NegativeInfinity, double.PositiveInfinity)]
[Derivative("x", "v"), Derivative("v", "a")]
[Constraint("x <= l"), Constraint("final(x) == 0"), Constraint("final(v) == -1"), Minimize("integral(a^2/2)")]
internal sealed partial class BrysonDenham;

/// <summary>Goddard's rocket as the COPS collection scales it: full thrust, a singular arc, and coasting to a height of 1.01283.</summary>
[EpiModel, FreeHorizon(0.01, 1)]
[Compartment("h", 1), Compartment("v", 0), Compartment("m", 1), Control("thrust", 0, 3.5)]
[Derivative("h", "v"), Derivative("v", "(thrust - 310*v^2*exp(-500*(h - 1)))/m - 1/h^2"), Derivative("m", "-2*thrust")]
[Constraint("final(m) >= 0.6"), Maximize("final(h)")]
internal sealed partial class Goddard;

/// <summary>From rest to rest in the least time, 2 sqrt(distance), with one switch half way.</summary>
[EpiModel, FreeHorizon(0.1, 20)]
[Compartment("x", 0), Compartment("v", 0), Parameter("distance", 2), Control("a", -1, 1)]
[Derivative("x", "v"), Derivative("v", "a")]
[Constraint("final(x) == distance"), Constraint("final(v) == 0"), Minimize("final(t)")]
internal sealed partial class FastestTrip;

/// <summary>The control 0 is stationary, and is the worst there is.</summary>
[EpiModel(Horizon = 1)]
[Compartment("x", 0), Control("u", -1, 1), Derivative("x", "u"), Minimize("integral(-u^2) - final(x^2)")]
internal sealed partial class Hilltop;

/// <summary>The switching function is cos t, so the control switches at each odd multiple of π/2.</summary>
[EpiModel(Horizon = "10*pi")]
[Compartment("x", 0), Control("u", -1, 1), Derivative("x", "u*cos(t)"), Maximize("final(x)")]
internal sealed partial class ManySwitches;

/// <summary>A strong control drives x below 0, where the logarithm has no value. The optimum is u = 1/2 throughout.</summary>
[EpiModel(Horizon = 1)]
[Compartment("x", 1), Control("u", 0, 100), Derivative("x", "-u"), Maximize("integral(ln(u)) + final(ln(x))")]
internal sealed partial class Cake;
