using EpiDsl.Tool.Output;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace EpiDsl.Tool.Compilation;

/// <summary>Turns expressions from the command line into lets of the model, so that they run in its kernels like any other.</summary>
internal sealed class ExtraLets(LoadedModel loaded)
{
    private readonly List<(string Name, string Expression, string Flag)> lets = [];

    /// <summary>The name under which <see cref="Compile"/>'s model has an expression. A name that it has already stays.</summary>
    /// <param name="expression">What the user typed.</param>
    /// <param name="flag">Where, for errors.</param>
    public string NameOf(string expression, string flag)
    {
        if (IsDeclared(expression))
        {
            return expression;
        }

        if (!lets.Exists(let => let.Expression == expression))
        {
            string name = Enumerable.Range(1, int.MaxValue).Select(i => Invariant($"Measured{i}"))
                .First(free => !loaded.Source.Contains(free, StringComparison.Ordinal) && !lets.Exists(let => let.Name == free));
            lets.Add((name, expression, flag));
        }

        return lets.Find(let => let.Expression == expression).Name;
    }

    public Model Compile() => lets is [] ? loaded.Model : Recompile();

    private bool IsDeclared(string name)
    {
        try
        {
            return (loaded.Info.Compartments.Find(name) ?? loaded.Info.Outputs.Find(name)) is not null;
        }
        catch (ModelException) when (name.Count(c => c == '[') > 1)
        {
            // "I[child] + I[adult]" starts and ends as one group's name does.
            return false;
        }
    }

    /// <summary>A method of its own, so that Roslyn is loaded only if there is an expression.</summary>
    private Model Recompile()
    {
        int position = EndOfAttributes();
        int firstLine = CSharpSyntaxTree.ParseText(loaded.Source[..position]).GetText().Lines.Count + 1;
        IEnumerable<string> lines = lets.Select(let =>
            $"[global::EpiDsl.Let(\"{let.Name}\", {SymbolDisplay.FormatLiteral(let.Expression, quote: true)})]\n");
        try
        {
            return loaded.Recompile(loaded.Source.Insert(position, "\n" + string.Concat(lines))).Model;
        }
        catch (InputException failure)
        {
            throw new InputException([.. failure.Diagnostics.Where(found => found.Severity == Severity.Error).Select(error =>
                error.Line - firstLine is >= 0 and int i && i < lets.Count
                    ? AgainstFlag(error, lets[i].Expression, lets[i].Flag)
                    : error)]);
        }
    }

    private static Diagnostic AgainstFlag(Diagnostic error, string expression, string flag) =>
        new(Severity.Error, $"In {flag}, '{expression}': {error.Message}") { Id = error.Id };

    /// <summary>Where the model's class declaration goes on after its attributes.</summary>
    private int EndOfAttributes()
    {
        string wanted = loaded.Model.GetType().FullName!.Replace('+', '.');
        return CSharpSyntaxTree.ParseText(loaded.Source).GetRoot().DescendantNodes().OfType<ClassDeclarationSyntax>()
            .First(type => string.Join('.', type.AncestorsAndSelf().Reverse().SelectMany(Names)) == wanted)
            .Modifiers[0].SpanStart;

        static IEnumerable<string> Names(Microsoft.CodeAnalysis.SyntaxNode node) => node switch
        {
            BaseNamespaceDeclarationSyntax space =>
                space.Name.DescendantNodesAndSelf().OfType<IdentifierNameSyntax>().Select(part => part.Identifier.ValueText),
            TypeDeclarationSyntax type => [type.Identifier.ValueText],
            _ => [],
        };
    }
}
