using System.Globalization;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

/// <summary>A number on the command line: <c>0.5</c>, <c>1e6</c> or <c>1/7</c>.</summary>
internal static class ConstantExpression
{
    /// <param name="text">What the user typed.</param>
    /// <param name="flag">Where, for the error.</param>
    public static double Evaluate(string text, string flag) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw new InputException($"{flag} takes a number such as 0.5, 1e6 or 1/7; not '{text}'.");

    public static double[] EvaluateList(string text, string flag) => [.. Flags.SplitList(text).Select(item => Evaluate(item, flag))];
}
