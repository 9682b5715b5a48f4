using EpiDsl.Tool.Derivations;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Answers;

/// <summary>The parts of <c>analyze</c> for a person. Large models show their beginnings; --json and --out have the rest.</summary>
internal static class AnalysisSummary
{
    private const int LargestMatrix = 8;
    private const int MostColumns = 6;
    private const int MostRows = 24;
    private const int MostCrossings = 100;

    public static Summary Matrices(this Summary summary, NextGenerationMatrix? matrix) => !(matrix?.Compartments.Count <= LargestMatrix)
        ? summary
        : summary.Heading("Next-generation matrices: new infections F, transitions V, and K = F V^-1")
            .Matrix("F", matrix.Compartments, matrix.F).Line("")
            .Matrix("V", matrix.Compartments, matrix.V).Line("")
            .Matrix("K", matrix.Compartments, matrix.K);

    /// <summary>Where there are several: the number and the indices of each, and the invasion numbers.</summary>
    public static Summary Strains(this Summary summary, ModelAnalysis analysis, Formula?[] formulas)
    {
        if (analysis.Strains.Count > 1)
        {
            summary.Heading("Diseases or strains; R0 is the greatest of their numbers").Table(StrainTable(analysis), MostRows);
            summary.Line("")
                .Facts([.. formulas.Take(MostRows).Select((formula, i) => (Invariant($"R0_{i + 1}"), (object?)formula?.ToString()))]);
            summary.Heading("Their normalised sensitivity indices").Table(StrainIndices(analysis), MostRows);
        }

        return analysis.Invasions.Count == 0 ? summary : summary.Heading("Invasion numbers").Table(InvasionTable(analysis), MostRows);
    }

    public static Table StrainTable(ModelAnalysis analysis) => new(
        ["strain", "compartments", "number"],
        analysis.Strains.Select((strain, i) =>
            (object?[])[Invariant($"R0_{i + 1}"), Wording.Few([.. strain.Compartments]), strain.ReproductionNumber]));

    public static Table StrainIndices(ModelAnalysis analysis)
    {
        Strain[] shown = [.. analysis.Strains.Take(MostColumns)];
        return new(
            ["parameter", .. shown.Select((_, i) => Invariant($"R0_{i + 1}"))],
            shown[0].Sensitivity.Keys.Where(name => shown.Any(strain => strain.Sensitivity[name] != 0))
                .Select(name => (object?[])[name, .. shown.Select(strain => Math.Round(strain.Sensitivity[name], 6))]));
    }

    public static Table InvasionTable(ModelAnalysis analysis) => new(
        ["invader", "resident", "at the state", "number"],
        analysis.Invasions.Select(invasion => (object?[])
        [
            Wording.Few([.. invasion.Invader]), Wording.Few([.. invasion.Resident]),
                Name(analysis, analysis.Equilibria[invasion.Equilibrium]), invasion.Number,
        ]));

    public static Summary Extinction(this Summary summary, IReadOnlyDictionary<string, double> chances) =>
        chances.Count == 0 ? summary : summary.Heading("The chance that one case dies out, if the compartments count individuals")
            .Table(new Table(["first case in", "chance"], chances.Select(chance => (object?[])[chance.Key, chance.Value])), MostRows);

    /// <summary>The results of the algebra, without their derivation.</summary>
    public static Summary Formulas(this Summary summary, SteadyFormulas? steady, Bifurcation? fold)
    {
        if (steady is null)
        {
            return summary;
        }

        summary.Heading("As formulas; 'epidsl derive' gives the rest");
        IEnumerable<Statement> statements =
        [
            .. steady.Model.Definitions,
            .. steady.Followers.Select(follower =>
                new Remark(follower.Left, " is declared as ", follower.Right, ", and moves with it in the indices.")),
            .. steady.Endemic.SelectMany(state => state.Coefficients is { } coefficients
                ? state.Formulas.Prepend<Statement>(new Remark(
                    state.Stars[state.Root],
                        $" is a root of the polynomial with the coefficients {string.Join<Formula>("; ", coefficients)}."))
                : state.Formulas),
            .. steady.Controls?.Statements(steady.Model.Fresh("Rc", "R0_c")) ?? [],
            .. steady.CentreManifold?.Statements[^1..] ?? [],
            .. fold is null
                ? []
                : (Statement[])[new Remark($"Endemic states exist down to a fold at R0 = {Format.Number(fold.ReproductionNumber)}.")],
            steady.GlobalStability.Reason,
        ];
        return statements.SelectMany(TextDocument.Lines).Aggregate(summary, (all, line) => all.Line(line));
    }

