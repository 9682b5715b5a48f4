using System.CommandLine;
using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Derivations;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

internal sealed class DeriveCommand : ModelVerb
{
    private readonly Option<Document?> format = Flags.Choice(
        "--format",
        "Text in the model language, or a LaTeX document. The default is text, unless --out ends in .tex.",
        ("text", Document.Text),
        ("latex", Document.Latex));

    private readonly Option<string> file = Flags.Text("--out", "FILE", "Save the derivations in place of printing them.");
    private readonly AnalysisFlags linearisation = new();

    public DeriveCommand()
        : base("derive", "Print the equations, R0, equilibria, stability, costates and control laws.", CommonFlags.None)
    {
        Add(format);
        Add(file);
        linearisation.AddTo(this);
    }

    private enum Document
    {
        Text,
        Latex,
    }

    public override IReadOnlyList<string> Examples => ["epidsl derive Seir.cs", "epidsl derive Seir.cs --format latex --out seir.tex"];

    protected override Answer Run(LoadedModel loaded, Invocation call)
    {
        string? path = call.Get(file) is not "-" and var name ? name : null;
        var derivation = new ModelDerivation(loaded.Model, call.CancellationToken);
        AnalysisOptions options = linearisation.Read(call);
        List<string> warnings = [];
        NextGenerationMatrix? numbers = NextGeneration(loaded.Model, options, warnings);
        SteadyFormulas? steady = numbers?.DiseaseFreeState.Count <= 2 * SteadyFormulas.MostStates
            ? derivation.Steady(loaded.Model.Analyze(options, call.Progress, call.CancellationToken), options)
            : null;
        warnings.AddRange(numbers is null && derivation.Split is { } split ? [split.ToString()] : []);
        Chapter?[] all =
        [
            derivation.Dynamics,
            derivation.Jacobian,
            derivation.Reproduction(numbers, options.FrozenAt),
            .. steady?.OfReproduction.Concat(steady.OfEquilibria) ?? (numbers is null ? [] : [SteadyFormulas.Missing]),
            derivation.Problem,
            derivation.Hamiltonian,
            derivation.Costates,
            derivation.ControlLaws,
        ];
        Chapter[] chapters = [.. all.OfType<Chapter>()];
        bool asLatex = call.Get(format) is { } given ? given == Document.Latex : Path.GetExtension(path) is ".tex";
        string[] lines = [.. asLatex ? LatexDocument.Lines(loaded.Info.Title, chapters) : TextDocument.Lines(loaded.Info.Title, chapters)];
        string document = string.Concat(lines.Select(line => Format.Printable(line) + "\n"));
        if (path is not null)
        {
            call.Files.Write(path, writer => writer.Write(document));
        }

        return new()
        {
            Json = new() { ["document"] = document, ["sections"] = chapters.Select(ToJson) },
            Summary = summary => Array.ForEach(path is null ? lines : [], line => summary.Line(line)),
            Warnings = warnings,
        };
    }

    private static NextGenerationMatrix? NextGeneration(Model model, AnalysisOptions options, List<string> warnings)
    {
        try
        {
            return model.Info.Compartments.Any(compartment => compartment.IsInfected) ? model.NextGenerationMatrix(options) : null;
        }
        catch (Exception failure) when (failure is ModelException or SolverException && options.DiseaseFreeState is null)
        {
            warnings.Add(failure.Message);
            return null;
        }
    }

    private static JsonFields ToJson(Chapter chapter) => new()
    {
        ["title"] = chapter.Title,
        ["equations"] =
            chapter.Equations.Select(equation => new JsonFields { ["left"] = $"{equation.Left}", ["right"] = $"{equation.Right}" }),
    };
}
