using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

internal sealed class CheckCommand() : ModelVerb("check", "Compile a model file and list its errors and warnings.", CommonFlags.None)
{
    public override IReadOnlyList<string> Examples => ["epidsl check Seir.cs", "epidsl check Seir.cs --parameters values.csv --json"];

    protected override Answer Run(Invocation call) => Check(LoadAll(call), call);

    protected override Answer Run(LoadedModel loaded, Invocation call) => Check([loaded], call);

    private static Answer Check(LoadedModel[] models, Invocation call)
    {
        JsonFields[] described = [.. models.Select(loaded => Describe(loaded.Model))];
        string[] warnings = [.. models.SelectMany(loaded => loaded.Model.CheckValues()).Select(warning => warning.Message)];
        int count = call.Diagnostics.Count + warnings.Length;
        string verdict = count == 0 ? "No errors or warnings." : $"No errors, {Format.Count(count, "warning")}.";
        return new()
        {
            Json = new() { ["models"] = described },
            Summary = summary => models.Aggregate(summary, (lines, loaded) => lines.Line(Contents(loaded.Info))).Line(verdict),
            Warnings = warnings,
        };
    }

    /// <summary>Reading the initial state also checks the values: that they are finite, and that bounds are in order.</summary>
    private static JsonFields Describe(Model model)
    {
        (ModelInfo info, double[] initial) = (model.Info, model.InitialState.ToArray());
        return new()
        {
            ["name"] = info.Name,
            ["title"] = info.Title,
            ["horizon"] = model.Horizon,
            ["compartments"] = JsonFields.ByName(info.Compartments.Names, (_, i) => initial[i]),
            ["parameters"] = JsonFields.ByName(info.Parameters.Names, (name, _) => model.Get(name)),
            ["controls"] = JsonFields.ByName(info.Controls.Names, (name, _) => model.Get(name)),
            ["inputs"] = info.Inputs.Names,
            ["outputs"] = info.Outputs.Names,
        };
    }

    private static string Contents(ModelInfo info)
    {
        (Layout Layout, string Noun)[] kinds =
        [
            (info.Compartments, "compartment"), (info.Parameters, "parameter"), (info.Inputs, "input"),
            (info.Controls, "control"), (info.Constraints, "constraint"),
        ];
        IEnumerable<string> counts = kinds.Where(kind => kind.Layout.Count > 0).Select(kind => Format.Count(kind.Layout.Count, kind.Noun));
        IEnumerable<string> groups = info.Strata.Select(dimension => Format.Count(dimension.Labels.Count, $"{dimension.Name} group"));
        return $"{info.Name}: {string.Join(", ", counts.Concat(groups))}.";
    }
}
