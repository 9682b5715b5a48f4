using Samples;

namespace EpiDsl.Tests.Sweeps;

/// <summary>The reference values were computed apart from this project, with SciPy.</summary>
public sealed class PaperControlTests
{
    private static readonly Dictionary<string, Func<Model>> Problems = new()
    {
        ["Ebola"] = () => new Ebola(),
        ["avian"] = () => new AvianInfluenza(),
        ["Zika"] = () => new Zika(),
        ["mild Zika"] = () => new Zika { Parameters = { bmh = 0.001, bhm = 0.001 } },
        ["COVID"] = () => new Covid(),
        ["COVID with protection"] = () => new Covid { Parameters = { protection = 1 } },
        ["tuberculosis"] = () => new Tuberculosis(),
        ["cycling"] = () => new Distancing(),
    };

    [Theory]
    [InlineData("Ebola", 47633.21453, 64872.76834)]
    [InlineData("avian", 1.938519304, 63.99856025)]
    [InlineData("Zika", 8220.662466, 67075.25347)]
    [InlineData("mild Zika", 5074.824599, 5075.003693)]
    [InlineData("COVID", 4382.425276, 33061.66349)]
    [InlineData("COVID with protection", 2333.959924, 33061.66349)]
    [InlineData("tuberculosis", 5152.07312, null)]
    [InlineData("cycling", 1.4787883, null)]
    public void The_defaults_reach_the_optimum(string name, double optimum, double? uncontrolled)
    {
        Model model = Problems[name]();

        Optimization best = model.Optimize();

        Close.Relative(optimum, best.Objective, 1e-6);
        Close.Relative(optimum, model.Evaluate(best.Policy).Objective, 1e-6);
        Close.Relative(uncontrolled ?? model.Evaluate(Policy.Baseline).Objective, best.BaselineObjective, 1e-6);
        Assert.Equal(("accelerated sweep", name == "Ebola" ? "Radau IIA" : "RK4"), (best.Method, best.Scheme));
        Assert.InRange(best.ErrorEstimate, 0, 1e-6);
        Assert.InRange(best.Sweeps, 2, 60);
        Assert.Empty(best.Warnings);
    }

    [Fact]
    public void Ebola_is_quarantined_fully_between_its_two_switches()
    {
        var best = new Ebola().Optimize();

        Assert.Equal([ControlLevel.Upper, ControlLevel.Between], best.Switches.Select(change => change.To));
        Close.Absolute(2.897, best.Switches[0].Time, 1e-3);
        Close.Absolute(39.271, best.Switches[1].Time, 1e-3);
        Close.Mixed([0.18455, 0.74755, 0], [best.ControlsAt(0).u, best.ControlsAt(1).u, best.ControlsAt(40).u], 2e-5);
        Close.Mixed([1051.962, 1226.962], [best.At(38).I, best.Final.I], 1e-5);
    }

    [Fact]
    public void The_avian_controls_leave_their_bounds_near_day_five()
    {
        var best = new AvianInfluenza().Optimize();

        Assert.Equal(["u2", "u1"], best.Switches.Select(change => change.Control));
        Close.Absolute(4.29, best.Switches[0].Time, 5e-3);
        Close.Absolute(5.445, best.Switches[1].Time, 1e-3);
        Close.Mixed([0.3133, 0.14288], [best.ControlsAt(10).u1, best.ControlsAt(10).u2], 5e-5);
        Close.Relative(4.002e-4, best.At(10).Ih, 2e-4);
        Close.Relative(4.027e-4, best.At(10).Ib, 2e-4);
    }

    [Theory]
    [InlineData(0, new[] { 0, 0.81821, 0, 0.38389, 10.530510 })]
    [InlineData(1, new[] { 0.7, 1, 0.04539, 0.24867, 4.630537 })]
    public void The_COVID_controls_are_met(double protection, double[] expected)
    {
        var model = new Covid { Parameters = { protection = protection } };
        static double[] Read(Optimization best) => [.. best.ControlsAt(0), .. best.ControlsAt(10), best.ValueAt("I", 100)];

        Close.Mixed(expected, Read(model.Optimize()), 1e-5);
    }

