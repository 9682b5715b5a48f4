using System.CommandLine;
using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Derivations;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Commands;

internal sealed class AnalyzeCommand : ModelVerb
{
    private readonly AnalysisFlags linearisation = new();
    private readonly Option<string[]> scan = Flags.Repeated(
        "--scan", "name=from..to", "Follow R0 and the equilibria as one value varies. Given twice: R0 over a grid.");

    private readonly Option<int?> steps = Flags.Integer("--steps", "N", "Intervals of a scan: 100, or 40 along each side of a grid.");
    private readonly Option<bool> effective = Flags.Switch("--effective", "Also give the effective number along a simulation.");
    private readonly Option<string[]?> indices = Flags.Names("--indices", "beta,gamma", "Give indices for only these parameters.");
    private readonly Option<int?> starts = Flags.Integer("--starts", "N", "Random starts of the search for equilibria.");
    private readonly Option<int?> seed = Flags.Integer("--seed", "N", "The seed of those starts.");

    public AnalyzeCommand()
        : base("analyze", "Find R0, the equilibria, their stability and sensitivity.")
    {
        Array.ForEach<Option>([scan, steps, effective, indices, starts, seed], Add);
        linearisation.AddTo(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "epidsl analyze Seir.cs",
        "epidsl analyze Seir.cs --scan beta=0.1..0.5 --plot bifurcation.svg",
        "epidsl analyze Seir.cs --scan beta=0.1..0.5 --scan gamma=0.1..0.3 --out grid.csv",
    ];

    protected override Answer Run(LoadedModel loaded, Invocation call)
    {
        Model model = loaded.Model;
        AnalysisOptions options = linearisation.Read(call) with
        {
            Indices = call.Get(indices),
            Starts = call.Get(starts),
            Seed = call.Get(seed) ?? 0,
        };
        RequireMeaningfulFlags(call);
        ScanRange[] ranges = Array.ConvertAll(call.Get(scan) ?? [], text => Range(text, call.Get(steps)));
        List<Answer> parts = [Basics(loaded, options, call)];
        if (call.Get(effective))
        {
            parts.Add(Effective(model, model.Simulate(new() { Until = call.Get(Until) }, call.Progress, call.CancellationToken), call));
        }

        parts.AddRange(ranges switch
        {
            [var range] => [Scan(model.Scan(range, options, call.Progress, call.CancellationToken))],
            [var first, var second] => [Grid(model.ScanGrid(first, second, options, call.Progress, call.CancellationToken))],
            _ => [],
        });
        return Together(parts);
    }

    /// <summary>All parts are printed. The files are those of the last, which is the one that a flag asked for.</summary>
    private static Answer Together(List<Answer> parts)
    {
        JsonFields json = [];
        parts.SelectMany(part => part.Json).ToList().ForEach(field => json[field.Key] = field.Value);
        return parts[^1] with
        {
            Json = json,
            Summary = summary => parts.ForEach(part => part.Summary!(summary)),
            Warnings = [.. parts.SelectMany(part => part.Warnings).Distinct()],
        };
    }

    private static Answer Basics(LoadedModel loaded, AnalysisOptions options, Invocation call)
    {
        ModelAnalysis analysis = loaded.Model.Analyze(options, call.Progress, call.CancellationToken);
        var derivation = new ModelDerivation(loaded.Model, call.CancellationToken);
        ReproductionFormula? derived = analysis.NextGeneration is { } numbers
            ? derivation.ReproductionFormula(numbers, options.FrozenAt)
            : null;
        SteadyFormulas? steady = derivation.Steady(analysis, options);
        var formulas = new AnalysisFormulas(analysis, derived, steady);
        Bifurcation? fold = steady?.Fold(options, call.CancellationToken);
        IReadOnlyDictionary<string, double> extinction = loaded.Model.ExtinctionProbabilities(options);
        Formula?[] strains = [.. analysis.Strains.Select(strain => derived?.Of(strain, loaded.Info))];
        (string? formula, string? square) = (derived?.Value.ToString(), derived?.Square?.ToString());
        double? r0 = analysis.ReproductionNumber;
        var answer = new Answer
        {
            Json = new()
            {
                ["r0"] = r0,
                ["period"] = analysis.Period,
                ["floquetMultiplier"] = analysis.FloquetMultiplier,
                ["infectionTerms"] = derivation.Split?.ToString(),
                ["r0Formula"] = formula,
                ["r0SquaredFormula"] = square,
                ["initialEffectiveR"] = analysis.InitialReproductionNumber,
                ["r0Sensitivity"] = analysis.Sensitivity,
                ["nextGeneration"] = analysis.NextGeneration is { } matrix ? AnalysisJson.Of(matrix, loaded.Info) : null,
                ["equilibria"] = analysis.Equilibria.Select(state => formulas.Of(state, AnalysisJson.Of(state, loaded.Info))).ToArray(),
                ["extinction"] = extinction,
                ["conservedTotals"] = analysis.ConservedTotals,
                ["counters"] = analysis.Counters,
                ["search"] = analysis.Search,
            },
            Summary = summary => summary.Heading(loaded.Info.Title)
                .Facts(
                    ("R0", r0 is { } number ? Format.Number(number, 8) : "none; the warning says why"),
                    ("formula", formula),
                    ("R0^2", square is null ? null : Format.Number(r0!.Value * r0.Value, 8)),
                    ("formula", square),
                    ("where", derived?.Sizes is [_, ..] sizes
                        ? string.Join(", ", sizes.Select(size => $"{size.Left} = {size.Right}"))
                        : null),
                    ("period", analysis.Period),
                    ("Floquet multiplier", analysis.FloquetMultiplier),
                    ("effective R at time 0", analysis.InitialReproductionNumber))
                .Strains(analysis, strains)
                .Matrices(analysis.NextGeneration)
                .Equilibria(analysis, loaded.Info)
                .Indices(analysis)
                .Extinction(extinction)
                .Formulas(steady, fold),
            Table = analysis.ToTable,
            Figures = () =>
                [.. new[] { AnalysisFigures.Sensitivity(analysis), AnalysisFigures.StrongestParameters(loaded.Model, analysis, options) }
                    .OfType<Figure>()],
            Warnings = [.. analysis.Warnings, .. new[] { derived?.Caveat, derivation.Split?.ToString() }.OfType<string>()],
        };
        formulas.Fields(strains, fold).ToList().ForEach(field => answer.Json[field.Key] = field.Value);
        return answer;
    }

    private static Answer Effective(Model model, Simulation simulation, Invocation call)
    {
        IReadOnlyList<double> numbers = model.EffectiveReproductionNumbers(simulation);
        Crossing[] crossings = Crossing.All(model, simulation, call.CancellationToken);
        var json = new JsonFields
        {
            ["time"] = simulation.Times,
            ["r"] = numbers,
            ["crossings"] = crossings.Select(crossing => new JsonFields { ["time"] = crossing.Time, ["rises"] = crossing.Rises }),
        };
        return new()
        {
            Json = new() { ["effective"] = json },
            Summary = summary => summary.Effective(simulation.Info, numbers, crossings),
            Table = () => new(["time", "effective R"], simulation.Times.Zip(numbers, (t, number) => (object?[])[t, number])),
            Figures = () => [AnalysisFigures.Effective(simulation, numbers)],
            Warnings = simulation.Warnings,
        };
    }

    private static Answer Scan(ParameterScan result) => new()
    {
        Json = new() { ["scan"] = AnalysisJson.Of(result) },
        Summary = summary => summary.Scan(result),
        Table = result.ToTable,
        Figures = () => [BifurcationFigure.Of(result)],
        Warnings = result.Warnings,
    };

    private static Answer Grid(ReproductionGrid result) => new()
    {
        Json = new() { ["grid"] = AnalysisJson.Of(result) },
        Summary = summary => summary.Grid(result),
        Table = result.ToTable,
        Figures = () => [AnalysisFigures.Grid(result)],
        Warnings = result.Warnings,
    };

    private static ScanRange Range(string text, int? steps)
    {
        (string name, string ends) = Flags.Split("--scan", text, "beta=0.1..0.5");
        (double from, double to) = Flags.Range("--scan", ends);
        return new(name, from, to) { Steps = steps };
    }

    private void RequireMeaningfulFlags(Invocation call)
    {
        int scans = call.Get(scan)?.Length ?? 0;
        string? fault = scans > 2
            ? "--scan is given once for a bifurcation diagram, or twice for a grid. To vary more, use 'epidsl ensemble'."
            : scans == 0 && call.Get(steps) is not null ? "--steps is the number of intervals of a scan. Add --scan, or leave it out."
            : null;
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }
}
