using System.CommandLine;
using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Shards;

namespace EpiDsl.Tool.Commands;

internal sealed class MergeCommand : Verb
{
    private readonly EnsembleAnswer answer = new();
    private readonly Argument<string[]> sources = new("shards")
    {
        Description = "Shard files, or folders of them. Name the model's file too, and the shards must come from it.",
        Arity = ArgumentArity.OneOrMore,
    };

    public MergeCommand()
        : base("merge", "Combine the shards of an ensemble into its result.", CommonFlags.Plot)
    {
        Add(sources);
        answer.AddTo(this);
    }

    public override IReadOnlyList<string> Examples => ["epidsl merge Seir.shards", "epidsl merge a.shard b.shard --json --plot bands.svg"];

    protected override Answer Run(Invocation call) => answer.Of(() => Merge(call), call);

    private static string[] FilesIn(string source, Invocation call)
    {
        string[] files = Directory.Exists(call.Files.FullPath(source)) ? ShardFolder.List(source, call.Files) : [source];
        return files is [] ? throw new InputException($"The folder '{source}' holds no {ShardFile.Extension} file.") : files;
    }

    /// <summary>Reads every file before it complains, so that one run names all that is wrong.</summary>
    private (EnsembleResult, string, string?) Merge(Invocation call)
    {
        ILookup<bool, string> named = call.Get(sources)!.ToLookup(name => name.EndsWith(".cs", StringComparison.OrdinalIgnoreCase));
        (string Name, string Text)[] models = [.. named[true].Select(name => (name, SourceFile.Read(name, call.Files.PathToRead(name))))];
        List<string> faults = [];
        (string Title, string? TimeUnit) labels = ("", null);
        IEnumerable<EnsembleShard> Shards()
        {
            foreach (string name in named[false].SelectMany(source => FilesIn(source, call)))
            {
                call.CancellationToken.ThrowIfCancellationRequested();
                if (TryRead(name) is { } saved)
                {
                    faults.AddRange(models.Where(model => !saved.IsOf(model.Text))
                        .Select(model => $"'{name}' is from another model than '{model.Name}'."));
                    labels = (saved.Title, saved.TimeUnit);
                    yield return saved.Shard with { Origin = name };
                }
            }
        }

        SavedShard? TryRead(string name)
        {
            try
            {
                return ShardFile.Read(call.Files.PathToRead(name));
            }
            catch (Exception fault) when (fault is InvalidDataException or NotSupportedException or InputException)
            {
                faults.Add(fault is InputException ? fault.Message : $"'{name}' {fault.Message}.");
                return null;
            }
        }

        try
        {
            var result = EnsembleResult.Merge(Shards());
            if (faults is [])
            {
                return (result, labels.Title, labels.TimeUnit);
            }
        }
        catch (ModelException census)
        {
            faults.AddRange(census.Message.Split('\n'));
        }

        throw new InputException([.. faults.Select(fault => new Diagnostic(Severity.Error, fault))]);
    }
}
