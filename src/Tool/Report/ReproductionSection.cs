using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Report;

/// <summary>R0: its derivation, its value, and what it is sensitive to.</summary>
internal static class ReproductionSection
{
    /// <summary>Each time costs an eigenvalue problem.</summary>
    private const int MostStatesOverTime = 100;

    public static void Write(Section section, Study study)
    {
        if (study.Infected is not [])
        {
            NextGenerationMatrix? numbers = study.Analysis.NextGeneration;
            section.Derive(study, "The formula of R0", derivation => derivation.Reproduction(numbers));
            section.Attempt("R0", () => WriteNumber(section, study));
            section.Attempt("Its formulas", () => EquilibriumSection.WriteFormulas(section, study, formulas => formulas.OfReproduction));
            WriteEffective(section, study);
        }
    }

    private static void WriteNumber(Section section, Study study)
    {
        ModelAnalysis analysis = study.Analysis;
        if (analysis.ReproductionNumber is not { } r0)
        {
            // Asked directly, the model throws with the reason.
            r0 = study.Model.ReproductionNumber(study.AnalysisOptions);
        }

        section.Findings.Add(Finding(r0, analysis));
        section.Methods.Add(("R0", analysis.Period is null
            ? "The next-generation method of van den Driessche and Watmough, on analytic derivatives."
            : "The periodic next-generation method of Wang and Zhao, along the periodic disease-free solution."));
        if (analysis is { Period: { } period, FloquetMultiplier: { } multiplier })
        {
            section.Paragraph($"The model repeats with the period {Format.Number(period)}. Its periodic R0 is {Format.Number(r0)}, "
                + $"and in each period a few cases are multiplied by {Format.Number(multiplier)}, the Floquet multiplier.");
        }

        if (analysis.Strains.Count > 1)
        {
            section.Table("The diseases or strains. R0 is the greatest of their numbers.", AnalysisSummary.StrainTable(analysis));
            section.Table("The normalised sensitivity indices of their numbers.", AnalysisSummary.StrainIndices(analysis));
        }
        if (AnalysisFigures.Sensitivity(analysis) is { } indices)
        {
            section.Heading("Sensitivity");
            section.Plot(indices, AnalysisFigures.StrongestParameters(study.Model, analysis, study.AnalysisOptions));
        }
    }

    /// <summary>Unlike R0, it exists where rates depend on time. Why a model has no run or no infection is said elsewhere.</summary>
    private static void WriteEffective(Section section, Study study)
    {
        try
        {
            if (study.Info.Compartments.Size <= MostStatesOverTime && study.Simulation.End > 0)
            {
                IReadOnlyList<double> numbers = study.Model.EffectiveReproductionNumbers(study.Simulation);
                section.Heading("During the epidemic");
                section.Plot(AnalysisFigures.Effective(study.Simulation, numbers));
                if (study.Analysis.ReproductionNumber is not { } r0 || (r0 < 1 && numbers[0] > 1))
                {
                    section.Findings.Add($"At the initial state, the effective reproduction number is {Format.Number(numbers[0], 4)}.");
                }
            }
        }
        catch (Exception failure) when (failure is ModelException or SolverException)
        {
            section.Paragraph("The model has no effective reproduction number along its course.");
        }
    }

    private static string Finding(double r0, ModelAnalysis analysis)
    {
        string meaning = Format.Rounded(r0, 8) switch
        {
            > 1 => "a few cases in a disease-free population start an outbreak",
            < 1 => "a few cases in a disease-free population die out",
            _ => "the model is at the threshold of an outbreak",
        };
        KeyValuePair<string, double>[] indices = AnalysisFigures.Strongest(analysis);
        string[] strongest =
        [
            .. indices.TakeWhile((index, i) => i < 2 || Math.Abs(index.Value) > 0.99 * Math.Abs(indices[1].Value))
                .Select(index => Invariant($"{index.Key} ({index.Value:+0.##;−0.##})")),
        ];
        return $"R0 = {Format.Number(r0, Math.Abs(r0 - 1) < 1e-3 ? 8 : 4)}: {meaning}."
            + (strongest is [] ? "" : $" It is most sensitive to {Wording.Few(strongest)}.");
    }
}
