using System.Text.RegularExpressions;
using EpiDsl.Generator.Diagnostics;
using EpiDsl.Generator.Reading;
using EpiDsl.Generator.Syntax;

namespace EpiDsl.Generator.Binding;

/// <summary>Checks the symbols and the scenarios, which change no equation.</summary>
internal static class Annotations
{
    private const int LongestSymbol = 80;

    private const string Greek = "alpha|beta|gamma|delta|epsilon|varepsilon|zeta|eta|theta|vartheta|iota|kappa|lambda|mu|nu|xi|pi|rho|"
        + "varrho|sigma|tau|upsilon|phi|varphi|chi|psi|omega|Gamma|Delta|Theta|Lambda|Xi|Pi|Sigma|Upsilon|Phi|Psi|Omega";

    private const string Letter = @"(?:[A-Za-zΑ-Ωα-ωϵϑϕ][\u0300-\u030A]?|\\(?:" + Greek + @")(?![A-Za-z]) ?)";
    private const string Base = @"(?:" + Letter + @"+[0-9]*|\\(?:bar|hat|tilde|dot)(?:\{" + Letter + @"\}| ?" + Letter + "))";
    private const string Small = "(?:" + Letter + @"|[0-9*+\-,]|\\(?:ast|star|prime|infty)(?![A-Za-z]))";
    private const string Script = "(?:" + Small + @"|\{" + Small + @"+\})";

    /// <summary>A base, and then at most one script of each kind.</summary>
    private static readonly Regex Typesettable =
        new($"^{Base}(?:['*]|'')?(?:_{Script}(?:\\^{Script}|['*])?|(?<!['*])\\^{Script}(?:_{Script})?)?\\z", RegexOptions.CultureInvariant);

    public static void Bind(BindingContext context, BoundModel model, Entry[] entries)
    {
        foreach (Entry entry in entries.Where(entry => entry.Has("Symbol")))
        {
            BindSymbol(context.Symbols.All.FirstOrDefault(symbol => symbol.Entry == entry), entry.Text("Symbol"), model);
        }

        foreach (Entry entry in entries.Where(entry => entry.Kind == DeclarationKind.Scenario))
        {
            (Snippet name, Snippet settings) = (entry.Text("name"), entry.Text("settings"));
            if (name.Text.Trim().Length == 0 || model.Scenarios.Exists(other => other.Name == name.Text.Trim()))
            {
                name.Report(Rule.Scenario, null, "Each scenario has a name of its own.");
            }

            model.Scenarios.Add((name.Text.Trim(), settings.Text));
            foreach ((TextRange target, TextRange value) in settings.Text.Trim().Length == 0 ? [] : Assignments.Split(settings.Text))
            {
                CheckSetting(context, settings, target, value);
            }
        }
    }

    private static void BindSymbol(Symbol? owner, Snippet source, BoundModel model)
    {
        string symbol = source.Text.Trim();
        string? fault = owner is null ? "Only a declared name has a symbol."
            : symbol.Length > LongestSymbol || !Typesettable.IsMatch(symbol)
                ? "A symbol is letters or Greek, perhaps under \\bar, \\hat, \\tilde or \\dot, with a subscript and a superscript: "
                    + "\\beta^*, \\bar{\\sigma}, R_{hv}."
            : model.Symbols.Find(other => other.Symbol == symbol).Name is { } first ? $"'{first}' has this symbol too. Choose another."
            : null;
        if (fault is null)
        {
            model.Symbols.Add((owner!.Name, symbol));
        }
        else
        {
            source.Report(Rule.Symbol, null, fault);
        }
    }

    private static void CheckSetting(BindingContext context, Snippet source, TextRange target, TextRange value)
    {
        if (value.Start == target.End)
        {
            source.Report(Rule.Scenario, null, "A scenario is a list of settings, such as \"contact = 1.3, u = 0\".");
        }
        else if (Parser.Name(source.Only(target)) is { } name)
        {
            Symbol? symbol = context.Symbols.Find(name.Name.Text);
            if (symbol is null)
            {
                context.Symbols.ReportUnknown(source, name.Name, []);
            }
            else if (symbol.Kind is DeclarationKind.Let or DeclarationKind.Flow)
            {
                source.Report(Rule.Scenario, name.Range, $"A scenario cannot set {symbol.Phrase}. Set a parameter that it uses.");
            }

            Snippet number = source.Only(value);
            ExpressionBinder.Bind(context, new(number, Parser.Expression(number)), Scope.Empty(context.Graph), Setting.Number);
        }
    }
}
