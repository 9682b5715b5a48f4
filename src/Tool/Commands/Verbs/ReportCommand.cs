using System.CommandLine;
using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;
using EpiDsl.Tool.Report;

namespace EpiDsl.Tool.Commands;

internal sealed class ReportCommand : ModelVerb
{
    private readonly Option<string> page =
        Flags.Text("--out", "FILE", "A page (.html), or an article (.tex) with its figures; by default a page under the model's name.");

    private readonly Option<string> figures = Flags.Text("--figures", "DIR", "Also save each figure, with its numbers as CSV.");
    private readonly Option<PictureFormat?> format = Flags.Choice(
        "--figure-format", "The format of --figures.", ("svg", PictureFormat.Svg), ("pdf", PictureFormat.Pdf), ("png", PictureFormat.Png));
    private readonly StudyFlags study;
    private readonly FitFlags fit;
    private readonly BriefFlags brief;
    private readonly EnsembleFlags ensemble = new() { SharesMeasure = true };
    private readonly StochasticFlags stochastic = new(hasOwnSeed: false);
    private readonly ComparisonFlags strategies = new();

    public ReportCommand()
        : base("report", "Write the equations, analysis, optimal control and plots as a page or an article.", CommonFlags.Until)
    {
        (study, fit, brief) = (new(Data), new(Data), new(Data));
        Add(page);
        Add(figures);
        Add(format);
        fit.AddTo(this);
        ensemble.AddTo(this);
        stochastic.AddTo(this);
        brief.AddTo(this);
        strategies.AddTo(this);
        study.AddTo(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "epidsl report Seir.cs",
        "epidsl report Ebola.cs --out paper.tex",
        "epidsl report Ebola.cs --out paper.html --figures figures --phase IT,D",
        "epidsl report BoardingSchool.cs --data boarding-school.csv --observe in_bed=I --estimate beta,gamma",
        "epidsl report Seir.cs --vary beta=0.3..0.7 --measure \"peak(I)\"",
    ];

    protected override Answer Run(LoadedModel loaded, Invocation call)
    {
        if (stochastic.Read(call) is not null && call.Parsed.GetValue<bool>("--brief"))
        {
            throw new InputException("A brief has no stochastic runs. Drop --stochastic, or --brief.");
        }

        OptimizationOptions Solver() => study.Read(loaded, call, call.Get(Until)).OptimizationOptions;
        if (brief.Run(loaded, call.Get(page), (fit, ensemble), Solver, call) is { } briefed)
        {
            return briefed;
        }

        string file = call.Get(page) ?? loaded.Info.Name + ".html";
        string? folder = call.Get(figures);
        RequireSavable(file, folder, call);
        Document report = Compose(loaded, call);
        var files = new ReportFiles(report);
        if (folder is not null)
        {
            files.AddFigures(folder, call.Get(format) ?? PictureFormat.Svg);
        }

        files.AddReport(file);
        call.CancellationToken.ThrowIfCancellationRequested();
        _ = folder is null ? null : Directory.CreateDirectory(call.Files.FullPath(folder));
        files.Save(call.Files);
        return new()
        {
            Json = new()
            {
                ["file"] = file,
                ["findings"] = report.Findings,
                ["sections"] = report.Sections.Select(section => section.Id),
                ["figures"] = files.Figures,
            },
            Summary = summary => summary.Heading(loaded.Info.Title).Line("").Bullets(report.Findings),
            Warnings = report.Warnings,
        };
    }

    private static string CommandText(Invocation call) => "epidsl " + string.Join(' ', call.Parsed.Tokens.Select(token =>
        token.Value.All(c => char.IsLetterOrDigit(c) || "-_.,/=@:+".Contains(c)) ? token.Value : $"'{token.Value.Replace("'", @"'\''")}'"));

    private void RequireSavable(string file, string? folder, Invocation call)
    {
        string? fault = file == "-" ? "A report needs a file. Give --out its name."
            : folder is null && call.Has(format) ? "--figure-format is the format of --figures. Add --figures DIR."
            : folder is not null && File.Exists(call.Files.FullPath(folder))
                ? $"--figures takes a folder, and '{folder}' is a file. Choose another name."
            : null;
        call.RequireSavable(fault is null ? file : throw new InputException(fault), ReportFiles.IsArticle(file) ? ".tex" : ".html");
        if (folder is not null)
        {
            call.Files.RequireFolder(folder);
        }
    }

    /// <summary>The fit comes first, since all else uses its estimates.</summary>
    private Document Compose(LoadedModel loaded, Invocation call)
    {
        double? until = call.Get(Until);
        Study asked = study.Read(loaded, call, until);
        var fitted = new Section("fit", "The fit to data", asked.Typesetter);
        FitResult Fit() => loaded.Model.Fit(fit.Read(loaded.Info, call, until), call.Progress, call.CancellationToken);
        FitResult? estimates = fit.AreGiven(call) ? FitSection.Write(fitted, loaded.Model, Fit) : null;
        asked.Compared = strategies.Read(loaded with { Recompile = WithEstimates }, call, ensemble.Averted(call));
        study.RequireUsable(asked, call, isFitted: fit.AreGiven(call));
        var uncertainty = new Section("uncertainty", "Uncertainty", asked.Typesetter);
        EnsembleSection.Write(
            uncertainty, loaded.Info, () => brief.Ensemble(ensemble, loaded with { Recompile = WithEstimates }, call, until));
        var chance = new Section("chance", "Stochastic runs", asked.Typesetter);
        if (stochastic.Read(call) is { } runs)
        {
            StochasticResult result = loaded.Model.SimulateStochastic(runs with { Until = until }, call.Progress, call.CancellationToken);
            StochasticSection.Write(chance, result, runs.Seed);
        }

        Section[] usual = Outline.Write(asked, call.Progress);
        IEnumerable<string> fileWarnings = call.Diagnostics.Distinct().Select(found => found.Message);
        return new(loaded, [usual[0], fitted, .. usual[1..], uncertainty, chance], CommandText(call), fileWarnings);

        LoadedModel WithEstimates(string source)
        {
            LoadedModel again = loaded.Recompile(source);
            estimates?.ApplyTo(again.Model);
            return again;
        }
    }
}
