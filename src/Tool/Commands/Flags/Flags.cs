using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using EpiDsl.Common;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

/// <summary>The kinds of flag. Numbers read the same in every culture, and may be written 1e6 or 1/7. One not given is null.</summary>
internal static class Flags
{
    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<string> Text(string name, string placeholder, string description) =>
        new(name) { HelpName = placeholder, Description = description };

    /// <summary>A flag that may be given many times.</summary>
    public static Option<string[]> Repeated(string name, string placeholder, string description) =>
        new(name) { HelpName = placeholder, Description = description, Arity = ArgumentArity.OneOrMore };

    public static Option<double?> Number(string name, string placeholder, string description) =>
        One<double?>(name, placeholder, description, text => ConstantExpression.Evaluate(text, name));

    /// <summary>A time of the model, or a date.</summary>
    public static TimeOption Time(string name, string placeholder, string description) =>
        new(name) { HelpName = $"{placeholder}|DATE", Description = description };

    public static Option<int?> Integer(string name, string placeholder, string description) =>
        One<int?>(name, placeholder, description, text => (int)Whole(name, text, int.MaxValue));

    public static Option<long?> Long(string name, string placeholder, string description) =>
        One<long?>(name, placeholder, description, text => Whole(name, text, long.MaxValue));

    /// <summary>Numbers between commas; the flag may be repeated.</summary>
    public static Option<double[]?> Numbers(string name, string placeholder, string description) =>
        Many(name, placeholder, description, text => ConstantExpression.EvaluateList(text, name));

    /// <summary>Names between commas, such as <c>beta,C[child,adult]</c>; the flag may be repeated.</summary>
    public static Option<string[]?> Names(string name, string placeholder, string description) =>
        Many(name, placeholder, description, text => SplitList(text).Where(item => item.Length > 0));

    /// <summary>One of a few words, each of which stands for a value.</summary>
    public static Option<T?> Choice<T>(string name, string description, params (string Word, T Value)[] choices)
        where T : struct
    {
        string[] words = [.. choices.Select(choice => choice.Word)];
        return One<T?>(name, string.Join('|', words), description, text => Array.IndexOf(words, text.ToLowerInvariant()) is >= 0 and int i
            ? choices[i].Value
            : throw new InputException($"{name} takes {string.Join(", ", words)}; not '{text}'.{Spelling.Suggest(text, words)}"));
    }

    /// <summary>The two sides of <c>name=value</c>.</summary>
    public static (string Name, string Value) Split(string flag, string assignment, string example) =>
        assignment.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, { Length: > 0 } value]
            ? (name, value)
            : throw new InputException($"{flag} takes a name, '=' and a value, as in '{flag} {example}'; not '{assignment}'.");

    /// <summary>The ends of <c>0.1..0.5</c>.</summary>
    public static (double From, double To) Range(string flag, string text) => text.Split("..") is [var from, var to] && !to.StartsWith('.')
        ? (ConstantExpression.Evaluate(from, flag), ConstantExpression.Evaluate(to, flag))
        : throw new InputException($"{flag} takes a range such as 0.1..0.5; not '{text}'.");

    /// <summary>Splits at the commas that stand outside brackets.</summary>
    public static IEnumerable<string> SplitList(string text)
    {
        int start = 0;
        for (int i = 0, depth = 0; i < text.Length; i++)
        {
            depth += text[i] switch { '(' or '[' => 1, ')' or ']' => -1, _ => 0 };
            if (text[i] == ',' && depth == 0)
            {
                yield return text[start..i].Trim();
                start = i + 1;
            }
        }

        yield return text[start..].Trim();
    }

    private static long Whole(string flag, string text, long largest) =>
        long.TryParse(text, CultureInfo.InvariantCulture, out long exact) && exact >= -largest && exact <= largest ? exact
        : ConstantExpression.Evaluate(text, flag) is var value && double.IsInteger(value) && Math.Abs(value) < largest ? (long)value
        : throw new InputException(Invariant($"{flag} takes a whole number up to {largest}; not '{text}'."));

    private static Option<T> One<T>(string name, string placeholder, string description, Func<string, T> read) => new(name)
    {
        HelpName = placeholder,
        Description = description,
        CustomParser = result => Reporting(result, () => read(result.Tokens[0].Value)),
    };

    private static Option<T[]?> Many<T>(string name, string placeholder, string description, Func<string, IEnumerable<T>> read) => new(name)
    {
        HelpName = placeholder,
        Description = description,
        Arity = ArgumentArity.OneOrMore,
        CustomParser = result => Reporting(result, () => result.Tokens.SelectMany(token => read(token.Value)).ToArray()),
    };

    private static T? Reporting<T>(ArgumentResult result, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException error)
        {
            result.AddError(error.Message);
            return default;
        }
    }
}
