using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Report;

/// <summary>The estimates from the user's data, on which the rest of the report then stands.</summary>
internal static class FitSection
{
    /// <summary>Changes the model, so it runs before every other section.</summary>
    /// <returns>The estimates; null if there are none.</returns>
    public static FitResult? Write(Section section, Model model, Func<FitResult> solve)
    {
        try
        {
            FitResult fit = solve();
            fit.ApplyTo(model);
            Describe(section, model.Info, fit);
            return fit;
        }
        catch (SolverException failure)
        {
            section.Fail("The fit", $"{failure.Message} The rest of the report uses the values given.");
            return null;
        }
    }

    private static void Describe(Section section, ModelInfo info, FitResult fit)
    {
        string data = Format.Count(fit.Series.Sum(series => series.Times.Count), "observation");
        string[] estimates = [.. fit.Estimates.Select(estimate => $"{estimate.Name} = {Format.Number(estimate.Value, 4)}"
            + (double.IsFinite(estimate.StandardError) ? $" (standard error {Format.Number(estimate.StandardError, 2)})" : ""))];
        section.Findings.Add($"Fitted to {data}: {Wording.Few(estimates)}. All other results use these estimates.");
        section.Table("The estimates.", FitOutput.Estimates(fit));
        section.Paragraph(
            $"The residual sum of squares is {Format.Number(fit.Rss)}, the log-likelihood {Format.Number(fit.LogLikelihood)}, "
            + $"and the AIC {Format.Number(fit.Aic)}.");
        section.Plot(FitFigures.Curves(info, fit), FitFigures.Residuals(info, fit));
        section.Warnings.AddRange(fit.Warnings);
        section.Methods.Add(("fit", $"Loss: {FitOutput.WordFor(fit.Loss)}, {Format.Count(fit.Iterations, "iteration")}."));
    }
}
