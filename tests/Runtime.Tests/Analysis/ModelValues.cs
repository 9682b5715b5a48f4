namespace EpiDsl.Tests.Analysis;

internal static class ModelValues
{
    public static T With<T>(this T model, string name, params double[] values)
        where T : Model
    {
        model.Set(name, values);
        return model;
    }

    public static void AssertWarns(this ModelAnalysis analysis, string phrase) =>
        Assert.Contains(analysis.Warnings, warning => warning.Contains(phrase, StringComparison.Ordinal));
}
