using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

internal sealed class WaveCommand() : ModelVerb("wave", "Find the speed of a travelling wave.")
{
    public override IReadOnlyList<string> Examples => ["epidsl wave EbolaWave.cs"];

    protected override Answer Run(LoadedModel loaded, Invocation call) => throw new InputException($"'{Name}' is not available.");
}
