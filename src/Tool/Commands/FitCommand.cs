using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

internal sealed class FitCommand() : ModelVerb("fit", "Estimate parameters from data.")
{
    public override IReadOnlyList<string> Examples => ["epidsl fit Seir.cs"];

    protected override Answer Run(LoadedModel loaded, Invocation call) => throw new InputException($"'{Name}' is not available.");
}