    public static Summary Equilibria(this Summary summary, ModelAnalysis analysis, ModelInfo info)
    {
        if (analysis.Equilibria.Count > 0)
        {
            Equilibrium[] shown = [.. analysis.Equilibria.Take(MostColumns)];
            bool sums = info.Compartments.Size > MostRows && info.Compartments.Count < info.Compartments.Size;
            IEnumerable<(string Name, int Offset, int Count)> rows = sums
                ? info.Compartments.Select(compartment => (compartment.Name, compartment.Offset, compartment.Count))
                : info.Compartments.Names.Select((name, i) => (name, i, 1));
            summary.Heading(sums ? "Equilibria, summed over the groups; --json and --out give each" : "Equilibria").Table(
                ["", .. shown.Select(equilibrium => Name(analysis, equilibrium))],
                rows.Select(row =>
                    (object?[])[row.Name, .. shown.Select(state => Cell(state.Values.Skip(row.Offset).Take(row.Count).Sum()))]));
        }

        foreach (Equilibrium equilibrium in analysis.Equilibria)
        {
            bool hasPolynomial = equilibrium.HurwitzDeterminants.Count > 0;
            summary.Heading($"{Name(analysis, equilibrium)}: {AnalysisWords.Of(equilibrium.Stability)}").Facts(
                ("eigenvalues", equilibrium.Eigenvalues.Count > 0 ? AnalysisWords.Eigenvalues(equilibrium.Eigenvalues) : null),
                ("polynomial", hasPolynomial ? AnalysisWords.Polynomial(equilibrium.CharacteristicPolynomial) : null),
                ("Routh-Hurwitz", hasPolynomial ? AnalysisWords.RouthHurwitz(equilibrium) : null));
        }

        return analysis.Search is "" ? summary : summary.Heading("Search").Facts(
            ("endemic states", analysis.Equilibria.Any(state => state.Kind != EquilibriumKind.DiseaseFree) ? null : "none found"),
            ("conserved", Few(analysis.ConservedTotals)),
            ("counters", Few(analysis.Counters)),
            ("zero eigenvalues", SetApart(analysis, info)))
            .Line("  " + analysis.Search.Replace(". ", ".\n  ", StringComparison.Ordinal));

        static object Cell(double value) => double.IsNaN(value) ? "grows" : value;
    }

    /// <summary>The indices of R0, and beside them those of an endemic state.</summary>
    public static Summary Indices(this Summary summary, ModelAnalysis analysis)
    {
        Equilibrium? endemic = Foremost(analysis);
        IEnumerable<KeyValuePair<string, IReadOnlyDictionary<string, double>>> states = endemic?.Sensitivity.AsEnumerable() ?? [];
        bool IsShown(string name) => states.Count() <= MostColumns + 1 || analysis.NextGeneration?.Compartments.Contains(name) != false;
        var columns = states.Where(state => IsShown(state.Key)).Take(MostColumns + 1).ToList();
        columns.InsertRange(0, analysis.Sensitivity.Count > 0 ? [new("R0", analysis.Sensitivity)] : []);
        string[] parameters =
        [
            .. AnalysisFigures.Strongest(analysis).Select(index => index.Key)
                .Union(columns.SelectMany(column => column.Value).Where(index => index.Value != 0).Select(index => index.Key)),
        ];
        return parameters is [] ? summary : summary
            .Heading($"Normalised sensitivity indices{(endemic is null ? "" : $", with those of the state '{Name(analysis, endemic)}'")}")
            .Table(
                new Table(
                    ["", .. columns.Select(column => column.Key)],
                    parameters.Select(name => (object?[])[name, .. columns.Select(column => (object)Math.Round(column.Value[name], 6))])),
                MostRows);
    }

