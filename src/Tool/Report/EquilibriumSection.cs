using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Report;

/// <summary>The equilibria, their stability, and how they move with the transmission rate.</summary>
internal static class EquilibriumSection
{
    private const int MostEquilibria = 6;

    public static void Write(Section section, Study study) => section.Attempt("The equilibria", () =>
    {
        ModelAnalysis analysis = study.Analysis;
        section.Warnings.AddRange(study.Infected is [] ? analysis.Warnings.Where(text => !text.Contains("R0")) : analysis.Warnings);
        if (analysis.Search is not "")
        {
            section.Findings.Add(Finding(study));
            section.Methods.Add(("equilibria", analysis.Search));
            WriteStates(section, study);
            WriteIndices(section, analysis);
        }

        section.Attempt("The bifurcation diagram", () => WriteScan(section, study));
    });

    private static string Finding(Study study)
    {
        IReadOnlyList<Equilibrium> all = study.Analysis.Equilibria;
        Equilibrium[] stable = [.. all.Where(equilibrium => equilibrium.Stability == Stability.Stable)];
        return stable switch
        {
            _ when study.Infected is not [] && all.All(equilibrium => equilibrium.Kind == EquilibriumKind.DiseaseFree) =>
                stable is [] ? "No endemic equilibrium was found." : "The disease-free state is stable, and no endemic equilibrium was found.",
            [] => all is [] ? "No equilibrium was found." : "None of the equilibria found is stable, so the model need not settle.",
            [var only] => $"The only stable equilibrium found {Describe(only)}.",
            _ => $"Where the model settles depends on its start: one stable equilibrium {string.Join("; another ", stable.Take(3).Select(Describe))}.",
        };

        string Describe(Equilibrium equilibrium) => equilibrium.Kind switch
        {
            EquilibriumKind.DiseaseFree => "is free of disease",
            EquilibriumKind.Endemic => $"is endemic, with {Wording.Values(study.Infected, equilibrium.Values)}",
            _ => $"has {Wording.Values(study.Info.Compartments, equilibrium.Values)}",
        };
    }

    private static void WriteStates(Section section, Study study)
    {
        ModelAnalysis analysis = study.Analysis;
        Equilibrium[] shown = [.. analysis.Equilibria.Take(MostEquilibria)];
        string conserved = analysis.ConservedTotals is [{ Length: < 100 } total] ? $" {total} keeps its initial value."
            : analysis.ConservedTotals.Count > 0 ? " Conserved totals keep their initial values."
            : "";
        section.Table(
            (shown.Length < analysis.Equilibria.Count ? $"The first of {analysis.Equilibria.Count} equilibria." : "The equilibria.") + conserved,
            ["compartment", .. shown.Select(equilibrium => AnalysisSummary.Name(analysis, equilibrium))],
            study.Info.Compartments.Names.Select((name, i) =>
                (object?[])[study.Symbol(name), .. shown.Select(equilibrium => double.IsNaN(equilibrium.Values[i]) ? "grows" : (object)equilibrium.Values[i])]));
        foreach (Equilibrium equilibrium in shown)
        {
            section.Paragraph(Verdict(AnalysisSummary.Name(analysis, equilibrium), equilibrium));
        }

        if (shown.Any(equilibrium => equilibrium.Eigenvalues.Count < study.Info.Compartments.Size))
        {
            section.Paragraph("Eigenvalues that are 0 because of a conserved total, a counter or a continuum of disease-free states are left out.");
        }
    }

    private static string Verdict(string name, Equilibrium equilibrium)
    {
        string verdict = equilibrium.Stability == Stability.Marginal ? "neither stable nor unstable to first order" : AnalysisWords.Of(equilibrium.Stability);
        string eigenvalues = equilibrium.Eigenvalues.Count == 0 ? "" : $" Its eigenvalues are {AnalysisWords.Eigenvalues(equilibrium.Eigenvalues)}.";
        string hurwitz = equilibrium.HurwitzDeterminants.Count == 0 ? "" : $" The Hurwitz determinants are {AnalysisWords.RouthHurwitz(equilibrium)}.";
        return $"The state “{name}” is {verdict}.{eigenvalues}{hurwitz}";
    }

    private static void WriteIndices(Section section, ModelAnalysis analysis)
    {
        if (analysis.Equilibria.LastOrDefault(equilibrium => equilibrium.Sensitivity.Count > 0) is { } endemic)
        {
            KeyValuePair<string, IReadOnlyDictionary<string, double>>[] columns = [.. endemic.Sensitivity.Take(7)];
            section.Table(
                $"Normalised sensitivity indices of the state “{AnalysisSummary.Name(analysis, endemic)}”.",
                ["parameter", .. columns.Select(column => column.Key)],
                columns[0].Value.Keys.Where(name => columns.Any(column => column.Value[name] != 0))
                    .Select(name => (object?[])[name, .. columns.Select(column => Math.Round(column.Value[name], 4))]));
        }
    }

    private static void WriteScan(Section section, Study study)
    {
        if ((study.Scan ?? ThresholdRange.Of(study)) is not { } range)
        {
            return;
        }

        ParameterScan scan = study.Model.Scan(range, study.AnalysisOptions, null, study.Cancellation);
        if (study.Scan is not null || scan.Branches.Any(branch => branch.Kind == EquilibriumKind.Endemic))
        {
            section.Heading("Bifurcations");
            section.Paragraph($"The model itself has {range.Name} = {Format.Number(study.Model.Get(range.Name))}.");
            section.Plot(BifurcationFigure.Of(scan));
            section.Table(
                "The bifurcations found.",
                ["kind", scan.Name, "R0", "meaning"],
                scan.Bifurcations.Select(found => (object?[])[AnalysisWords.Of(found.Kind), found.Value, found.ReproductionNumber, AnalysisWords.Meaning(found)]));
            section.Warnings.AddRange(scan.Warnings);
        }
    }
}
