using System.CommandLine;
using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;
using EpiDsl.Tool.Report;

namespace EpiDsl.Tool.Commands;

internal sealed class ReportCommand : ModelVerb
{
    private readonly Option<string> page = Flags.Text("--out", "FILE.html", "Where to save the page; by default, the model's name in this folder.");
    private readonly Option<string> figures = Flags.Text("--figures", "DIR", "Also save each figure as SVG, with its numbers as CSV.");
    private readonly StudyFlags study;
    private readonly FitFlags fit;
    private readonly EnsembleFlags ensemble = new();

    public ReportCommand()
        : base("report", "Write the equations, analysis, optimal control and plots as one HTML page.", CommonFlags.Until)
    {
        (study, fit) = (new(Data), new(Data));
        Add(page);
        Add(figures);
        fit.AddTo(this);
        ensemble.AddTo(this);
        study.AddTo(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "epidsl report Seir.cs",
        "epidsl report Ebola.cs --out paper.html --figures figures --phase IT,D",
        "epidsl report BoardingSchool.cs --data boarding-school.csv --observe in_bed=I --estimate beta,gamma",
        "epidsl report Seir.cs --vary beta=0.3..0.7 --measure \"peak(I)\"",
    ];

    protected override Answer Run(LoadedModel loaded, Invocation call)
    {
        string file = call.Get(page) ?? loaded.Info.Name + ".html";
        call.Files.RequireWritable(file);
        Page report = Compose(loaded, call);
        call.CancellationToken.ThrowIfCancellationRequested();
        string[] figureFiles = call.Get(figures) is { } folder ? SaveFigures(report, folder, call) : [];
        call.Files.Write(file, writer => writer.Write(report));
        return new()
        {
            Json = new()
            {
                ["file"] = file,
                ["findings"] = report.Findings,
                ["sections"] = report.Sections.Select(section => section.Id),
                ["figures"] = figureFiles,
            },
            Summary = summary => report.Findings.Aggregate(summary.Heading(loaded.Info.Title).Line(""), (lines, finding) => lines.Line($"- {finding}")),
            Warnings = report.Warnings,
        };
    }

    private static string[] SaveFigures(Page report, string folder, Invocation call)
    {
        Directory.CreateDirectory(call.Files.FullPath(folder));
        int before = call.Files.Written.Count;
        foreach ((string name, System.Xml.Linq.XElement svg) in report.Sections.SelectMany(section => section.Drawings))
        {
            call.Files.Write(Path.Combine(folder, name + ".svg"), writer => writer.WriteLine(svg));
        }

        foreach (IGrouping<string, Figure> namesakes in report.Sections.SelectMany(section => section.Figures).GroupBy(FileName))
        {
            foreach ((int i, Figure figure) in namesakes.Index())
            {
                string stem = Path.Combine(folder, i == 0 ? namesakes.Key : Invariant($"{namesakes.Key}-{i + 1}"));
                call.Files.Write(stem + ".svg", writer => writer.Write(FigureSheet.ToSvg(figure)));
                call.Files.Write(stem + ".csv", figure.ToTable().WriteCsv);
            }
        }

        return [.. call.Files.Written.Skip(before)];

        static string FileName(Figure figure) => string.Concat(figure.Name.Select(c => char.IsLetterOrDigit(c) ? c : '-'));
    }

    private static string CommandText(Invocation call) => "epidsl " + string.Join(' ', call.Parsed.Tokens.Select(token =>
        token.Value.All(c => char.IsLetterOrDigit(c) || "-_.,/=@:+".Contains(c)) ? token.Value : $"'{token.Value.Replace("'", @"'\''")}'"));

    /// <summary>The fit comes first, since all else uses its estimates.</summary>
    private Page Compose(LoadedModel loaded, Invocation call)
    {
        double? until = call.Get(Until);
        Study asked = study.Read(loaded, call, until);
        var fitted = new Section("fit", "The fit to data");
        FitResult? estimates = fit.AreGiven(call) ? FitSection.Write(fitted, loaded.Model, fit.Read(loaded.Info, call), call) : null;
        Section uncertainty = EnsembleSection.Write(loaded.Info, () => ensemble.Solve(loaded with { Recompile = WithEstimates }, call, until));
        Section[] usual = Outline.Write(asked, call.Progress);
        return new(loaded, [usual[0], fitted, .. usual[1..], uncertainty], CommandText(call), call.Diagnostics.Distinct().Select(found => found.Message));

        LoadedModel WithEstimates(string source)
        {
            LoadedModel again = loaded.Recompile(source);
            estimates?.ApplyTo(again.Model);
            return again;
        }
    }
}
