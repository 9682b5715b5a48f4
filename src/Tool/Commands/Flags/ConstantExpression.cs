using System.Globalization;
using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Binding;
using EpiDsl.Generator.Diagnostics;
using EpiDsl.Generator.Reading;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

/// <summary>A number on the command line: <c>1e6</c>, or an expression without names such as <c>1/7</c> or <c>log(2)/5</c>.</summary>
internal static class ConstantExpression
{
    /// <param name="text">What the user typed.</param>
    /// <param name="flag">Where, for the error.</param>
    public static double Evaluate(string text, string flag) =>
        (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double plain) ? plain : Compute(text)) is { } value
        && double.IsFinite(value)
            ? value
            : throw new InputException($"{flag} takes a finite number such as 0.5, 1e6 or 1/7; not '{text}'.");

    public static double[] EvaluateList(string text, string flag) => [.. Flags.SplitList(text).Select(item => Evaluate(item, flag))];

    /// <summary>Reads the text as a compartment's initial value, so that it means exactly what it would in a model.</summary>
    private static double? Compute(string text)
    {
        if (TypedDate.IsMeant(text))
        {
            return null;
        }

        var only = new Declaration(DeclarationKind.Compartment, new([new("name", "x"), new("value", text)]));
        var source =
            new ModelSource(new(new([]), new([new("class", "Constant")]), "Constant"), new([new(DeclarationKind.EpiModel, new([])), only]));
        try
        {
            return ModelBinder.Bind(source, new(), CancellationToken.None) is { } model
                ? Evaluator.Evaluate(model.Compartments[0].Initial, _ => null)
                : null;
        }
        catch (LimitException)
        {
            return null;
        }
    }
}
