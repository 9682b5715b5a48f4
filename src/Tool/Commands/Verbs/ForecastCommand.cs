using System.CommandLine;
using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Commands;

internal sealed class ForecastCommand : ModelVerb
{
    private readonly FitFlags fit;
    private readonly SamplingFlags sampling = new();
    private readonly Option<double?> ahead =
        Flags.Number("--ahead", "T", "How long to look beyond the last row that is fitted; 28 days or four rows by default.");
    private readonly Option<double?> holdout =
        Flags.Number("--holdout", "T", "Keep the rows of this last stretch of time from the fit, and score the forecast on them.");
    private readonly Option<string> location = Flags.Text("--location", "CODE", "The place, for the hubs' table that --out saves.");

    public ForecastCommand()
        : base("forecast", "Fit the model and look ahead, with bands and the effective number.")
    {
        fit = new(Data);
        fit.AddTo(this);
        Array.ForEach<Option>([ahead, holdout, location], Add);
        sampling.AddTo(this);
        Until.Description = "Leave out the rows after this time.";
    }

    public override IReadOnlyList<string> Examples =>
    [
        "epidsl forecast Seir.cs --data cases.csv --observe cases=infection --estimate beta,I --loss negative-binomial --plot ahead.svg",
        "epidsl forecast Seir.cs --data cases.csv --estimate beta,I --loss negative-binomial --posterior --holdout 14 --out hub.csv",
    ];

    protected override Answer Run(LoadedModel loaded, Invocation call)
    {
        var options = new ForecastOptions
        {
            Fit = sampling.Tune(fit.Read(loaded.Info, call, call.Get(Until)), call, usesDraws: true),
            Ahead = call.Get(ahead),
            Holdout = call.Get(holdout),
        };
        try
        {
            Forecast forecast = loaded.Model.Forecast(options, call.Progress, call.CancellationToken);
            RunCalendar? calendar = RunCalendar.Current;
            var answer = new Answer
            {
                Json = ForecastOutput.Json(forecast, Data.Reader.Origin),
                Summary = summary => ForecastOutput.Summarise(summary, loaded.Info, forecast),
                Table = () => forecast.ToTable(t => calendar?.DayAt(t) ?? (object)t, call.Get(location)),
                Figures = () => [DecisionFigures.Forecast(loaded.Info, forecast)],
                Warnings = forecast.Warnings,
            };
            return sampling.Save(answer, forecast.Fit, call);
        }
        catch (FitException failure)
        {
            return FitCommand.Of(loaded.Info, failure.Best, Data.Reader.Origin, failure);
        }
    }
}
