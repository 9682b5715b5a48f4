using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

internal sealed class DeriveCommand() : ModelVerb("derive", "Print the derivations.")
{
    public override IReadOnlyList<string> Examples => ["epidsl derive Seir.cs"];

    protected override Answer Run(LoadedModel loaded, Invocation call) => throw new InputException($"'{Name}' is not available.");
}
