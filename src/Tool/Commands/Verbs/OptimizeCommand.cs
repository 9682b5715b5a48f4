using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Commands;

internal sealed class OptimizeCommand : ModelVerb
{
    private readonly ControlFlags solver;
    private readonly PolicyFlag policy;
    private readonly RobustFlags robust;

    public OptimizeCommand()
        : base("optimize", "Find the optimal controls, or evaluate a policy of your own.")
    {
        (solver, policy) = (new(Data), new("--policy", "Evaluate these controls in place of optimising", Data));
        solver.AddTo(this);
        Add(policy.Option);
        (robust = new(Data)).AddTo(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "epidsl optimize Seir.cs",
        "epidsl optimize Seir.cs --set A=500 --out best.csv --plot best.svg",
        "epidsl optimize Seir.cs --piece-length 14 --starts 5",
        "epidsl optimize Seir.cs --policy u=0.05",
    ];

    protected override Answer Run(LoadedModel loaded, Invocation call)
    {
        if (policy.Read(call, loaded.Info, setsConstants: true) is not { } own)
        {
            OptimizationOptions options = solver.Read(call, loaded.Info, call.Get(Until));
            return robust.Run(loaded.Model, null, options, call)
                ?? Optimum(loaded.Model, loaded.Model.TryOptimize(options, call.Progress, call.CancellationToken));
        }

        if (solver.Options.FirstOrDefault(call.Has) is { } unused)
        {
            throw new InputException($"--policy evaluates your controls and optimises nothing, so {unused.Name} has no effect. Drop one.");
        }

        Model model = policy.WithConstants(call, loaded.Model);
        return robust.Run(model, own, new() { Until = call.Get(Until) }, call)
            ?? Evaluation(loaded.Model, model.Evaluate(own, call.Get(Until), call.CancellationToken), call.CancellationToken);
    }

    private static Answer Optimum(Model model, Optimization best) => new()
    {
        Json = new()
        {
            ["converged"] = best.Converged,
            ["objective"] = best.Objective,
            ["baselineObjective"] = best.BaselineObjective,
            ["horizon"] = best.Horizon,
            ["method"] = best.Method,
            ["scheme"] = best.Scheme,
            ["steps"] = best.Steps,
            ["sweeps"] = best.Sweeps,
            ["residual"] = best.Residual,
            ["errorEstimate"] = best.ErrorEstimate,
            ["constants"] = JsonFields.ByName(best.Constants.Keys, (name, _) => best.Constants[name]),
            ["switches"] = best.Switches.Select(Json),
            ["arcs"] = best.Arcs.Select(Json),
            ["constraints"] = best.Constraints.Select(Json),
            ["time"] = best.Times,
            ["states"] = Series(best.Info.Compartments, best.Times, best.StateAt),
            ["controls"] = Series(best.Info.Controls, best.Times, best.ControlsAt),
            ["costates"] = Series(best.Info.Compartments, best.Times, best.CostateAt),
        },
        Summary = summary => ControlSummary.Write(summary, model, best),
        Table = best.ToTable,
        Figures = () => ControlFigures.All(model, best),
        Warnings = best.Warnings,
        Failure = best.Failure,
    };

    private static Answer Evaluation(Model model, PolicyEvaluation own, CancellationToken cancellation)
    {
        (Simulation run, PolicyEvaluation? baseline) = (own.Run, Baseline(model, own.Run.End, cancellation));
        return new()
        {
            Json = new()
            {
                ["objective"] = own.Objective,
                ["baselineObjective"] = baseline?.Objective,
                ["horizon"] = run.End,
                ["method"] = "policy",
                ["cost"] = own.ControlCost,
                ["averted"] = baseline?.Infections - own.Infections,
                ["avertedBy"] = baseline is null ? null : JsonFields.ByName(
                    run.Info.Hosts.Select(host => host.Name), (_, i) => baseline.Run.Outbreaks[i].Infections - run.Outbreaks[i].Infections),
                ["constraints"] = own.Constraints.Select(Json),
                ["time"] = run.Times,
                ["states"] = Series(run.Info.Compartments, run.Times, run.StateAt),
                ["controls"] = JsonFields.ByName(run.Info.Controls.Names, (name, _) => run[name]),
            },
            Summary = summary => ControlSummary.Write(summary, own, baseline),
            Table = own.ToTable,
            Figures = () => ControlFigures.OfPolicy(model, run, baseline?.Run),
            Warnings = own.Warnings,
        };
    }

    /// <summary>A model may blow up without control, and still be worth evaluating with it.</summary>
    private static PolicyEvaluation? Baseline(Model model, double end, CancellationToken cancellation)
    {
        try
        {
            return model.Evaluate(Policy.Baseline, end, cancellation);
        }
        catch (SolverException)
        {
            return null;
        }
    }

    private static JsonFields Series(Layout layout, IReadOnlyList<double> times, Func<double, double[]> at)
    {
        var rows = new Lazy<double[][]>(() => [.. times.Select(at)]);
        return JsonFields.ByName(layout.Names, (_, i) => times.Select((_, row) => rows.Value[row][i]));
    }

    private static JsonFields Json(ControlSwitch change) => new()
    {
        ["control"] = change.Control,
        ["time"] = change.Time,
        ["from"] = change.From.ToString().ToLowerInvariant(),
        ["to"] = change.To.ToString().ToLowerInvariant(),
    };

    private static JsonFields Json(ControlArc arc) => new()
    {
        ["control"] = arc.Control,
        ["from"] = arc.From,
        ["to"] = arc.To,
        ["kind"] = arc.Kind.ToString().ToLowerInvariant(),
    };

    private static JsonFields Json(ConstraintOutcome constraint) => new()
    {
        ["name"] = constraint.Name,
        ["value"] = constraint.Value,
        ["limit"] = constraint.Limit,
        ["violation"] = constraint.Violation,
        ["multiplier"] = constraint.Multiplier,
    };
}
