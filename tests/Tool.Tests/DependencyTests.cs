using EpiDsl.Tests;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace EpiDsl.Tool.Tests;

/// <summary>Holds the folders of the runtime to the order of docs/architecture.md.</summary>
public sealed class DependencyTests
{
    /// <summary>A folder may use its own layer and those before it.</summary>
    private static readonly string[][] Layers =
    [
        ["Numerics"],
        ["Attributes", "Models", "CompilerServices"],
        ["Solving"],
        ["Simulation"],
        ["Control"],
        ["Analysis"],
        ["Stochastic"],
        ["Ensembles"],
        ["Inference"],
    ];

    private static readonly string Root = Repository.PathOf("src/Runtime");

    [Fact]
    public void No_folder_of_the_runtime_uses_a_later_one()
    {
        var options = new CSharpParseOptions(LanguageVersion.Preview);
        SyntaxTree[] files =
        [
            .. Directory.GetDirectories(Root).SelectMany(folder => Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories))
                .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), options, path)),
        ];
        SyntaxTree usings = CSharpSyntaxTree.ParseText(
            "global using System; global using System.Collections.Generic; global using System.Linq;", options);
        IEnumerable<MetadataReference> framework = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path).StartsWith("System.", StringComparison.Ordinal))
            .Select(path => MetadataReference.CreateFromFile(path));
        var runtime = CSharpCompilation.Create("Runtime", [usings, .. files], framework);

        (string User, string Used, string Name)[] uses = [.. files.SelectMany(file => Uses(runtime.GetSemanticModel(file))).Distinct()];

        Assert.Contains(uses, use => LayerOf(use.Used) < LayerOf(use.User));
        Assert.Equal("", string.Join('\n', uses.Where(use => LayerOf(use.Used) > LayerOf(use.User) && !IsAllowed(use))));
    }

    /// <summary>Numerics may fail as any solver does.</summary>
    private static bool IsAllowed((string User, string Used, string Name) use) => use.Name == nameof(SolverException);

    /// <summary>A partial type, such as Model, belongs to its earliest folder; each of its members, to the one that declares it.</summary>
    private static IEnumerable<(string User, string Used, string Name)> Uses(SemanticModel file) =>
        from name in file.SyntaxTree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
        let symbol = file.GetSymbolInfo(name).Symbol
        where symbol is not (null or INamespaceSymbol) && symbol.DeclaringSyntaxReferences.Length > 0
        let home = symbol.DeclaringSyntaxReferences.Select(place => Relative(place.SyntaxTree)).MinBy(LayerOf)
        select (Relative(file.SyntaxTree), home, symbol.Name);

    private static string Relative(SyntaxTree file) => Path.GetRelativePath(Root, file.FilePath);

    private static int LayerOf(string file) =>
        Array.FindIndex(Layers, layer => layer.Contains(file.Split(Path.DirectorySeparatorChar)[0])) is >= 0 and var found
            ? found
            : throw new InvalidOperationException($"The folder of {file} has no place among the layers.");
}
