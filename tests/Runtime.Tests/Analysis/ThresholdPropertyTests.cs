using MathNet.Numerics.LinearAlgebra;

namespace EpiDsl.Tests.Analysis;

public class ThresholdPropertyTests
{
    /// <summary>The verdict is checked against the whole Jacobian, which knows nothing of F, V or blocks.</summary>
    [Fact]
    public void In_models_of_random_structure_the_disease_free_state_is_stable_exactly_when_R0_is_below_one()
    {
        var random = new Random(2002);
        int below = 0;
        for (int trial = 0; trial < 400; trial++)
        {
            AnyStages model = Draw(random);
            ModelAnalysis analysis = model.Analyze(new() { Indices = [], Starts = 20 });
            bool dies = analysis.ReproductionNumber!.Value < 1;
            below += dies ? 1 : 0;
            Assert.Equal(dies ? Stability.Stable : Stability.Unstable, analysis.Equilibria[0].Stability);
            Assert.Equal(dies, Growth(model, [.. analysis.Equilibria[0].Values]) < 0);
            Assert.True(dies || analysis.Equilibria.Count > 1, $"Trial {trial} has no endemic state above threshold.");
        }

        Assert.InRange(below, 100, 300);
    }

    private static AnyStages Draw(Random random)
    {
        var model = new AnyStages();
        foreach (Quantity parameter in model.Info.Parameters)
        {
            double absent = parameter.Name is "births" or "mu" ? 0 : 0.5;
            model.Set(parameter.Name, [.. Enumerable.Range(0, parameter.Count).Select(_ => random.NextDouble() < absent ? 0 : Rate())]);
        }

        return model;

        double Rate() => Math.Pow(10, (2.5 * random.NextDouble()) - 2);
    }

    private static double Growth(Model model, double[] x)
    {
        double[] rates = new double[x.Length], jacobian = new double[x.Length * x.Length];
        model.Rhs(0, x, [], rates);
        Close.Mixed(new double[x.Length], rates, 1e-12);
        model.Jacobian(0, x, [], jacobian);
        return Matrix<double>.Build.DenseOfRowMajor(x.Length, x.Length, jacobian).Evd().EigenValues.Max(value => value.Real);
    }
}