    public static Summary Scan(this Summary summary, ParameterScan scan)
    {
        summary.Heading($"Scan of {scan.Name} from {Format.Number(scan.Values[0])} to {Format.Number(scan.Values[^1])}").Facts(
            ("R0", Span(scan.ReproductionNumbers)),
            ("endemic branches", scan.Branches is [] ? null : scan.Branches.Count(branch => branch.Kind != EquilibriumKind.DiseaseFree)),
            ("bifurcations", scan.Bifurcations.Count == 0 ? "none found" : null));
        return scan.Bifurcations.Count == 0 ? summary : summary.Line("").Table(
            ["bifurcation", scan.Name, "R0", ""],
            scan.Bifurcations.Select(found =>
                (object?[])
                [AnalysisWords.Of(found.Kind), Format.Number(found.Value, 8), found.ReproductionNumber, AnalysisWords.Meaning(found)]));
    }

    public static Summary Grid(this Summary summary, ReproductionGrid grid)
    {
        double[] numbers = [.. grid.ReproductionNumbers.SelectMany(row => row)];
        return summary.Heading($"R0 over {grid.FirstName} and {grid.SecondName}").Facts(
            ("points", Invariant($"{grid.FirstValues.Count} × {grid.SecondValues.Count}")),
            ("R0", Span(numbers)),
            ("above 1", Format.Percent((double)numbers.Count(number => number > 1) / numbers.Length) + " of the points"));
    }

    public static Summary Effective(this Summary summary, ModelInfo info, IReadOnlyList<double> numbers, Crossing[] crossings)
    {
        summary.Heading("Effective reproduction number along the simulation").Facts(
            ("range", Span(numbers)),
            ("crossings of 1", crossings is [] ? "none" : null),
            ("at the end", numbers[^1]));
        return crossings is [] ? summary : summary.Line("").Table(
            new Table(
                ["crossing", "at"],
                crossings.Select(crossing =>
                    (object?[])[crossing.Rises ? "rises above 1" : "falls below 1", Format.Time(crossing.Time, info)])),
            MostCrossings);
    }

    /// <summary>The endemic state whose indices are shown: stable if any is, and of those the one with the most infection.</summary>
    public static Equilibrium? Foremost(ModelAnalysis analysis) => analysis.Equilibria
        .Where(equilibrium => equilibrium.Sensitivity.Count > 0)
        .OrderBy(equilibrium => equilibrium.Stability == Stability.Stable)
        .LastOrDefault();

    private static Summary Matrix(
        this Summary summary, string title, IReadOnlyList<string> names, IReadOnlyList<IReadOnlyList<double>> rows) =>
        summary.Table([title, .. names], rows.Select((row, i) => (object?[])[names[i], .. row]));

    /// <summary>"endemic", or "endemic 2" if there are several.</summary>
    public static string Name(ModelAnalysis analysis, Equilibrium equilibrium)
    {
        List<Equilibrium> alike = [.. analysis.Equilibria.Where(other => other.Kind == equilibrium.Kind)];
        string kind = equilibrium.Kind == EquilibriumKind.Unclassified ? "equilibrium" : AnalysisWords.Of(equilibrium.Kind);
        return alike.Count == 1 ? kind : Invariant($"{kind} {alike.IndexOf(equilibrium) + 1}");
    }

    private static string? SetApart(ModelAnalysis analysis, ModelInfo info) =>
        analysis.Equilibria.Any(equilibrium => equilibrium.Eigenvalues.Count < info.Compartments.Size)
            ? "left out where they come from a conserved total, a counter, or a continuum of disease-free states"
            : null;

    private static string? Few(IReadOnlyList<string> items) => items.Count == 0
        ? null
        : string.Join("; ", items.Take(3).Select(item => item.Length > 80 ? item[..80] + "…" : item))
            + (items.Count > 3 ? Invariant($"; and {items.Count - 3} more") : "");

    private static string? Span(IEnumerable<double> numbers) => numbers.Where(double.IsFinite).ToArray() is [_, ..] finite
        ? $"from {Format.Number(finite.Min())} to {Format.Number(finite.Max())}"
        : null;
}
