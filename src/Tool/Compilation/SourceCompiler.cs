using System.Collections.Immutable;
using System.Globalization;
using System.Runtime.InteropServices;
using EpiDsl.Generator;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Emit;
using Microsoft.CodeAnalysis.Text;

namespace EpiDsl.Tool.Compilation;

/// <summary>Compiles a text as a new console project with the EpiDsl package would. The only file of the tool that knows Roslyn.</summary>
internal static class SourceCompiler
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Net.Http;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    private static readonly CSharpParseOptions Language =
        new CSharpParseOptions(LanguageVersion.Latest).WithFeatures([new("FileBasedProgram", "true")]);

    private static readonly MetadataReference[] References =
    [
        .. Directory.EnumerateFiles(RuntimeEnvironment.GetRuntimeDirectory(), "System.*.dll")
            .Where(path => !path.EndsWith(".Native.dll", StringComparison.Ordinal))
            .Append(typeof(Model).Assembly.Location)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static CompiledSource Compile(string source, CancellationToken cancellationToken)
    {
        SyntaxTree tree = CSharpSyntaxTree.ParseText(source, Language, "Model.cs", cancellationToken: cancellationToken);
        CSharpGeneratorDriver.Create([new EpiDslGenerator().AsSourceGenerator()], parseOptions: Language).RunGeneratorsAndUpdateCompilation(
            Project(tree, cancellationToken), out Microsoft.CodeAnalysis.Compilation project, out ImmutableArray<Diagnostic> ours,
            cancellationToken);

        // Without generated code, every use of the model in a method body would be an error too, and bury the cause.
        if (ours.Any(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error))
        {
            IEnumerable<Diagnostic> declared =
                project.GetParseDiagnostics(cancellationToken).Concat(project.GetDeclarationDiagnostics(cancellationToken));
            return new([], Describe(ours.Concat(declared), tree));
        }

        using var assembly = new MemoryStream();
        EmitResult emitted = project.Emit(assembly, cancellationToken: cancellationToken);
        return new(emitted.Success ? assembly.ToArray() : [], Describe(ours.Concat(emitted.Diagnostics), tree));
    }

    private static CSharpCompilation Project(SyntaxTree tree, CancellationToken cancellationToken)
    {
        bool isApp = tree.GetCompilationUnitRoot(cancellationToken).Members.Any(member => member is GlobalStatementSyntax);
        var options = new CSharpCompilationOptions(
            isApp ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary,
            optimizationLevel: OptimizationLevel.Release,
            nullableContextOptions: NullableContextOptions.Enable);
        SyntaxTree usings = CSharpSyntaxTree.ParseText(ImplicitUsings, Language, cancellationToken: cancellationToken);
        return CSharpCompilation.Create("EpiDslModel", [tree, usings], References, options);
    }

    private static Output.Diagnostic[] Describe(IEnumerable<Diagnostic> diagnostics, SyntaxTree tree) => UnknownAttributes.Explain(
        diagnostics.Where(found => Matters(found, tree)).Select(found => Describe(found, tree)).Distinct()
            .OrderBy(found => (found.Line, found.Column)));

    private static bool Matters(Diagnostic diagnostic, SyntaxTree tree) => !diagnostic.IsSuppressed && diagnostic.Severity switch
    {
        DiagnosticSeverity.Error => true,
        DiagnosticSeverity.Warning => IsIn(tree, diagnostic) || diagnostic.Location == Location.None,
        _ => false,
    };

    private static bool IsIn(SyntaxTree tree, Diagnostic diagnostic) => diagnostic.Location.GetLineSpan().Path == tree.FilePath;

    private static Output.Diagnostic Describe(Diagnostic diagnostic, SyntaxTree tree)
    {
        Output.Severity severity = diagnostic.Severity == DiagnosticSeverity.Error ? Output.Severity.Error : Output.Severity.Warning;
        var described = new Output.Diagnostic(severity, diagnostic.GetMessage(CultureInfo.InvariantCulture)) { Id = diagnostic.Id };
        if (!IsIn(tree, diagnostic))
        {
            return described;
        }

        TextSpan span = diagnostic.Location.SourceSpan;
        TextLine line = tree.GetText().Lines.GetLineFromPosition(span.Start);
        return described with
        {
            Line = line.LineNumber + 1,
            Column = span.Start - line.Start + 1,
            Length = Math.Min(span.End, line.End) - span.Start,
            SourceLine = line.ToString(),
        };
    }
}
