using EpiDsl.Solving;

namespace EpiDsl.Tests.Solving;

public class LargeModelTests
{
    [Theory]
    [InlineData(1, SimulationMethod.Auto)]
    [InlineData(1e8, SimulationMethod.Auto)]
    [InlineData(1, SimulationMethod.Stiff)]
    public void Stiff_or_not_a_stratified_model_forms_no_dense_matrix(double k, SimulationMethod method)
    {
        var model = new ManyPlaces { Parameters = { k = k } };
        long before = GC.GetAllocatedBytesForCurrentThread();
        var run = model.Simulate(new() { Times = [1, 10], Method = method });
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 5000 * 5000);
        Close.Absolute((1 - Math.Exp(-2 * k)) / 2, run.At(1).B[7], 1e-7);
        Assert.InRange(run.Steps, 1, 200);
    }

    [Fact]
    public void Fast_flows_between_all_groups_lie_outside_the_band_and_are_still_solved()
    {
        var model = new Commuters();
        model.Set("I[3,2]", 30);
        var run = model.Simulate();
        Close.Relative(Math.Exp(-5), run.Final.I[17, 2], 1e-6);
        Close.Relative(30 * Math.Exp(-5) / 2999, run.Final.W, 1e-6);
        Assert.InRange(run.Steps, 1, 2000);
    }

    [Fact]
    public void Integrands_of_a_stiff_stratified_model_are_right()
    {
        var model = new FastExchange();
        var system = new ModelSystem(model.Kernels, new(model.Kernels, 10), null, new Observable("leaving", Source.Outputs, (120, 1)));
        double[] x = system.InitialState();
        SolveReport report = new Integrator(system.Size).Solve(system, 10, x, Tolerances.For(model.Kernels, system.Size));

        // What has left the first stage is what it lacks.
        Close.Absolute(1 - x[0] - x[60], x[^1], 1e-7);
        Assert.InRange(report.Steps, 1, 2000);
    }

    [Fact]
    public void A_stiff_system_without_groups_is_refused_if_it_is_too_large_for_a_matrix()
    {
        var system = new Equation([.. Enumerable.Repeat(2.0, 2001)], (_, x, dx) => dx.Fill(1e9 * (1 - x[0])));
        Assert.Contains("at most 2000 states", Assert.Throws<ModelException>(() => system.Solve(10, stiff: true)).Message);
        Assert.Contains("The model is stiff", Assert.Throws<SolverException>(() => system.Solve(10)).Message);
    }

    [Fact]
    public void A_solution_that_outgrows_its_memory_keeps_a_grid_of_the_same_values()
    {
        (DenseSolution whole, _, _) = new Equation([1], (t, _, dx) => dx[0] = Math.Cos(t)).Solve(100);
        var bounded = new BoundedSolution(100, 1, whole.Length / 2, () => new DenseSolution());
        for (int step = 0; step < whole.StepCount; step++)
        {
            bounded.Observe(whole.Step(step));
        }

        double[] grid = Assert.IsType<SampledSolution>(bounded.Kept).Times;
        Assert.Equal(101, grid.Length);
        Assert.Equal(whole.StepCount, Assert.IsType<DenseSolution>(bounded.Summary).StepCount);
        double[] x = [0];
        foreach (double t in grid)
        {
            bounded.Kept.At(t, x);
            Close.Absolute(1 + Math.Sin(t), x[0], 1e-6);
        }
    }
}
