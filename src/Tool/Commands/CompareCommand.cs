using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

internal sealed class CompareCommand() : ModelVerb("compare", "Compare every combination of controls.")
{
    public override IReadOnlyList<string> Examples => ["epidsl compare Seir.cs"];

    protected override Answer Run(LoadedModel loaded, Invocation call) => throw new InputException($"'{Name}' is not available.");
}
