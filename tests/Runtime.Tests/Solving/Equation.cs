using EpiDsl.Solving;

namespace EpiDsl.Tests.Solving;

/// <summary>A system written by hand.</summary>
internal sealed class Equation(double[] initial, Equation.Slope slope) : OdeSystem(initial.Length, double.PositiveInfinity)
{
    public delegate void Slope(double t, ReadOnlySpan<double> x, Span<double> dx);

    public double[] BreakTimes { get; init; } = [];

    public override ReadOnlySpan<double> Breaks => BreakTimes;

    public override void Rhs(double t, ReadOnlySpan<double> x, Span<double> dx) => slope(t, x, dx);

    public override double[] InitialState() => [.. initial];

    public override void Tangent(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> change, Span<double> result)
    {
        double step = 1e-7 * Math.Max(1, Numerics.Vectors.Dot(x, change));
        double[] moved = x.ToArray(), before = new double[Size];
        for (int i = 0; i < Size; i++)
        {
            moved[i] += step * change[i];
        }

        slope(t, x, before);
        slope(t, moved, result);
        for (int i = 0; i < Size; i++)
        {
            result[i] = (result[i] - before[i]) / step;
        }
    }

    public (DenseSolution Solution, SolveReport Report, double[] Final) Solve(double end, bool stiff = false)
    {
        (DenseSolution solution, double[] x) = (new(), [.. initial]);
        var tolerances = Tolerances.Uniform(Size, 1e-8, 1e-12);
        SolveReport report = new Integrator(Size) { AlwaysStiff = stiff }.Solve(this, end, x, tolerances, solution);
        return (solution, report, x);
    }
}
