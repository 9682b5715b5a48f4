using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Derivations;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Report;

/// <summary>The equilibria, their stability, and how they move with the transmission rate.</summary>
internal static class EquilibriumSection
{
    private const int MostEquilibria = 6;
    private const int MostRowsByGroup = 30;
    private const int MostIndexColumns = 7;
    private const int MostHopfPoints = 3;

    public static void Write(Section section, Study study)
    {
        section.Derive(study, "The Jacobian", derivation => derivation.Jacobian);
        section.Attempt("The equilibria", () => WriteEquilibria(section, study, study.Analysis));
        section.Attempt("Their formulas", () => WriteFormulas(section, study, formulas => formulas.OfEquilibria));
        section.Attempt("The bifurcation diagram", () => WriteScan(section, study));
    }

    public static void WriteFormulas(Section section, Study study, Func<SteadyFormulas, IEnumerable<Chapter>> part)
    {
        ModelAnalysis analysis = study.Analysis;
        Chapter[] chapters = study.Derive<Chapter[]>(derivation =>
            derivation.Steady(analysis, study.AnalysisOptions) is { } formulas ? [.. part(formulas)] : []);
        Array.ForEach(chapters, chapter => section.Derive(study, chapter.Title, _ => chapter));
    }

    private static void WriteEquilibria(Section section, Study study, ModelAnalysis analysis)
    {
        section.Warnings.AddRange(study.Infected is [] && analysis.Search is not ""
            ? analysis.Warnings.Where(text => !text.Contains("R0"))
            : analysis.Warnings);
        section.Heading("Equilibria");
        if (analysis.Search is "")
        {
            section.Remark($"None were sought. {string.Join(' ', analysis.Warnings)}");
            return;
        }

        section.Findings.Add(Finding(study));
        section.Paragraph(section.Findings[^1]);
        section.Methods.Add(("equilibria", analysis.Search));
        WriteStates(section, study.Info.Compartments, analysis);
        section.Table("Invasion numbers: an absent strain spreads where its number is above 1.", AnalysisSummary.InvasionTable(analysis));
        WriteIndices(section, study, analysis);
    }

    private static string Finding(Study study)
    {
        IReadOnlyList<Equilibrium> all = study.Analysis.Equilibria;
        Equilibrium[] stable = [.. all.Where(equilibrium => equilibrium.Stability == Stability.Stable)];
        bool noneIsEndemic = study.Infected is not [] && all.All(equilibrium => equilibrium.Kind == EquilibriumKind.DiseaseFree);
        return stable switch
        {
            [] when noneIsEndemic => "No endemic equilibrium was found, so no steady level of infection is expected.",
            _ when noneIsEndemic => "The disease-free state is stable, and no endemic equilibrium was found.",
            [] => all is [] ? "No equilibrium was found." : "None of the equilibria found is stable, so the model need not settle.",
            [var only] => $"The only stable equilibrium found {Describe(only)}.",
            _ => "Where the model settles depends on its start: one stable equilibrium "
                + $"{string.Join("; another ", stable.Take(3).Select(Describe))}.",
        };

        string Describe(Equilibrium equilibrium) => equilibrium.Kind switch
        {
            EquilibriumKind.DiseaseFree => "is free of disease",
            EquilibriumKind.Endemic => $"is endemic, with {Wording.Values(study.Infected, equilibrium.Values)}",
            _ => $"has {Wording.Values(study.Info.Compartments, equilibrium.Values)}",
        };
    }

    private static void WriteStates(Section section, Layout compartments, ModelAnalysis analysis)
    {
        Equilibrium[] shown = [.. analysis.Equilibria.Take(MostEquilibria)];
        string which = shown.Length < analysis.Equilibria.Count
            ? $"The first of {analysis.Equilibria.Count} equilibria."
            : "The equilibria.";
        string conserved = analysis.ConservedTotals is [{ Length: < 100 } total] ? $" {total} keeps its initial value."
            : analysis.ConservedTotals.Count > 0 ? " Conserved totals keep their initial values."
            : "";
        bool byGroup = compartments.Size <= Math.Max(MostRowsByGroup, compartments.Count);
        IEnumerable<(string Name, int Offset, int Count)> rows = byGroup
            ? compartments.Names.Select((name, i) => (name, i, 1))
            : compartments.Select(compartment => (compartment.Name, compartment.Offset, compartment.Count));
        section.Table(
            which + conserved + (byGroup ? "" : " Groups are added up."),
            ["compartment", .. shown.Select(equilibrium => AnalysisSummary.Name(analysis, equilibrium))],
            rows.Select(row => (object?[])[row.Name, .. shown.Select(state => Cell(state.Values.Skip(row.Offset).Take(row.Count).Sum()))]));
        foreach (Equilibrium equilibrium in shown)
        {
            section.Paragraph(Verdict(AnalysisSummary.Name(analysis, equilibrium), equilibrium));
        }

        if (shown.Any(equilibrium => equilibrium.Eigenvalues.Count < compartments.Size))
        {
            section.Paragraph("Eigenvalues that are 0 because of a conserved total, a counter or a continuum of states are left out.");
        }

        static object Cell(double value) => double.IsNaN(value) ? "grows" : value;
    }

