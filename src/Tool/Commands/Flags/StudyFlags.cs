using System.CommandLine;
using EpiDsl.Common;
using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Report;

namespace EpiDsl.Tool.Commands;

/// <summary>The flags that steer the usual sections of a report.</summary>
internal sealed class StudyFlags(DataOptions data)
{
    private readonly Option<string> scan = Flags.Text("--scan", "name=from..to", "What the bifurcation diagram varies.");
    private readonly Option<string[]?> phase = Flags.Names("--phase", "S,I", "The compartments across and up the phase plane.");
    private readonly Option<string[]> starts = Flags.Repeated(
        "--phase-start", "S=900,I=100", "Start a path of the phase plane here; may be repeated.");
    private readonly AnalysisFlags linearisation = new();
    private readonly ControlFlags solver = new(data);

    /// <summary>A flag that the verb has already, such as the ensemble's --seed, keeps that meaning.</summary>
    public void AddTo(Command verb)
    {
        Array.ForEach<Option>([scan, phase, starts], verb.Add);
        linearisation.AddTo(verb);
        solver.Options.ExceptBy(verb.Options.Select(option => option.Name), option => option.Name).ToList().ForEach(verb.Add);
    }

    /// <summary>Whatever is wrong with a flag is bad input here, and not a failed section later.</summary>
    public Study Read(LoadedModel loaded, Invocation call, double? until)
    {
        _ = loaded.Model.InitialState;
        double? end = until < 0 ? throw new InputException("--until must not be negative.") : until;
        return new(loaded, call.CancellationToken)
        {
            AnalysisOptions = linearisation.Read(call),
            OptimizationOptions = solver.Read(call, loaded.Info, end),
            Scan = call.Get(scan) is { } text ? Range(loaded.Model, text) : null,
            Phase = new(Axes(loaded.Info, call.Get(phase)), [.. (call.Get(starts) ?? []).Select(start => Start(loaded.Info, start))]),
        };
    }

    /// <summary>A solver that refuses its flags ends the run, as it would under its own verb. Its result is kept for the report.</summary>
    public void RequireUsable(Study study, Invocation call, bool isFitted)
    {
        // A fit takes --starts too.
        bool IsForOptimum(Option flag) => call.Has(flag) && !(isFitted && flag.Name == "--starts");
        try
        {
            _ = solver.Options.Any(IsForOptimum) ? study.Optimum : null;
            _ = study.AsksForComparison ? study.Comparison : null;
            _ = study.AnalysisOptions.DiseaseFreeState is null ? null : study.Analysis;
        }
        catch (SolverException)
        {
            // The section that needs this result meets the same failure, and explains it.
        }
    }

    private static string Compartment(ModelInfo info, string name) => info.Compartments.Find(name) is not null
        ? name
        : throw new InputException($"The model has no compartment '{name}'.{Spelling.Suggest(name, info.Compartments.Names)}");

    private ScanRange Range(Model model, string text)
    {
        (string name, string ends) = Flags.Split(scan.Name, text, "beta=0.1..0.5");
        (double from, double to) = Flags.Range(scan.Name, ends);
        _ = model.Get(name);
        return new(name, from, to);
    }

    private string[]? Axes(ModelInfo info, string[]? names) => names switch
    {
        null => null,
        [var across, var up] => [Compartment(info, across), Compartment(info, up)],
        _ => throw new InputException($"{phase.Name} takes two compartments, as in '{phase.Name} {phase.HelpName}'."),
    };

    private Dictionary<string, double> Start(ModelInfo info, string text)
    {
        Dictionary<string, double> values = [];
        foreach (string assignment in Flags.SplitList(text))
        {
            (string name, string value) = Flags.Split(starts.Name, assignment, starts.HelpName!);
            values[Compartment(info, name)] = ConstantExpression.Evaluate(value, starts.Name);
        }

        return values;
    }
}
