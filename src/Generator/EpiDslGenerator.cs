using EpiDsl.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace EpiDsl.Generator;

/// <summary>Derives and emits the code of each class marked <c>[EpiModel]</c>.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class EpiDslGenerator : IIncrementalGenerator
{
    internal const string CompileStep = "Compile";

    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValuesProvider<CompiledModel> models = Classes(context, DeclarationKind.EpiModel, DeclarationReader.Read)
            .Select(ModelCompiler.Compile)
            .WithTrackingName(CompileStep);

        context.RegisterSourceOutput(models, static (output, model) =>
        {
            foreach (GeneratedFile file in model.Files)
            {
                output.AddSource(file.Name, file.Text);
            }
        });

        // Problems hold no positions, so that moving a class recompiles nothing. They find theirs here.
        ReportProblems(context, models);
        ReportProblems(
            context, Classes(context, DeclarationKind.Compartment, DeclarationReader.ReadUnmarked).Select(ModelCompiler.Compile));
    }

    private static IncrementalValuesProvider<ModelSource> Classes(
        IncrementalGeneratorInitializationContext context,
        DeclarationKind attribute,
        Func<GeneratorAttributeSyntaxContext, CancellationToken, ModelSource?> read) =>
        context.SyntaxProvider
            .ForAttributeWithMetadataName($"EpiDsl.{attribute}Attribute", static (node, _) => node is TypeDeclarationSyntax, read)
            .Where(static source => source is not null)!;

    private static void ReportProblems(
        IncrementalGeneratorInitializationContext context, IncrementalValuesProvider<CompiledModel> models) =>
        context.RegisterSourceOutput(
            models.Where(static model => model.Problems.Count > 0).Combine(context.CompilationProvider),
            static (output, pair) =>
            {
                foreach (Diagnostic diagnostic in ProblemLocator.Locate(pair.Left.Class, pair.Left.Problems, pair.Right))
                {
                    output.ReportDiagnostic(diagnostic);
                }
            });
}
