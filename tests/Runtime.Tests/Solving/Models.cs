namespace EpiDsl.Tests.Solving;

[EpiModel]
[Compartment("x", 1)]
[Parameter("k", 3)]
[Flow("x ->", "k*x")]
internal sealed partial class Decay;

[EpiModel]
[Compartment("x", 1)]
[Derivative("x", "x^2")]
internal sealed partial class BlowUp;

[EpiModel(Horizon = 20)]
[Compartment("S", 10)]
[Derivative("S", "-1")]
internal sealed partial class Drain;

[EpiModel(Horizon = 10)]
[Compartment("x", 24.5)]
[Derivative("x", "2*(t - 5)")]
internal sealed partial class Parabola;

[EpiModel(Horizon = 20)]
[Compartment("S", 10)]
[Compartment("R", 0)]
[Let("size", "log(S)")]
[Derivative("S", "-1")]
[Flow("-> R", "size^2", Name = "growth")]
internal sealed partial class LogOfEmpty;

[EpiModel(Horizon = 1)]
[Compartment("A", 0)]
[Compartment("B", 0)]
[Compartment("C", 0)]
[Flow("-> C", "A/B", Name = "ratio")]
internal sealed partial class ZeroOverZero;

[EpiModel]
[Compartment("a", 1)]
[Compartment("b", 0)]
[Compartment("c", 0)]
[Derivative("a", "-0.04*a + 1e4*b*c")]
[Derivative("b", "0.04*a - 1e4*b*c - 3e7*b^2")]
[Derivative("c", "3e7*b^2")]
internal sealed partial class Robertson;

[EpiModel(Horizon = 100)]
[Compartment("x", 1)]
[Flow("x ->", "if(t >= 10.1 && t < 10.4, 5, 0)*x")]
internal sealed partial class Window;

[EpiModel]
[Compartment("x", 0)]
[Parameter("level", 0)]
[Flow("-> x", "if(sin(2*pi*t) > level, 1, 0)")]
internal sealed partial class Terms;

[EpiModel(Horizon = 100)]
[Compartment("x", 0)]
[Flow("-> x", "exp(-((t - 61.3)/0.2)^2)")]
internal sealed partial class Bump;

[EpiModel(Horizon = 10)]
[Compartment("x", 1)]
[Input("rate", 0.1)]
[Flow("x ->", "rate*x")]
internal sealed partial class Forced;

[EpiModel(Horizon = 3)]
[Compartment("S", 1000)]
[Compartment("V", 0)]
[Parameter("start", 1)]
[Parameter("period", 1)]
[Parameter("waning", 0)]
[Flow("V -> S", "waning*V")]
[Pulse("S -> V", "S/2", At = "start", Every = "period")]
[Pulse("-> S", 100, At = 2)]
internal sealed partial class Campaign;

[EpiModel(Horizon = 100)]
[Compartment("S", 0.99)]
[Compartment("I", 0.01, Infected = true)]
[Parameter("locked", 0.1)]
[Flow("S -> I", "if(I > 0.05, locked, 0.5)*S*I")]
[Flow("I ->", "0.25*I")]
internal sealed partial class Trigger;

[EpiModel(Horizon = 20)]
[Compartment("S", 10)]
[Compartment("V", 0)]
[Compartment("late", 0)]
[Flow("S -> V", "if(S > 0, 1, 0)")]
[Flow("-> late", "if(V > 7.3, 1, 0)")]
internal sealed partial class Stock;

// After the first epidemic, I sinks below 1e-29 until births bring the second.
[EpiModel(Horizon = 40)]
[Compartment("S", 0.999)]
[Compartment("I", 0.001, Infected = true)]
[Flow("-> S", "0.02")]
[Flow("S -> I", "250*S*I")]
[Flow("I ->", "25*I")]
[Flow("S ->", "0.02*S")]
internal sealed partial class Trough;

[EpiModel(Horizon = 40)]
[Compartment("S", 0.999)]
[Compartment("logI", "log(0.001)")]
[Derivative("S", "0.02 - 250*S*exp(logI) - 0.02*S")]
[Derivative("logI", "250*S - 25")]
internal sealed partial class TroughInLogs;

