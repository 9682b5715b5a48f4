using EpiDsl.Inference;

namespace EpiDsl.Tests.Inference;

internal static class FitData
{
    /// <summary>"Influenza in a boarding school", British Medical Journal, 4 March 1978.</summary>
    public static Observations InBed { get; } = new("I", Days(14), [3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4]);

    public static FitOptions School { get; } = new() { Data = [InBed], Estimate = ["beta", "gamma"] };

    public static double[] Days(int count) => [.. Enumerable.Range(1, count).Select(day => (double)day)];

    /// <summary>What would be observed of a model each day, without error.</summary>
    public static Observations Exact(Model model, string name, int days)
    {
        Predictor predictor = PredictorOf(model, [new(name, Days(days), new double[days])], model.Info.Parameters[0].Name);
        return new(name, Days(days), predictor.Predict(predictor.Unknowns.Guess, 1e-12)!.Mean);
    }

    public static Predictor PredictorOf(Model model, Observations[] data, Unknown unknown) =>
        new(new(model.Settings, [unknown]), new(model.Info, new() { Data = data, Estimate = [] }), CancellationToken.None);

    public static void Warns(this FitResult fit, string phrase) =>
        Assert.Contains(fit.Warnings, warning => warning.Contains(phrase, StringComparison.Ordinal));
}
