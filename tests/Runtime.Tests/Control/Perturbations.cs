namespace EpiDsl.Tests.Sweeps;

/// <summary>Tests a minimum with the adaptive integrator alone, and so apart from every optimiser and every derivative.</summary>
internal static class Perturbations
{
    /// <summary>Adds bumps of random place, width and size to the controls, each in both directions and within the bounds.</summary>
    public static void NoneBeats(Model model, Optimization best, Random random, int count)
    {
        double own = model.Evaluate(best.Policy).Objective;
        Close.Relative(own, best.Objective, 1e-6);
        for (int trial = 0; trial < count; trial++)
        {
            int i = random.Next(model.Info.Controls.Size);
            (double lower, double upper) = (model.LowerBounds[i], model.UpperBounds[i]);
            double centre = best.Horizon * Math.Pow(random.NextDouble(), 2), width = best.Horizon * Between(random, 0.02, 1);
            double size = (upper - lower) * Between(random, 1e-3, 0.05);
            foreach (double height in (double[])[size, -size])
            {
                Policy other = best.Policy.With(model.Info.Controls.NameAt(i), t =>
                    Math.Clamp(best.ControlsAt(t)[i] + (height * Math.Exp(-Math.Pow((t - centre) / width, 2))), lower, upper));
                Assert.InRange(model.Evaluate(other).Objective, own - (1e-6 * Math.Abs(own)), double.MaxValue);
            }
        }
    }

    /// <summary>Uniform in the logarithm.</summary>
    public static double Between(Random random, double least, double most) => least * Math.Pow(most / least, random.NextDouble());
}
