using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Commands;

internal sealed class FitCommand : ModelVerb
{
    private readonly FitFlags flags;
    private readonly SamplingFlags sampling = new();

    public FitCommand()
        : base("fit", "Estimate parameters and initial values from data.")
    {
        flags = new(Data);
        flags.AddTo(this);
        sampling.AddTo(this);
        Until.Description = "Leave out the rows after this time.";
    }

    public override IReadOnlyList<string> Examples =>
    [
        "epidsl fit BoardingSchool.cs --data boarding-school.csv --observe in_bed=I --estimate beta,gamma",
        "epidsl fit Seir.cs --data cases.xlsx --observe cases=infection --estimate beta=0..5,I --loss poisson --out estimates.csv",
        "epidsl fit Seir.cs --data cases.csv --prior \"beta=lognormal(-1,0.5)\" --loss negative-binomial --posterior --out-draws draws.csv",
    ];

    /// <summary>A fit in every form. One that failed shows its best.</summary>
    public static Answer Of(ModelInfo info, FitResult fit, DateTime? origin, FitException? failure = null) => new()
    {
        Json = FitOutput.Json(fit, origin),
        Summary = summary => FitOutput.Summarise(summary, info, fit, origin),
        Table = fit.ToTable,
        Figures = () => [FitFigures.Curves(info, fit), FitFigures.Residuals(info, fit)],
        Warnings = fit.Warnings,
        Failure = failure,
    };

    protected override Answer Run(LoadedModel loaded, Invocation call)
    {
        FitOptions options = sampling.Tune(flags.Read(loaded.Info, call, call.Get(Until)), call, usesDraws: false);
        try
        {
            FitResult fit = loaded.Model.Fit(options, call.Progress, call.CancellationToken);
            return sampling.Save(Of(loaded.Info, fit, Data.Reader.Origin), fit, call);
        }
        catch (FitException failure)
        {
            return Of(loaded.Info, failure.Best, Data.Reader.Origin, failure);
        }
    }
}