    private static string Verdict(string name, Equilibrium state)
    {
        string subject =
            name is "disease-free" or "endemic" ? $"The {name} equilibrium" : name is "equilibrium" ? "It" : $"The state “{name}”";
        string verdict = state.Stability == Stability.Marginal
            ? "neither stable nor unstable to first order"
            : AnalysisWords.Of(state.Stability);
        string eigenvalues = state.Eigenvalues.Count == 0 ? "" : $" Eigenvalues: {AnalysisWords.Eigenvalues(state.Eigenvalues)}.";
        string hurwitz = state.HurwitzDeterminants.Count == 0 ? "" : $" Hurwitz determinants: {AnalysisWords.RouthHurwitz(state)}.";
        return $"{subject} is {verdict}.{eigenvalues}{hurwitz}";
    }

    private static void WriteIndices(Section section, Study study, ModelAnalysis analysis)
    {
        if (AnalysisSummary.Foremost(analysis) is not { } endemic)
        {
            return;
        }

        // Of many compartments, the infected ones matter most.
        bool isCut = endemic.Sensitivity.Count > MostIndexColumns;
        KeyValuePair<string, IReadOnlyDictionary<string, double>>[] columns =
        [
            .. endemic.Sensitivity.OrderBy(column => isCut && study.Infected.All(infected => infected.Name != column.Key.Split('[')[0]))
                .Take(MostIndexColumns),
        ];
        section.Table(
            $"Normalised sensitivity indices at the equilibrium “{AnalysisSummary.Name(analysis, endemic)}”"
                + (isCut ? $", for {columns.Length} of {endemic.Sensitivity.Count} compartments." : "."),
            ["parameter", .. columns.Select(column => column.Key)],
            columns[0].Value.Keys.Where(name => columns.Any(column => column.Value[name] != 0))
                .Select(name => (object?[])[name, .. columns.Select(column => Math.Round(column.Value[name], 4))]));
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
                scan.Bifurcations.Select(found =>
                    (object?[])[AnalysisWords.Of(found.Kind), found.Value, found.ReproductionNumber, AnalysisWords.Meaning(found)]));
            section.Findings.AddRange(Findings(scan));
            section.Warnings.AddRange(scan.Warnings);
        }
    }

    /// <summary>Interpolated between the values of the scan, which are evenly spaced.</summary>
    private static double ReproductionNumberAt(ParameterScan scan, double value)
    {
        double place = (value - scan.Values[0]) / (scan.Values[1] - scan.Values[0]);
        int before = Math.Clamp((int)place, 0, scan.Values.Count - 2);
        return double.Lerp(scan.ReproductionNumbers[before], scan.ReproductionNumbers[before + 1], place - before);
    }

    private static IEnumerable<string> Findings(ParameterScan scan)
    {
        if (scan.Bifurcations.FirstOrDefault(found => found.Kind == BifurcationKind.Backward) is { } backward)
        {
            bool persists = scan.Branches.Where(branch => branch.Kind == EquilibriumKind.Endemic).SelectMany(branch => branch.Points)
                .Any(point => point.Stability == Stability.Stable && ReproductionNumberAt(scan, point.Value) < 1);
            yield return $"There is a backward bifurcation at {At(backward)}" + (persists
                ? ": R0 below 1 need not end the disease."
                : ", but the endemic states found below R0 = 1 are all unstable.");
        }

        if (scan.Bifurcations.Where(found => found is { Kind: BifurcationKind.Fold, ReproductionNumber: < 1 })
            .MinBy(found => found.ReproductionNumber) is { } fold)
        {
            yield return $"Endemic states exist down to a fold at {At(fold)}, where R0 = {Format.Number(fold.ReproductionNumber, 4)}.";
        }

        foreach (Bifurcation hopf in scan.Bifurcations.Where(found => found.Kind == BifurcationKind.Hopf).Take(MostHopfPoints))
        {
            string r0 = double.IsFinite(hopf.ReproductionNumber) ? $" (R0 = {Format.Number(hopf.ReproductionNumber, 3)})" : "";
            yield return $"There is a Hopf point at {At(hopf)}{r0}, where {AnalysisWords.Meaning(hopf)}.";
        }

        string At(Bifurcation found) => $"{scan.Name} = {Format.Number(found.Value, 4)}";
    }
}
