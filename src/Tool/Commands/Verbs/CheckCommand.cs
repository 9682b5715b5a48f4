using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Tables;

namespace EpiDsl.Tool.Commands;

internal sealed class CheckCommand : ModelVerb
{
    private readonly ObservationFlags observed;

    public CheckCommand()
        : base("check", "List a model file's errors and warnings, and show how files of data are read.", CommonFlags.None)
    {
        observed = new(Data);
        Array.ForEach(observed.Options, Add);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "epidsl check Seir.cs",
        "epidsl check Seir.cs --parameters values.csv --json",
        "epidsl check Seir.cs --data us-states.csv --where state=Ohio --cumulative cases --observe cases=infection",
    ];

    protected override Answer Run(Invocation call) => Check(LoadAll(call), call);

    protected override Answer Run(LoadedModel loaded, Invocation call) => Check([loaded], call);

    private Answer Check(LoadedModel[] models, Invocation call)
    {
        DataReview[] reviews = Reviews(models, call);
        JsonFields[] described = [.. models.Select(loaded => Describe(loaded.Model))];
        string[] warnings = [.. models.SelectMany(loaded => loaded.Model.CheckValues()).Select(warning => warning.Message)];
        int count = call.Diagnostics.Count + warnings.Length;
        string verdict = count == 0 ? "No errors or warnings." : $"No errors, {Format.Count(count, "warning")}.";
        return new()
        {
            Json = new() { ["models"] = described, ["data"] = Array.ConvertAll(reviews, review => review.Json()) },
            Summary = summary =>
            {
                Array.ForEach(models, loaded => summary.Line(Contents(loaded.Info)));
                Array.ForEach(reviews, review => review.Summarise(summary));
                (reviews is [] ? summary : summary.Line("")).Line(verdict);
            },
            Warnings = warnings,
        };
    }

    private DataReview[] Reviews(LoadedModel[] models, Invocation call)
    {
        bool hasData = Array.Exists(observed.Options, call.Has);
        if (hasData && models.Length > 1)
        {
            throw new InputException("The file declares several models. Say which the data are for, with --model.");
        }

        ObservedSeries[] series = hasData ? observed.Review(models[0].Info, call) : [];
        return
        [
            .. Data.Reader.Series.Select(table => new DataReview(
                table,
                Array.FindAll(series, one => one.Table.Source == table.Source),
                [.. Data.Uses.Where(use => use.File == table.Source).Select(use => (use.Column, use.Use))])),
        ];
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
