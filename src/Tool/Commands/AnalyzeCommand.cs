using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

internal sealed class AnalyzeCommand() : ModelVerb("analyze", "Find R0, the equilibria, their stability and sensitivity.")
{
    public override IReadOnlyList<string> Examples => ["epidsl analyze Seir.cs"];

    protected override Answer Run(LoadedModel loaded, Invocation call) => throw new InputException($"'{Name}' is not available.");
}
