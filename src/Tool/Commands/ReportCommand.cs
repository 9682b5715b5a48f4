using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

internal sealed class ReportCommand() : ModelVerb("report", "Report.")
{
    public override IReadOnlyList<string> Examples => ["epidsl report Seir.cs"];

    protected override Answer Run(LoadedModel loaded, Invocation call) => throw new InputException($"'{Name}' is not available.");
}
