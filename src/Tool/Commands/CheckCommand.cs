using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

internal sealed class CheckCommand() : ModelVerb("check", "Compile a model file and list its errors and warnings.", CommonFlags.None)
{
    public override IReadOnlyList<string> Examples => ["epidsl check Seir.cs", "epidsl check Seir.cs --json"];

    protected override Answer Run(LoadedModel loaded, Invocation call) => new() { Summary = summary => summary.Line(loaded.Info.Title) };
}
