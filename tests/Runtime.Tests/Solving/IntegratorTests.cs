using EpiDsl.Solving;

namespace EpiDsl.Tests.Solving;

public class IntegratorTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_very_stiff_component_is_right_between_steps(bool stiff)
    {
        var system = new Equation([0], (t, x, dx) => dx[0] = (-1e8 * (x[0] - Math.Sin(t))) + Math.Cos(t));
        (DenseSolution solution, SolveReport report, _) = system.Solve(30, stiff);
        double[] x = [0];
        foreach (double t in TimeGrid.Even(30, 997))
        {
            solution.At(t, x);
            Close.Absolute(Math.Sin(t), x[0], 3e-8);
        }

        Assert.InRange(report.Steps, 1, 600);
    }

    [Fact]
    public void The_explicit_method_returns_when_stiffness_ends()
    {
        var system =
            new Equation([1], (t, x, dx) => dx[0] = (-(t < 1 ? 1e6 : 0.1) * (x[0] - Math.Cos(t))) - Math.Sin(t)) { BreakTimes = [1] };
        (_, SolveReport report, double[] final) = system.Solve(200);
        Close.Absolute(Math.Cos(200), final[0], 1e-6);
        Assert.InRange(report.StiffSteps, 1, report.Steps / 4);
    }

    [Fact]
    public void Van_der_Pol_meets_the_published_value()
    {
        // The test set for initial value problem solvers (Mazzia and Magherini), problem VDPOL.
        var system = new Equation([2, 0], (_, x, dx) => (dx[0], dx[1]) = (x[1], (((1 - (x[0] * x[0])) * x[1]) - x[0]) / 1e-6));
        (_, SolveReport report, double[] final) = system.Solve(2);
        Close.Mixed([1.706167732170483, -0.8928097010247975], final, 1e-7);
        Assert.InRange(report.Steps, 1, 3000);
    }

    [Fact]
    public void A_stiff_system_whose_matrix_would_need_pivoting_is_solved()
    {
        // The eigenvalues are −1 and −1e6, yet the first diagonal entry is large and positive.
        var system = new Equation(
            [1, 1], (_, x, dx) => (dx[0], dx[1]) = ((999_998 * x[0]) - (999_999 * x[1]), (1_999_998 * x[0]) - (1_999_999 * x[1])));
        (_, SolveReport report, double[] final) = system.Solve(5, stiff: true);
        Close.Relative(Math.Exp(-5), final[0], 1e-6);
        Assert.InRange(report.Steps, 1, 200);
    }

    [Fact]
    public void The_rate_is_never_asked_for_at_a_break()
    {
        var system =
            new Equation([0], (t, _, dx) => dx[0] = t is 0 or 1 or 3 ? double.NaN : t < 1 ? 1 : 10) { BreakTimes = [-4, 1, 7] };
        Close.Absolute(21, system.Solve(3).Final[0], 1e-12);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_reused_integrator_allocates_nothing_and_repeats_itself(bool stiff)
    {
        var model = new Samples.Ebola();
        var system = new ModelSystem(model.Kernels, new(model.Kernels, 40));
        var integrator = new Integrator(system.Size) { AlwaysStiff = stiff };
        var tolerances = Tolerances.For(model.Kernels, system.Size);
        var samples = new SampledSolution([1, 2, 40], system.Size);
        double[] first = system.InitialState(), second = system.InitialState();
        integrator.Solve(system, 40, first, tolerances, samples);
        samples.Clear();

        long before = GC.GetAllocatedBytesForCurrentThread();
        integrator.Solve(system, 40, second, tolerances, samples);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(first, second);
    }

    [Fact]
    public void Integrands_give_the_objective_and_the_cumulative_flows()
    {
        var model = new Samples.Ebola();
        var births = Observable.Find(model.Info, "-> S");
        var system = new ModelSystem(model.Kernels, new(model.Kernels, 40), null, Observable.Functional(model.Info, 0), births);
        double[] x = system.InitialState();
        new Integrator(system.Size).Solve(system, 40, x, Tolerances.For(model.Kernels, system.Size));
        Close.Relative(64872.76834, x[6], 1e-8);
        Close.Relative(2800 * 40, x[7], 1e-12);
    }

    [Fact]
    public void The_Jacobian_with_integrands_matches_differences_in_the_compartments_rows()
    {
        var model = new Samples.Zika();
        var system =
            new ModelSystem(model.Kernels, new(model.Kernels, 1), (_, u) => u.Fill(0.3), Observable.Functional(model.Info, 0));
        double[] x = system.InitialState(), exact = new double[x.Length * x.Length], rough = [.. exact];
        Array.Fill(exact, double.NaN);
        system.Jacobian(0, x, exact);
        new Equation(x, system.Rhs).Jacobian(0, x, rough);
        int entries = model.Info.Compartments.Size * x.Length;
        Close.Mixed(rough[..entries], exact[..entries], 1e-6);
        Assert.All(exact[entries..], entry => Assert.Equal(0, entry));
    }
}
