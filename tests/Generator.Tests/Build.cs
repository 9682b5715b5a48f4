using System.Collections.Immutable;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using EpiDsl.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace EpiDsl.Generator.Tests;

/// <summary>A consumer's build: the generator, then the C# compiler with nullable, XML docs and every warning on.</summary>
internal sealed class Build
{
    private static readonly CSharpParseOptions Parsing = new(documentationMode: DocumentationMode.Diagnose);

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path) is "EpiDsl.dll" || Path.GetFileName(path).StartsWith("System.", StringComparison.Ordinal))
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    private readonly Compilation output;

    public Build(params string[] files)
    {
        Driver = NewDriver().RunGeneratorsAndUpdateCompilation(Compile(files), out output, out ImmutableArray<Diagnostic> diagnostics);
        Diagnostics = [.. diagnostics.Where(diagnostic => !diagnostic.IsSuppressed)];
    }

    public GeneratorDriver Driver { get; }

    /// <summary>The generator's own.</summary>
    public Diagnostic[] Diagnostics { get; }

    public GeneratedSourceResult[] Files => [.. Driver.GetRunResult().Results[0].GeneratedSources];

    public Assembly Assembly => field ??= Load();

    /// <summary>Builds one class, named Subject, from its attributes.</summary>
    public static Build Of(string attributes) => new(Source(attributes));

    public static string Source(string attributes, string name = "Subject") =>
        $"using EpiDsl;\n/// <summary>A model.</summary>\n"
        + $"{(attributes.Contains("[EpiModel") ? "" : "[EpiModel]")}\n{attributes}\npublic partial class {name};";

    public static GeneratorDriver NewDriver() => CSharpGeneratorDriver.Create(
        [new EpiDslGenerator().AsSourceGenerator()],
        parseOptions: Parsing,
        driverOptions: new(default, trackIncrementalGeneratorSteps: true));

    public static SyntaxTree Parse(string source) => CSharpSyntaxTree.ParseText(source, Parsing);

    public static CSharpCompilation Compile(params string[] files) => CSharpCompilation.Create(
        "Consumer",
        files.Select(Parse),
        References,
        new(
            OutputKind.DynamicallyLinkedLibrary,
            warningLevel: 9999,
            nullableContextOptions: NullableContextOptions.Enable,
            concurrentBuild: false));

    /// <summary>The characters that a diagnostic underlines.</summary>
    public static string Underlined(Diagnostic diagnostic) =>
        diagnostic.Location.SourceTree!.GetText().ToString(diagnostic.Location.SourceSpan);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_Kernels")]
    public static extern Kernels KernelsOf(Model model);

    public Model Model(string name = "Subject") => (Model)Activator.CreateInstance(Assembly.GetType(name, throwOnError: true)!)!;

    /// <summary>Calls the parameterless static method Run of the class Program.</summary>
    public object? Run() => Assembly.GetType("Program")!.GetMethod("Run")!.Invoke(null, null);

    private Assembly Load()
    {
        Assert.DoesNotContain(Diagnostics, diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
        using var image = new MemoryStream();
        IEnumerable<Diagnostic> complaints =
            output.Emit(image).Diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning);
        Assert.True(!complaints.Any(), string.Join('\n', complaints.Select(complaint => $"{complaint} at {Underlined(complaint)}")));
        image.Position = 0;
        return new AssemblyLoadContext(null).LoadFromStream(image);
    }
}
