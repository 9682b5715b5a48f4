using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

internal sealed class OptimizeCommand() : ModelVerb("optimize", "Find the optimal controls.")
{
    public override IReadOnlyList<string> Examples => ["epidsl optimize Seir.cs"];

    protected override Answer Run(LoadedModel loaded, Invocation call) => throw new InputException($"'{Name}' is not available.");
}
