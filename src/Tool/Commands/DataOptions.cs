using System.CommandLine;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

/// <summary>The flags that take values from files. Every verb that loads a model has them.</summary>
internal sealed class DataOptions
{
    private readonly Option<string[]> parameters = Flags.Repeated("--parameters", "FILE", "Read values from a table of names and values.");
    private readonly Option<string[]> inputs = Flags.Repeated("--input", "name=FILE", "Replace an input with a time series.");

    public void AddTo(Command verb)
    {
        verb.Add(parameters);
        verb.Add(inputs);
    }

    /// <summary>Applies --parameters and --input. It runs before any --set.</summary>
    public void Apply(Model model, Invocation call)
    {
        foreach (string file in (call.Get(parameters) ?? []).Concat(call.Get(inputs) ?? []))
        {
            SetFromFile(model, file, file, call);
        }
    }

    /// <summary>Applies <c>--set name=@file</c>.</summary>
    public void SetFromFile(Model model, string name, string file, Invocation call) =>
        throw new InputException($"{parameters.Name}: '{name}' of {model.Info.Name} cannot be read from {call.Files.PathToRead(file)}.");
}
