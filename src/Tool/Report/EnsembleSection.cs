using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Report;

/// <summary>How uncertain values carry through to the results.</summary>
internal static class EnsembleSection
{
    /// <param name="section">It stays empty without an ensemble.</param>
    /// <param name="info">The model.</param>
    /// <param name="solve">Gives null if no ensemble was asked for.</param>
    public static void Write(Section section, ModelInfo info, Func<EnsembleResult?> solve)
    {
        try
        {
            if (solve() is { } result)
            {
                Describe(section, info, result);
            }
        }
        catch (SolverException failure)
        {
            section.Fail("The ensemble", failure.Message);
        }
    }

    private static void Describe(Section section, ModelInfo info, EnsembleResult result)
    {
        EnsembleOptions options = result.Options;
        section.Table(
            $"What varies over the {Format.Count(options.Samples, "sample")}.",
            ["name", "distribution"],
            options.Vary.Select(variation => (object?[])[variation.Name, variation.Distribution.ToString()]));
        section.Table("The measures: their means and quantiles.", EnsembleTables.Quantiles(result));
        string varied = Wording.Few([.. options.Vary.Select(variation => variation.Name)]);
        foreach (MeasureResult measure in result.Measures)
        {
            section.Findings.Add($"With {varied} varied, {measure.Name} has the median {Quantile(0.5)}, "
                + $"and lies between {Quantile(0.025)} and {Quantile(0.975)} in 95% of the samples.");
            section.Table($"The sensitivity of {measure.Name}, with 95% intervals.", EnsembleTables.Sensitivities(measure));

            string Quantile(double probability) => Format.Number(measure.Quantile(probability), 4);
        }

        section.Plot(EnsembleFigures.Of(result, Axis.Time(info)));
        section.Warnings.AddRange(result.Warnings);
        string design = options.Design == SamplingDesign.LatinHypercube ? "Latin hypercube" : "Sobol sequence";
        section.Methods.Add(("ensemble", Invariant($"{design} with the seed {options.Seed}, {Format.Count(result.Members, "member")}.")));
    }
}
