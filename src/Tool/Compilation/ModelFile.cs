using System.Reflection;
using EpiDsl.Common;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Compilation;

/// <summary>A compiled file, and the models that it declares.</summary>
internal sealed class ModelFile
{
    private readonly string name;
    private readonly string source;
    private readonly Type[] models;

    private ModelFile(string name, string source, Assembly assembly, IReadOnlyList<Diagnostic> warnings)
    {
        (this.name, this.source, Warnings) = (name, source, warnings);
        models = Array.FindAll(assembly.GetTypes(), type => type.IsSubclassOf(typeof(Model)) && !type.IsAbstract);
        Array.Sort(models, (one, other) => string.CompareOrdinal(one.FullName, other.FullName));
    }

    public IReadOnlyList<Diagnostic> Warnings { get; }

    /// <summary>Compiles a file's text, or takes it from the cache, in which case Roslyn is never loaded.</summary>
    /// <exception cref="InputException">The file has errors.</exception>
    public static ModelFile Compile(string name, string source, string? cacheFolder, CancellationToken cancellationToken)
    {
        var cache = new CompilationCache(cacheFolder, source);
        CompiledSource compiled = cache.Read() ?? cache.Keep(SourceCompiler.Compile(source, cancellationToken));
        Diagnostic[] diagnostics = [.. compiled.Diagnostics.Select(diagnostic => diagnostic with { File = name })];
        return compiled.Assembly is []
            ? throw new InputException(diagnostics)
            : new(name, source, Assembly.Load(compiled.Assembly), diagnostics);
    }

    /// <summary>The model of this name, or the only one.</summary>
    public LoadedModel Load(string? modelName) => Matching(modelName) switch
    {
        [var only] => Create(only),
        var several => throw new InputException($"'{name}' declares {several.Length} models: {List(several)}. Choose one with --model."),
    };

    /// <summary>The model of this name, or all of them.</summary>
    public LoadedModel[] LoadAll(string? modelName) => Array.ConvertAll(Matching(modelName), Create);

    public static string FullName(Type model) => model.FullName!.Replace('+', '.');

    private static string List(Type[] types) =>
        string.Join(", ", types.Select(type => types.Count(other => other.Name == type.Name) > 1 ? FullName(type) : type.Name));

    private Type[] Matching(string? modelName)
    {
        if (models is [])
        {
            throw new InputException(
                $"'{name}' declares no model. Mark a partial class with [EpiModel]; 'epidsl new NAME' writes an example.");
        }

        if (modelName is null)
        {
            return models;
        }

        Type[] exact = Array.FindAll(models, model => FullName(model) == modelName);
        Type[] found = exact is []
            ? Array.FindAll(models, model => FullName(model).EndsWith("." + modelName, StringComparison.Ordinal))
            : exact;
        string hint = found is [] ? Spelling.Suggest(modelName, models.Select(model => model.Name)) : "";
        return found is not []
            ? found
            : throw new InputException($"'{name}' has no model '{modelName}'.{hint} It declares {List(models)}.");
    }

    private LoadedModel Create(Type type)
    {
        try
        {
            return new((Model)Activator.CreateInstance(type, nonPublic: true)!, name, source);
        }
        catch (Exception error) when (error is TargetInvocationException or MissingMethodException)
        {
            throw new InputException($"{type.Name} could not be created. {error.GetBaseException().Message}");
        }
    }
}
