using System.Text.RegularExpressions;
using EpiDsl.Generator.Diagnostics;
using EpiDsl.Generator.Reading;
using EpiDsl.Generator.Syntax;

namespace EpiDsl.Generator.Binding;

/// <summary>A value as written: an expression or an array, or neither once its error has been reported.</summary>
internal sealed record Value(Snippet Source, Expr? Expr = null, double[]? Array = null);

/// <summary>One declaration, with its arguments checked for their types and parsed on first use.</summary>
internal sealed class Entry(int position, Declaration declaration, ProblemList problems)
{
    private readonly Dictionary<string, Value> values = [];

    public DeclarationKind Kind => IsConstantControl ? DeclarationKind.Parameter : declaration.Kind;

    public bool IsConstantControl => declaration.Kind == DeclarationKind.Control && Raw("Constant") is true;

    public string? Description => Raw("Description") as string;

    /// <summary>The text of every argument that holds names in use.</summary>
    public IEnumerable<string> Uses => declaration.Arguments
        .Where(argument => argument.Name is not ("Description" or "Title" or "TimeUnit" or "Name" or "labels" or "Population" or "Symbol"))
        .Where(_ => Kind != DeclarationKind.Scenario)
        .Where(argument => argument.Name != "name" || Kind == DeclarationKind.Derivative)
        .Select(argument => argument.Value)
        .OfType<string>();

    /// <summary>Of a compartment. A reservoir holds pathogen, so it is infected without saying so.</summary>
    public bool IsInfected => Raw("Infected") is true || Raw("Reservoir") is true;

    public object? Raw(string argument) => Find(argument)?.Value;

    public bool Has(string argument) => Raw(argument) is not null;

    public Snippet Text(string argument) => new(Raw(argument) as string ?? "", new(position, argument), problems);

    public Value Value(string argument) => values.GetOrAdd(argument, () => Read(argument));

    public void Report(Rule rule, string message) => problems.Add(rule, new(position), message);

    private Argument? Find(string argument) => declaration.Arguments.FirstOrDefault(candidate => candidate.Name == argument);

    private Value Read(string argument)
    {
        Snippet source = Text(argument);
        if (Find(argument)?.IntegerArithmetic is { } written)
        {
            source.Report(Rule.IntegerArithmetic, null, written.Contains('^')
                ? $"In C#, '^' is no power. Put the expression in quotes: \"{written}\"."
                : $"C# divides integers without their remainder, so {written} is not what it seems. "
                    + $"Write \"{written}\" or {Real(written)}.");
            return new(source);
        }

        switch (Raw(argument))
        {
            case string:
                return new(source, Parser.Expression(source));
            case double number:
                return new(source, new NumberExpr(default, number));
            case EquatableArray<object?> items when items.All(item => item is double):
                return new(source, Array: [.. items.Cast<double>()]);
            default:
                source.Report(Rule.ValueType, null, "A value is a number, an expression in quotes, or an array of numbers.");
                return new(source);
        }

        static string Real(string division) =>
            Regex.IsMatch(division, @"^\d+\s*/") ? Regex.Replace(division, @"^\d+", "$0.0") : $"(double){division}";
    }
}
