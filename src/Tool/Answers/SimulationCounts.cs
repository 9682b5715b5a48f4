using EpiDsl.Tool.Output;
using EpiDsl.Tool.Tables;

namespace EpiDsl.Tool.Answers;

/// <summary>The named flows of a simulation as counts, over the period that ends or starts at each of its times.</summary>
/// <param name="run">The simulation.</param>
/// <param name="wereCounted">Whether it counted its flows.</param>
/// <param name="mark">Which end of its period a time is.</param>
internal sealed class SimulationCounts(Simulation run, bool wereCounted, PeriodMark mark)
{
    private readonly string[] names =
    [
        .. from flow in run.Info.Outputs
           where wereCounted && flow.IsNamedFlow
           from element in Enumerable.Range(0, flow.Count)
           select flow.ElementName(element),
    ];

    public JsonFields Json() => JsonFields.ByName(names, (name, _) => Of(name));

    /// <summary>A table with a row for each time, and after its own columns one for each flow. No period ends at time 0.</summary>
    public Table AddedTo(Table table)
    {
        double[][] counts = Array.ConvertAll(names, Of);
        bool HasPeriod(int row) => mark == PeriodMark.Starting || run.Times[row] > 0;
        return new(
            [.. table.Columns, .. names.Select(RatesAndCounts.CountsHeader)],
            table.Rows.Select((cells, row) => (object?[])[.. cells, .. counts.Select(flow => HasPeriod(row) ? flow[row] : (object?)null)]));
    }

    private double[] Of(string name) =>
        mark == PeriodMark.Ending ? [.. run.CountsOf(name)] : [.. run.CountsOf(name).Skip(1), double.NaN];
}
