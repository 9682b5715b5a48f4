using EpiDsl.Common;
using EpiDsl.Generator.Diagnostics;
using EpiDsl.Generator.Reading;
using EpiDsl.Generator.Syntax;

namespace EpiDsl.Generator.Binding;

/// <summary>The declared names of a model. A declared name wins over any built-in one but <c>t</c>.</summary>
internal sealed class SymbolTable(ProblemList problems)
{
    private const int LongestSplitName = 40;

    private readonly Dictionary<string, Symbol> byKey = [];
    private readonly List<Symbol> symbols = [];
    private readonly HashSet<string> mentioned = [];

    public IReadOnlyList<Symbol> All => symbols;

    public Symbol? Find(string name) => byKey.Find(Names.Key(name));

    public IEnumerable<Symbol> OfKind(DeclarationKind kind) => symbols.Where(symbol => symbol.Kind == kind);

    public void Declare(Entry entry)
    {
        foreach (Token token in entry.Uses.SelectMany(Lexer.Scan).Where(token => token.Kind == TokenKind.Name))
        {
            mentioned.Add(Names.Key(token.Text));
        }

        if (entry.Kind is >= DeclarationKind.Compartment and <= DeclarationKind.Let)
        {
            Declare(entry, entry.Text("name"));
        }
        else if (entry.Kind == DeclarationKind.Flow && entry.Text("Name") is var name && Names.IsName(name.Text.Split('[')[0].Trim()))
        {
            Declare(entry, name);
        }
    }

    /// <summary>Whether any expression or route names it, or seems to have meant to.</summary>
    public bool IsMentioned(Symbol symbol) => mentioned.Contains(Names.Key(symbol.Name));

    /// <summary>Reports a name that is not declared, with its likely meaning.</summary>
    public void ReportUnknown(Snippet source, Token name, IEnumerable<string> alsoKnown)
    {
        if (problems.IsFull)
        {
            return;
        }

        string? sameButCase = symbols.Find(symbol => string.Equals(symbol.Name, name.Text, StringComparison.OrdinalIgnoreCase))?.Name;
        string? nearest = sameButCase ?? Spelling.Nearest(name.Text, symbols.Select(symbol => symbol.Name).Concat(alsoKnown));
        string[] factors = sameButCase is null && name.Text.Length <= LongestSplitName ? Split(name.Text) : [];
        string[] meanings = [.. new[] { factors.Join("*"), nearest }.Where(meaning => !string.IsNullOrEmpty(meaning))!];
        mentioned.UnionWith(factors.Append(nearest ?? "").Select(Names.Key));
        source.Report(Rule.UnknownName, name.Range, $"'{source.Quote(name.Range)}' is not declared. " + (name.Text, meanings) switch
        {
            ("e", _) => "Write a power of e as 'exp(x)'" + (nearest is null ? "." : $", or did you mean '{nearest}'?"),
            (_, []) => "Declare it as a Parameter, a Let or a Compartment.",
            _ => $"Did you mean '{meanings.Join("' or '")}'?",
        });
    }

    private void Declare(Entry entry, Snippet source)
    {
        if (Parser.Name(source) is not { } head)
        {
            return;
        }

        var symbol = new Symbol(entry, source, head);
        if (symbol.Name == "t")
        {
            source.Report(Rule.InvalidName, head.Name.Range, "'t' is the time. Choose another name.");
        }
        else if (Find(symbol.Name) is { } first)
        {
            source.Report(
                Rule.Duplicate, head.Name.Range, $"'{symbol.Name}' is already declared, as {first.Phrase}. Rename or remove one.");
        }
        else
        {
            symbols.Add(byKey[Names.Key(symbol.Name)] = symbol);
        }
    }

    /// <summary>The fewest declared names that spell a text, as "betaSI"; none if no names do.</summary>
    private string[] Split(string text)
    {
        string[]?[] best = new string[]?[text.Length + 1];
        best[0] = [];
        for (int end = 1; end <= text.Length; end++)
        {
            for (int start = 0; start < end; start++)
            {
                if (best[start] is { } before && Find(text[start..end]) is not null && !(best[end]?.Length <= before.Length))
                {
                    best[end] = [.. before, text[start..end]];
                }
            }
        }

        return best[text.Length] ?? [];
    }
}
