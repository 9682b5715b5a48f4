using System.CommandLine;
using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;
using EpiDsl.Tool.Tables;

namespace EpiDsl.Tool.Commands;

internal sealed class SimulateCommand : ModelVerb
{
    private readonly Option<string[]?> at = Flags.Names("--at", "10,20", "Give only these times, or dates.");
    private readonly Option<double?> every = Flags.Number("--every", "DT", "Give the times 0, DT, 2 DT, ... and the end.");
    private readonly IntegratorFlags integrator = new(offersChance: true);
    private readonly StochasticFlags stochastic = new();
    private readonly PolicyFlag policy;

    public SimulateCommand()
        : base("simulate", "Integrate the model over time, with its controls at their baselines or under a policy.")
    {
        policy = new("--policy", "Run under these controls", Data);
        Add(policy.Option);
        Add(at);
        Add(every);
        integrator.AddTo(this);
        stochastic.AddTo(this);
        Data.Counts.Description = "Give each named flow as a count over the period that ends, or starts, at each time.";
    }

    public override IReadOnlyList<string> Examples =>
    [
        "epidsl simulate Seir.cs",
        "epidsl simulate Seir.cs --set beta=0.4 --set gamma=1/5 --until 200 --every 1 --out run.csv --plot run.svg",
        "epidsl simulate Seir.cs --method rk4 --steps 1000 --at 10,20,30 --json",
        "epidsl simulate Sir.cs --stochastic --runs 1000 --plot runs.svg",
    ];

    protected override Answer Run(LoadedModel loaded, Invocation call)
    {
        Model model = policy.WithConstants(call, loaded.Model);
        (Policy? controls, double[]? times) = (policy.Read(call, loaded.Info, setsConstants: true), Times(model, call));
        if (stochastic.Read(call, integrator) is { } chance)
        {
            return call.Has(Data.Counts)
                ? throw new InputException("--stochastic gives no --counts. Count the flow in a compartment of its own.")
                : StochasticAnswer.Of(model, chance with { Until = call.Get(Until), Times = times, Policy = controls }, call);
        }

        (bool chosenTimes, bool asked) = (times is not null, call.Has(Data.Counts));

        // Counting may take a second solve, so it is done only where the counts will be seen.
        bool counts = loaded.Info.Outputs.Any(output => output.IsNamedFlow)
            && (asked || call.Has("--json") || (chosenTimes && call.Has("--out")));
        if (asked && !counts)
        {
            throw new InputException("--counts needs a flow with a Name, and the model has none.");
        }

        SimulationOptions options =
            integrator.Read(call) with { Until = call.Get(Until), Times = times, CountsFlows = counts, Policy = controls };
        Simulation run = model.Simulate(options, call.Progress, call.CancellationToken);
        var flows = new SimulationCounts(run, counts, call.Get(Data.Counts) ?? PeriodMark.Ending);
        return new()
        {
            Json = Json(run, flows),
            Summary = summary => Summarise(summary, run, chosenTimes, asked ? flows : null),
            Table = () => chosenTimes || asked ? flows.AddedTo(run.ToTable()) : run.ToTable(),
            Figures = () => Figures(run, Trace.Of(run)),
            Warnings = run.Warnings,
        };
    }

    private static void Summarise(Summary summary, Simulation run, bool chosenTimes, SimulationCounts? flows)
    {
        summary.Heading($"{run.Info.Title}, to {Format.Time(run.End, run.Info)} ({run.Method}, {Format.Count(run.Steps, "step")})")
            .Line("")
            .Table(chosenTimes ? SimulationSummary.AtChosenTimes(run) : SimulationSummary.Overview(run));
        if (flows is not null)
        {
            summary.Heading("Counts").Table(flows.AddedTo(new(["time"], run.Times.Select(t => (object?[])[t]))));
        }

        if (run.Events.Count > 0)
        {
            summary.Heading("Events").Table(["time", "event"], run.Events.Select(firing => (object?[])[firing.Time, firing.Condition]));
        }
    }

    private double[]? Times(Model model, Invocation call)
    {
        const int MostTimes = 1_000_000;
        if (call.Get(every) is not { } gap)
        {
            return call.Get(at)?.Select(text => call.TimeOf(text, at.Name)).ToArray();
        }

        // Without a usable end time, the simulation says what is wrong.
        double end = call.Get(Until) ?? model.Horizon ?? -1;
        return call.Has(at) ? throw new InputException("--at and --every both choose the times. Keep one.")
            : !(gap > 0 && end / gap <= MostTimes) ? throw new InputException("--every takes a positive gap, for up to a million times.")
            : end < 0 ? null
            : [.. Enumerable.Range(0, (int)Math.Ceiling((end / gap) - 1e-9)).Select(i => Format.Rounded(i * gap, 14)), end];
    }

    private static Figure[] Figures(Simulation run, Trace states) =>
        [SimulationFigures.Compartments(run.Info, states), SimulationFigures.Outputs(run, states.Times)];

    /// <summary>The columns of the table after time are the states, and then the outputs.</summary>
    private static JsonFields Json(Simulation run, SimulationCounts flows)
    {
        Table table = run.ToTable();
        var rows = new Lazy<IReadOnlyList<object?>[]>(() => [.. table.Rows]);
        int firstOutput = 1 + run.Info.Compartments.Size;
        JsonFields states = JsonFields.ByName(run.Info.Compartments.Names, (_, i) => Column(1 + i));
        foreach (Quantity staged in run.Info.Compartments.Where(one => one.Strata is [.., var last] && last.Name == $"{one.Name}_stage"))
        {
            states[staged.Name] = run[staged.Name];
        }

        return new()
        {
            ["method"] = run.Method,
            ["steps"] = run.Steps,
            ["time"] = run.Times,
            ["states"] = states,
            ["outputs"] = JsonFields.ByName(table.Columns.Skip(firstOutput), (_, i) => Column(firstOutput + i)),
            ["counts"] = flows.Json(),
            ["events"] = run.Events.Select(firing => new JsonFields { ["time"] = firing.Time, ["condition"] = firing.Condition }),
        };

        IEnumerable<object?> Column(int column)
        {
            foreach (IReadOnlyList<object?> row in rows.Value)
            {
                yield return row[column];
            }
        }
    }
}
