using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Answers;

/// <summary>Uncertain numbers and risks, as JSON and in words.</summary>
internal static class Spread
{
    public static JsonFields Json(Sample sample) => new()
    {
        ["mean"] = sample.Mean,
        ["sd"] = sample.StandardDeviation,
        ["quantiles"] = ByProbability(EnsembleTables.Probabilities, p => sample.Quantile(p)),
    };

    public static JsonFields ByProbability(IReadOnlyList<double> levels, Func<double, object> quantile) =>
        JsonFields.ByName(levels.Select(p => Invariant($"{p}")), (_, i) => quantile(levels[i]));

    public static JsonFields Json(ConstraintRisk risk) => new() { ["name"] = risk.Name, ["chanceBroken"] = risk.ChanceBroken };

    /// <summary>The median and the middle 95%: "1200 (800 to 1900)".</summary>
    public static string Text(Sample sample, int digits = 3, bool negated = false)
    {
        double Quantile(double p) => negated ? -sample.Quantile(1 - p) : sample.Quantile(p);
        string At(double p) => Format.Number(Format.Rounded(Significant(Quantile(p), digits), digits));
        return sample.Quantile(0) == sample.Quantile(1) ? At(0.5) : $"{At(0.5)} ({At(0.025)} to {At(0.975)})";
    }

    public static Summary Risks(this Summary summary, IReadOnlyList<ConstraintRisk> risks) => risks is [] ? summary : summary
        .Heading("Constraints")
        .Table(["constraint", "broken in"], risks.Select(risk => (object?[])[risk.Name, $"{Format.Percent(risk.ChanceBroken)} of draws"]));

    private static double Significant(double value, int digits) =>
        Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) + 1 - digits) is > 1 and var unit ? Math.Round(value / unit) * unit : value;
}