// The rate of x is a difference that sinks into rounding noise.
[EpiModel(Horizon = 500)]
[Compartment("x", 1)]
[Compartment("y", 0.3)]
[Derivative("x", "sin(y)^2 + cos(y)^2 - 1 - x")]
[Derivative("y", "0.1")]
internal sealed partial class Noisy;

[EpiModel(Horizon = 200)]
[Strata("age", "child", "adult")]
[Compartment("S[age]", new double[] { 1, 1 })]
[Compartment("I[age]", new double[] { 1e-9, 1e-9 }, Infected = true)]
[Compartment("R[age]", 0)]
[Parameter("C[age, age]", new double[] { 1.2, 0.7, 0.2, 1.1 })]
[Control("u[age]", 0, 1)]
[Let("N[a]", "S[a] + I[a] + R[a]")]
[Flow("S[a] -> I[a]", "S[a]*sum(b, C[a,b]*I[b]/N[b])", Name = "infection")]
[Flow("I[a] -> R[a]", "(1 + u[a])*I[a]")]
internal sealed partial class TwoAges;

[EpiModel(Horizon = 10)]
[Strata("place", 2500)]
[Compartment("A[place]", 1)]
[Compartment("B[place]", 0)]
[Parameter("k", 1)]
[Flow("A[p] -> B[p]", "k*A[p]")]
[Flow("B[p] -> A[p]", "k*B[p]")]
internal sealed partial class ManyPlaces;

[EpiModel(Horizon = 10)]
[Strata("stage", 60)]
[Compartment("A[stage]", 1)]
[Compartment("B[stage]", 0)]
[Flow("A[s] -> B[s]", "1e5*A[s]")]
[Flow("B[s] -> A[s]", "1e5*B[s]")]
[Flow("B[s] -> B[s+1]", "2*B[s]")]
internal sealed partial class FastExchange;

[EpiModel(Horizon = 5)]
[Strata("place", 30)]
[Strata("age", 5)]
[Compartment("I[place, age]", 0)]
[Compartment("W", 0)]
[Flow("I[p,a] -> I[q,a]", "1000*I[p,a]")]
[Flow("I[p,a] -> W", "I[p,a]")]
[Flow("W ->", "3000*W")]
internal sealed partial class Commuters;

[EpiModel(Horizon = 1000)]
[Compartment("x", 0.5)]
[Compartment("y", 0.1)]
[Derivative("x", "x*(1 - y)")]
[Derivative("y", "y*(x - 1)")]
internal sealed partial class Cycles;

[EpiModel(Horizon = 100)]
[Compartment("x", -1)]
[Compartment("y", -1)]
[Compartment("z", 1)]
[Derivative("x", "10*(y - x)")]
[Derivative("y", "x*(28 - z) - y")]
[Derivative("z", "x*y - 8/3*z")]
internal sealed partial class Lorenz;

[EpiModel(Horizon = 36_500)]
[Compartment("S", 6e7)]
[Compartment("E", 0, Infected = true)]
[Compartment("I", 1000, Infected = true)]
[Parameter("mu", "1/(50*365)")]
[Flow("-> S", "mu*1e9")]
[Flow("S -> E", "3.4*(1 + 0.08*cos(2*pi*t/365))*S*I/1e9")]
[Flow("E -> I", "E/8")]
[Flow("S ->", "mu*S")]
[Flow("E ->", "mu*E")]
[Flow("I ->", "(mu + 1/5)*I")]
internal sealed partial class Measles;

[EpiModel(Horizon = 300)]
[Compartment("S", 990_000)]
[Compartment("I", 10, Infected = true)]
[Flow("S -> I", "0.5*S*I/1e6")]
[Flow("I ->", "I/8 + min(I, 20000)/8 + max(0, I - 1e5)/10")]
[Flow("S ->", "min(2000, S)")]
internal sealed partial class Capacities;

[EpiModel(Horizon = 500)]
[Compartment("S", 1e6)]
[Compartment("I", 0, Infected = true)]
[Flow("S -> I", "0.4*S*I/1e6")]
[Flow("I ->", "I/4")]
[Flow("-> I", "if(t > 50 && t < 51, 1e-15, 0)")]
internal sealed partial class LateSeed;
