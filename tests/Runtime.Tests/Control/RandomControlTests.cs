namespace EpiDsl.Tests.Sweeps;

public sealed class RandomControlTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Random_epidemics_converge_and_no_perturbed_control_wins(int seed)
    {
        var random = new Random(seed);
        for (int trial = 0; trial < 100; trial++)
        {
            Model model = trial % 2 == 0 ? new Distancing() : new VaccineAndCure();
            foreach (string name in model.Info.Parameters.Names)
            {
                (double least, double most) = RangeOf(name);
                model.Set(name, Perturbations.Between(random, least, most));
            }

            Perturbations.NoneBeats(model, model.Optimize(), random, count: 2);
        }
    }

    [Fact]
    public void Controls_that_multiply_agree_with_the_direct_method()
    {
        var model = new Multiplying();

        Optimization best = model.Optimize();

        Assert.Equal("accelerated sweep", best.Method);
        Close.Relative(model.Optimize(new() { Method = OptimizationMethod.Direct }).Objective, best.Objective, 1e-5);
        Perturbations.NoneBeats(model, best, new(1), count: 8);
    }

    private static (double, double) RangeOf(string parameter) => parameter switch
    {
        "A" or "B" => (1e-4, 100),
        "N" => (1, 1e8),
        "I0" => (1e-5, 0.1),
        "beta" => (0.1, 2),
        "sigma" => (0.1, 1),
        "gamma" => (0.05, 0.5),
        "waning" => (1e-4, 0.1),
        _ => (0.3, 1),
    };
}
