using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Answers;

/// <summary>The parts of <c>analyze --json</c>.</summary>
internal static class AnalysisJson
{
    public static JsonFields Of(NextGenerationMatrix matrix, ModelInfo info) => new()
    {
        ["compartments"] = matrix.Compartments,
        ["diseaseFreeState"] = State(info, matrix.DiseaseFreeState),
        ["F"] = matrix.F,
        ["V"] = matrix.V,
        ["K"] = matrix.K,
    };

    public static JsonFields Of(Equilibrium equilibrium, ModelInfo info) => new()
    {
        ["kind"] = AnalysisWords.Of(equilibrium.Kind),
        ["state"] = State(info, equilibrium.Values),
        ["stable"] = equilibrium.Stability == Stability.Stable,
        ["stability"] = AnalysisWords.Of(equilibrium.Stability),
        ["eigenvalues"] = equilibrium.Eigenvalues.Select(value => (double[])[value.Real, value.Imaginary]),
        ["characteristicPolynomial"] = equilibrium.CharacteristicPolynomial,
        ["hurwitzDeterminants"] = equilibrium.HurwitzDeterminants,
        ["sensitivity"] = JsonFields.ByName(equilibrium.Sensitivity.Keys, (name, _) => equilibrium.Sensitivity[name]),
    };

    public static JsonFields Of(ParameterScan scan) => new()
    {
        ["parameter"] = scan.Name,
        ["values"] = scan.Values,
        ["r0"] = scan.ReproductionNumbers,
        ["bifurcations"] = scan.Bifurcations.Select(found => new JsonFields
        {
            ["kind"] = AnalysisWords.Of(found.Kind),
            ["value"] = found.Value,
            ["r0"] = found.ReproductionNumber,
            ["period"] = found.Period,
            ["state"] = State(scan.Info, found.Point.State),
        }),
        ["branches"] = scan.Branches.Select(branch => new JsonFields
        {
            ["kind"] = AnalysisWords.Of(branch.Kind),
            ["values"] = branch.Points.Select(point => point.Value),
            ["stability"] = branch.Points.Select(point => AnalysisWords.Of(point.Stability)),
            ["states"] = JsonFields.ByName(scan.Info.Compartments.Names, (_, i) => branch.Points.Select(point => point.State[i])),
        }),
    };

    public static JsonFields Of(ReproductionGrid grid) => new()
    {
        ["parameters"] = (string[])[grid.FirstName, grid.SecondName],
        ["values"] = (IReadOnlyList<double>[])[grid.FirstValues, grid.SecondValues],
        ["r0"] = grid.ReproductionNumbers,
    };

    private static JsonFields State(ModelInfo info, IReadOnlyList<double> values) =>
        JsonFields.ByName(info.Compartments.Names, (_, i) => values[i]);
}