    [Theory]
    [InlineData("avian")]
    [InlineData("Zika")]
    [InlineData("cycling")]
    public void The_textbook_sweep_says_when_it_cycles(string name)
    {
        var failure = Assert.Throws<OptimizationException>(
            () => Problems[name]().Optimize(new() { Method = OptimizationMethod.Sweep, Steps = 400 }));

        Assert.Contains("has not converged after 500", failure.Message, StringComparison.Ordinal);
        Assert.False(failure.Best.Converged);
        Assert.Equal(failure.Best.History.Min(iterate => iterate.Objective), failure.Best.Objective);
    }

    [Fact]
    public void The_textbook_sweep_says_how_many_steps_Ebola_needs()
    {
        var failure = Assert.Throws<SolverException>(() => new Ebola().Optimize(new() { Method = OptimizationMethod.Sweep }));

        Assert.Matches(@"unstable with 1000 steps.* about (9\d|1\d\d)\d{3} steps", failure.Message);
    }

    [Fact]
    public void The_textbook_sweep_is_the_one_that_papers_describe()
    {
        const int Steps = 50;
        const double H = 100.0 / Steps;
        var model = new Distancing { Parameters = { A = 2 } };
        Optimization best = model.Optimize(new() { Method = OptimizationMethod.Sweep, Steps = Steps });

        double[] u = new double[Steps + 1], law = new double[Steps + 1];
        double[][] x = new double[Steps + 1][], λ = new double[Steps + 1][];
        (x[0], λ[Steps]) = ([0.99, 0.01, 0], [0, 0]);
        foreach (Iterate iterate in best.History)
        {
            for (int k = 0; k < Steps; k++)
            {
                x[k + 1] = Rk4(x[k], H, (share, y) => Rhs(y[0], y[1], double.Lerp(u[k], u[k + 1], share)));
            }

            for (int k = Steps; k > 0; k--)
            {
                λ[k - 1] = Rk4(λ[k], -H, (share, y) => Costate(
                    double.Lerp(x[k][0], x[k - 1][0], share),
                    double.Lerp(x[k][1], x[k - 1][1], share),
                    double.Lerp(u[k], u[k - 1], share),
                    y));
            }

            law = [.. x.Zip(λ, (y, l) => Math.Clamp((l[1] - l[0]) * 0.5 * y[0] * y[1] / 4, 0, 0.9))];
            u = [.. u.Zip(law, (old, next) => (old + next) / 2)];
            Close.Relative(x[Steps][2], iterate.Objective, 1e-12);
        }

        Assert.Equal(Steps + 1, best.Times.Count);
        Close.Mixed(law, best["u"], 1e-12);
        Assert.Contains(best.Warnings, warning => warning.Contains("relative error of about", StringComparison.Ordinal));

        static double[] Rhs(double s, double i, double u) =>
            [-0.5 * (1 - u) * s * i, (0.5 * (1 - u) * s * i) - (0.25 * i), i + (2 * u * u)];

        static double[] Costate(double s, double i, double u, double[] l) =>
            [0.5 * (1 - u) * i * (l[0] - l[1]), (0.5 * (1 - u) * s * (l[0] - l[1])) + (0.25 * l[1]) - 1];
    }

    private static double[] Rk4(double[] y, double h, Func<double, double[], double[]> f)
    {
        double[] Along(double[] slope, double reach) => [.. y.Zip(slope, (value, rate) => value + (reach * rate))];
        double[] k1 = f(0, y), k2 = f(0.5, Along(k1, h / 2)), k3 = f(0.5, Along(k2, h / 2)), k4 = f(1, Along(k3, h));
        return Along([.. y.Select((_, i) => k1[i] + (2 * k2[i]) + (2 * k3[i]) + k4[i])], h / 6);
    }
}
