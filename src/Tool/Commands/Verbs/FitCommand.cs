using System.CommandLine;
using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Commands;

internal sealed class FitCommand : ModelVerb
{
    private readonly FitFlags flags;
    private readonly Option<int?> starts = Flags.Integer("--starts", "N", "How many searches to run; 10 by default.");
    private readonly Option<int?> seed = Flags.Integer("--seed", "N", "Choose other random starts.");
    private readonly Option<int?> iterations = Flags.Integer("--max-iterations", "N", "The most iterations of one search; 300 by default.");
    private readonly Option<double?> confidence = Flags.Number("--confidence", "P", "The level of the intervals; 0.95 by default.");
    private readonly Option<string> residuals = Flags.Text("--residuals", "FILE", "Save the observed and fitted values as CSV.");

    public FitCommand()
        : base("fit", "Estimate parameters and initial values from data.")
    {
        flags = new(Data);
        flags.AddTo(this);
        Array.ForEach<Option>([starts, seed, iterations, confidence, residuals], Add);
        Until.Description = "Leave out the rows after this time.";
    }

    public override IReadOnlyList<string> Examples =>
    [
        "epidsl fit BoardingSchool.cs --data boarding-school.csv --observe in_bed=I --estimate beta,gamma",
        "epidsl fit Seir.cs --data cases.xlsx --observe cases=infection --estimate beta=0..5,I --loss poisson --out estimates.csv",
    ];

    protected override Answer Run(LoadedModel loaded, Invocation call)
    {
        FitOptions options = Tune(flags.Read(loaded.Info, call, call.Get(Until)), call);
        string? residualsFile = call.Get(residuals);
        if (residualsFile is not null)
        {
            call.Files.RequireWritable(residualsFile);
        }

        (FitResult fit, FitException? failure) = Fit(loaded.Model, options, call);
        if (residualsFile is not null && failure is null)
        {
            call.Files.Write(residualsFile, FitOutput.Residuals(fit).WriteCsv);
        }

        return new()
        {
            Json = FitOutput.Json(fit, Data.Reader.Origin),
            Summary = summary => FitOutput.Summarise(summary, loaded.Info, fit, Data.Reader.Origin),
            Table = fit.ToTable,
            Figures = () => [FitFigures.Curves(loaded.Info, fit), FitFigures.Residuals(loaded.Info, fit)],
            Warnings = fit.Warnings,
            Failure = failure,
        };
    }

    private FitOptions Tune(FitOptions options, Invocation call) => options with
    {
        Starts = call.Get(starts) ?? options.Starts,
        Seed = call.Get(seed) ?? options.Seed,
        MaxIterations = call.Get(iterations) ?? options.MaxIterations,
        Confidence = call.Get(confidence) ?? options.Confidence,
    };

    private static (FitResult Fit, FitException? Failure) Fit(Model model, FitOptions options, Invocation call)
    {
        try
        {
            return (model.Fit(options, call.Progress, call.CancellationToken), null);
        }
        catch (FitException failure)
        {
            return (failure.Best, failure);
        }
    }
}
