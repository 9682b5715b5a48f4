using EpiDsl.Solving;

namespace EpiDsl.Tests.Solving;

/// <summary>Halving a step divides its error by 2 to the order plus 1.</summary>
public class OrderTests
{
    // Nonlinear, coupled and driven by time. Its solution is (exp(sin t), 1/(2 + t²)).
    private static readonly Equation Driven = new([1, 0.5], (t, x, dx) =>
    {
        dx[0] = x[0] * Math.Cos(t) * x[1] * (2 + (t * t));
        dx[1] = -2 * t * x[1] * x[1] * x[0] / Math.Exp(Math.Sin(t));
    });

    [Theory]
    [InlineData(false, 1, 0.025, 5)]
    [InlineData(false, 0.3, 0.025, 4)]
    [InlineData(true, 0.3, 0.05, 5)]
    public void Steps_and_their_dense_output_have_their_order(bool stiff, double θ, double h, int order) =>
        Close.Absolute(order + 1, Math.Log2(LocalError(stiff, h, θ) / LocalError(stiff, h / 2, θ)), 0.5);

    [Fact]
    public void The_stiff_method_has_order_9()
    {
        // Only a rotation shows so high an order cleanly before the error sinks into rounding.
        var rotation = new Equation([1, 0], (_, x, dx) => (dx[0], dx[1]) = (-x[1], x[0]));
        double Error(double h)
        {
            ReadOnlySpan<double> x = Step(rotation, [1, 0], stiff: true, 0, h).Last;
            return double.Hypot(x[0] - Math.Cos(h), x[1] - Math.Sin(h));
        }

        Close.Absolute(10, Math.Log2(Error(1) / Error(0.5)), 0.1);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(33.3)]
    public void Rk4_and_its_dense_output_have_order_4(double t)
    {
        var model = new Samples.Seir();
        double exact = model.Simulate(new() { RelativeTolerance = 1e-13 }).At(t).I;
        double Error(int steps) => Math.Abs(model.Simulate(new() { Steps = steps }).At(t).I - exact);

        // With 16 times the steps, the time 33.3 keeps its place within a step, or the mirror of it.
        Close.Absolute(4, Math.Log2(Error(200) / Error(3200)) / 4, 0.2);
    }

    [Fact]
    public void The_stiff_method_damps_a_fast_mode_in_one_long_step()
    {
        var decay = new Equation([1], (_, x, dx) => dx[0] = -1e9 * x[0]);
        Close.Absolute(0, Step(decay, [1], stiff: true, 0, 1).Last[0], 1e-8);
    }

    private static double[] Exact(double t) => [Math.Exp(Math.Sin(t)), 1 / (2 + (t * t))];

    private static double LocalError(bool stiff, double h, double θ)
    {
        const double Start = 0.7;
        double[] x = new double[2];
        Step(Driven, Exact(Start), stiff, Start, h).At(Start + (θ * h), x);
        return x.Zip(Exact(Start + (θ * h)), (actual, exact) => Math.Abs(actual - exact)).Max();
    }

    private static DenseStep Step(Equation system, double[] x, bool stiff, double t, double h)
    {
        var work = new Workspace(x.Length);
        var norm = new ErrorNorm(work);
        norm.Reset(Tolerances.Uniform(x.Length, 1e-14, 1e-14), hasStateConditions: false);
        x.CopyTo(work[Row.State]);
        system.Rhs(t, x, work[Row.Slope]);
        Stepper stepper = stiff ? new Radau(work, norm, new DenseStages(x.Length)) : new DormandPrince(work, norm);
        stepper.Attempt(system, new(t, 10), t, h);
        return work.Step(t, t + h);
    }
}
