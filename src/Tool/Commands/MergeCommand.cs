using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

internal sealed class MergeCommand() : Verb("merge", "Join the shards of an ensemble.", CommonFlags.Out | CommonFlags.Plot)
{
    public override IReadOnlyList<string> Examples => ["epidsl merge shards/*"];

    protected override Answer Run(Invocation call) => throw new InputException($"'{Name}' is not available.");
}
