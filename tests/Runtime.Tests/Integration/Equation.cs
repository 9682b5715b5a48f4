using EpiDsl.Solving;

namespace EpiDsl.Tests.Integration;

/// <summary>A system written by hand.</summary>
internal sealed class Equation(double[] initial, Equation.Slope slope) : OdeSystem(initial.Length)
{
    public delegate void Slope(double t, ReadOnlySpan<double> x, Span<double> dx);

    public double[] BreakTimes { get; init; } = [];

    public override ReadOnlySpan<double> Breaks => BreakTimes;

    public override void Rhs(double t, ReadOnlySpan<double> x, Span<double> dx) => slope(t, x, dx);

    public (DenseSolution Solution, SolveReport Report, double[] Final) Solve(double end, bool stiff = false, double start = 0)
    {
        (DenseSolution solution, double[] x) = (new(), [.. initial]);
        var tolerances = Tolerances.Uniform(Size, 1e-8, 1e-12);
        SolveReport report = new Integrator(Size) { AlwaysStiff = stiff }.Solve(this, start, end, x, tolerances, solution);
        return (solution, report, x);
    }
}
