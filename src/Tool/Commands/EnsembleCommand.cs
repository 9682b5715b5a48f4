using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

internal sealed class EnsembleCommand() : ModelVerb("ensemble", "Run many members with varied values.")
{
    public override IReadOnlyList<string> Examples => ["epidsl ensemble Seir.cs"];

    protected override Answer Run(LoadedModel loaded, Invocation call) => throw new InputException($"'{Name}' is not available.");
}
