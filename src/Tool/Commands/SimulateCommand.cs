using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

internal sealed class SimulateCommand() : ModelVerb("simulate", "Simulate.")
{
    public override IReadOnlyList<string> Examples => ["epidsl simulate Seir.cs"];

    protected override Answer Run(LoadedModel loaded, Invocation call) => throw new InputException($"'{Name}' is not available.");
}
