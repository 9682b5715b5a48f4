using System.CommandLine;
using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Report;

namespace EpiDsl.Tool.Commands;

/// <summary>The flags of a report that serve a decision: its draws, and all that goes into a brief.</summary>
internal sealed class BriefFlags
{
    private const int PlanTimes = 400;

    private static readonly string[] OfLongReport =
        ["--figures", "--figure-format", "--phase", "--phase-start", "--scan", "--strategy", "--effect", "--sobol", "--disease-free",
            "--indices"];

    private readonly Option<bool> brief =
        Flags.Switch("--brief", "Write one page for someone who decides: the forecast, the scenarios, the plan and its risks.");
    private readonly Option<bool> posterior = Flags.Switch("--posterior", "In a brief, forecast from the posterior.");
    private readonly Option<double?> ahead = Flags.Number("--ahead", "T", "How far a brief looks beyond the data.");
    private readonly RobustFlags robust;
    private readonly PolicyFlag policy;
    private readonly ScenarioFlag scenarios;

    public BriefFlags(DataOptions data)
    {
        (robust, policy) = (new(data), new("--policy", "The plan of a brief, or the controls of the ensemble", data));
        scenarios = new(data, policy);
    }

    public void AddTo(Command verb)
    {
        Array.ForEach([brief, posterior, ahead, scenarios.Option, policy.Option], verb.Add);
        robust.AddTo(verb);
    }

    /// <summary>The ensemble of a full report, with its draws and its policy; null if none is asked for.</summary>
    public EnsembleResult? Ensemble(EnsembleFlags ensemble, LoadedModel loaded, Invocation call, double? until)
    {
        if (!call.Has(robust.Draws.Option) && !call.Has(policy.Option))
        {
            return ensemble.Solve(loaded, call, until);
        }

        (Model model, EnsembleOptions options) = ensemble.Read(loaded, call, until, needsVary: !call.Has(robust.Draws.Option));
        options = DrawsFlag.Into(options, robust.Draws.Read(loaded.Info, call), call) with { Policy = policy.Read(call, loaded.Info) };
        return model.Ensemble(options, call.Progress, call.CancellationToken);
    }

    /// <summary>Writes the brief; null if a full report is asked for.</summary>
    /// <param name="loaded">The model.</param>
    /// <param name="file">Where to save it; null for a name after the model.</param>
    /// <param name="flags">Those of the fit and of the ensemble.</param>
    /// <param name="solver">Reads how to optimise.</param>
    /// <param name="call">The run.</param>
    public Answer? Run(
        LoadedModel loaded, string? file, (FitFlags Fit, EnsembleFlags Ensemble) flags, Func<OptimizationOptions> solver, Invocation call)
    {
        if (!call.Get(brief))
        {
            return Array.Find([posterior, ahead, scenarios.Option, robust.Risk], call.Has) is { } idle
                ? throw new InputException($"{idle.Name} goes with --brief.")
                : null;
        }

        if (call.Parsed.CommandResult.Command.Options.FirstOrDefault(one => OfLongReport.Contains(one.Name) && call.Has(one)) is { } unused)
        {
            throw new InputException($"A brief has no place for {unused.Name}. Drop one of the two.");
        }

        file ??= $"{loaded.Info.Name}-brief.html";
        call.RequireSavable(file == "-" ? throw new InputException("A brief needs a file. Give --out its name.") : file, ".html");
        Brief page = Compose(loaded, flags.Fit, flags.Ensemble, solver(), call);
        call.Files.Write(file, writer => writer.Write(page));
        return new()
        {
            Json = new() { ["file"] = file, ["findings"] = page.Findings },
            Summary = summary => summary.Heading(loaded.Info.Title).Line("").Bullets(page.Findings),
            Warnings = page.Cautions,
        };
    }

    private static Table Course(Model model, Policy plan, double? until)
    {
        Simulation run = model.Simulate(new() { Policy = plan, Until = until });
        return new(
            ["time", .. model.Info.Controls.Names],
            [.. Enumerable.Range(0, PlanTimes + 1).Select(i => run.End * i / PlanTimes)
                .Select(t => (object?[])[t, .. model.Info.Controls.Names.Select(name => run.ValueAt(name, t))])]);
    }

    /// <summary>Without a policy of the user's, the plan is optimised over the draws: those given, or else those of the fit.</summary>
    private Brief Compose(LoadedModel loaded, FitFlags fit, EnsembleFlags ensemble, OptimizationOptions solver, Invocation call)
    {
        (Model model, EnsembleOptions shared) = ensemble.Read(loaded, call, solver.Until, needsVary: false);
        (Draws? given, Policy? own, Alternative[] others) =
            (robust.Draws.Read(model.Info, call), policy.Read(call, model.Info), scenarios.Read(model.Info, call));
        Forecast? forecast = !fit.AreGiven(call) && !call.Has(posterior) && !call.Has(ahead) ? null : model.Forecast(
            new() { Fit = fit.Read(model.Info, call, solver.Until) with { Posterior = call.Get(posterior) }, Ahead = call.Get(ahead) },
            call.Progress,
            call.CancellationToken);
        forecast?.Fit.ApplyTo(model);

        Draws? draws = given ?? forecast?.Fit.Draws;
        RobustPlan? best = own is null && draws is not null && model.Info is { HasObjective: true, Controls.Size: > 0 }
            ? robust.Solve(model, draws, solver, call)
            : call.Has(robust.Risk)
                ? throw new InputException("--risk bounds a plan that the brief optimises over draws, and there is none.")
            : null;
        (Policy? plan, shared) = (own ?? best?.Policy, DrawsFlag.Into(shared, draws, call) with { Until = best?.Horizon ?? shared.Until });
        Alternative[] all = plan is null ? others : [new(Brief.PlanName) { Policy = plan }, .. others];
        ScenarioComparison? compared = all is []
            ? null
            : model.CompareScenarios(new() { Scenarios = all, Ensemble = shared }, call.Progress, call.CancellationToken);
        return forecast is null && compared is null
            ? throw new InputException("A brief needs data to forecast from (--data, --estimate), a scenario, or a plan.")
            : new(
                model.Info,
                forecast,
                compared,
                best?.Controls ?? (plan is null ? null : Course(model, plan, shared.Until)),
                [.. forecast?.Warnings ?? [], .. best?.Warnings ?? [], .. compared?.Warnings ?? []]);
    }
}
