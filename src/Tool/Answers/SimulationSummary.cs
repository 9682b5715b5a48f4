using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Answers;

/// <summary>A simulation as a short table.</summary>
internal static class SimulationSummary
{
    private const int MostColumns = 10;

    /// <summary>Where each compartment starts, peaks and ends. Groups are added up.</summary>
    public static Table Overview(Simulation run)
    {
        double[] first = run.StateAt(0);
        RunCalendar? calendar = RunCalendar.Current;
        string[] dated = calendar is null ? [] : ["peak date"];
        return new(["compartment", "start", "peak", "peak time", .. dated, "end"], [.. run.Info.Compartments.Select(Row)]);

        object?[] Row(Quantity compartment)
        {
            (double start, double end) = (Trace.Total(compartment, first), Trace.Total(compartment, run.FinalState));
            (double time, double peak) = run.PeakOf(compartment.Name);
            bool isInside = peak - Math.Max(start, end) > 1e-6 * Math.Abs(peak);
            string name = compartment.Name + (compartment.Count > 1 ? " (all groups)" : "");
            IEnumerable<string?> date = dated.Select(_ => isInside ? calendar!.DayAt(time) : null);
            return [name, start, isInside ? peak : null, isInside ? Format.Rounded(time, 4) : null, .. date, end];
        }
    }

    /// <summary>Times run down the page, unless the compartments are too many to stand side by side.</summary>
    public static Table AtChosenTimes(Simulation run)
    {
        Layout layout = run.Info.Compartments;
        if (layout.Size <= Math.Max(MostColumns, run.Times.Count))
        {
            return new(["time", .. layout.Names], run.Times.Select(t => (object?[])[t, .. run.StateAt(t)]));
        }

        double[][] states = [.. run.Times.Select(run.StateAt)];
        return new(
            ["compartment", .. run.Times.Select(t => Format.Time(t, run.Info))],
            layout.Names.Select((name, i) => (object?[])[name, .. states.Select(state => state[i])]));
    }
}
