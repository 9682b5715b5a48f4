using System.Globalization;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Plots;

/// <summary>The figures of R0. Each is null where the analysis has nothing to show.</summary>
internal static class AnalysisFigures
{
    private const int MostCurves = 4;
    private const int MostContours = 7;

    /// <summary>The ranked indices of R0, without those that are 0.</summary>
    public static Figure? Sensitivity(ModelAnalysis analysis)
    {
        KeyValuePair<string, double>[] indices = Strongest(analysis);
        var bars = new Bars(null, [.. indices.Select(index => index.Key)], [.. indices.Select(index => index.Value)]);
        var panel = new Panel(new("sensitivity index of R0"), new("parameter"), bars);
        return indices is [] ? null : new("sensitivity", "Sensitivity of R0", panel)
        {
            Caption = "Each bar is the change of R0, in per cent, when that parameter rises by one per cent.",
        };
    }

    /// <summary>R0 against each of its strongest parameters, from half to one and a half times the value.</summary>
    /// <param name="model">The model that was analysed; it is not changed.</param>
    /// <param name="analysis">Its analysis.</param>
    /// <param name="options">The options of that analysis.</param>
    public static Figure? StrongestParameters(Model model, ModelAnalysis analysis, AnalysisOptions? options = null)
    {
        Panel[] panels =
        [
            .. Strongest(analysis)
                .Where(index => model.Info.Parameters.Find(index.Key) is (_, 1))
                .Take(MostCurves)
                .Select(index => Curve(model, index.Key, analysis.ReproductionNumber!.Value, options)),
        ];
        return panels is [] ? null : new("r0-curves", "R0 against its strongest parameters", panels)
        {
            Caption = "One parameter varies at a time. The dot is the model's own value.",
        };
    }

    public static Figure Grid(ReproductionGrid grid)
    {
        double[,] values = new double[grid.FirstValues.Count, grid.SecondValues.Count];
        foreach ((int i, IReadOnlyList<double> row) in grid.ReproductionNumbers.Index())
        {
            foreach ((int j, double number) in row.Index())
            {
                values[i, j] = number;
            }
        }

        var map = new HeatMap("R0", grid.FirstValues, grid.SecondValues, values)
        {
            Contours = Levels([.. values.Cast<double>().Where(double.IsFinite)]),
            Threshold = 1,
        };
        return new("r0-grid", $"R0 over {grid.FirstName} and {grid.SecondName}", new Panel(new(grid.FirstName), new(grid.SecondName), map))
        {
            Caption = "White lines are contours. The heavy one, if there is one, is R0 = 1.",
        };
    }

    public static Figure Effective(Simulation simulation, IReadOnlyList<double> numbers) => new(
        "effective-number",
        "Effective reproduction number",
        new Panel(
            Axis.Time(simulation.Info), new("cases per case") { Min = 0 }, new Line(null, simulation.Times, numbers), new Rule(null, 1)))
    {
        Caption = "The cases that one case would cause if conditions stayed as they are at that time.",
    };

    /// <summary>The indices of R0 that are not 0, by descending size.</summary>
    public static KeyValuePair<string, double>[] Strongest(ModelAnalysis analysis) =>
        [.. analysis.Sensitivity.Where(index => Math.Abs(index.Value) > 0)
            .OrderByDescending(index => Math.Round(Math.Abs(index.Value), 7))];

    /// <summary>1, and round values that are spread over the area of the map.</summary>
    private static double[] Levels(double[] values)
    {
        Array.Sort(values);
        double[] spread = values is []
            ? []
            : [.. Enumerable.Range(0, MostContours).Select(i => values[(int)((i + 0.5) / MostContours * values.Length)])];
        int digits = Enumerable.Range(1, 6).FirstOrDefault(
            count => spread.Select(level => Round(level, count)).Distinct().Count() >= MostContours - 2, 1);
        return [.. spread.Select(level => Round(level, digits)).Append(1).Distinct().Order()];

        static double Round(double value, int digits) =>
            double.Parse(value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }

    private static Panel Curve(Model model, string name, double own, AnalysisOptions? options)
    {
        double value = model.Get(name);
        double[] values = [.. Enumerable.Range(10, 21).Select(step => value * step / 20)];
        double[] numbers = Array.ConvertAll(values, other => ReproductionNumber(model.Clone(), name, other, options));
        Mark[] threshold = numbers.Any(number => number < 3) && numbers.Any(number => number > 0.3) ? [new Rule("R0 = 1", 1)] : [];
        return new(new(name), new("R0"), [new Line(null, values, numbers), new Points(null, [value], [own]), .. threshold])
        {
            Title = $"{name} = {Format.Number(value, 4)}",
        };
    }

    private static double ReproductionNumber(Model copy, string name, double value, AnalysisOptions? options)
    {
        try
        {
            copy.Set(name, value);
            return copy.ReproductionNumber(options);
        }
        catch (ModelException)
        {
            // The curve has a gap where the model has no R0.
            return double.NaN;
        }
    }
}
