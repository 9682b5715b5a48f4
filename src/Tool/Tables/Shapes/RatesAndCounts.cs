using System.Reflection;
using System.Text.RegularExpressions;

namespace EpiDsl.Tool.Tables;

/// <summary>Tells which of a model's names are counted, and warns where a rate would be compared with a count.</summary>
internal sealed partial class RatesAndCounts(Model model, Action<string> warn)
{
    private const string Suffix = "_count";

    private readonly FlowAttribute[] flows = [.. model.GetType().GetCustomAttributes<FlowAttribute>()];
    private readonly LetAttribute[] lets = [.. model.GetType().GetCustomAttributes<LetAttribute>()];

    /// <summary>The header under which a simulation gives the counts of a flow, or of one of its groups.</summary>
    public static string CountsHeader(string flow) => flow.Insert(flow.IndexOf('[') is >= 0 and var at ? at : flow.Length, Suffix);

    /// <summary>Whether a name, or a sum of names, is counted over time.</summary>
    public bool IsFlow(string name) =>
        ObservedColumns.Terms(name).All(term => model.Info.Outputs.Find(term) is not null && !IsLet(term));

    /// <summary>A simulation's table has a flow's rate under its name, and its counts beside it.</summary>
    public string Counts(SeriesTable table, string column)
    {
        if (!table.Has(CountsHeader(column)) || !IsSimulation(table))
        {
            return column;
        }

        warn($"{table.Path} has a rate under '{column}', so the counts under '{CountsHeader(column)}' are read in its place.");
        return CountsHeader(column);
    }

    public void Check(ObservedSeries series)
    {
        (SeriesTable table, string column, string name) = (series.Table, series.Column, series.Name);
        bool saysRate = RateHeader().IsMatch(column);
        if (series.IsFlow && (saysRate || HasRateAtStart(series) || (IsSimulation(table) && model.Info.Outputs.Find(column) is not null)))
        {
            warn($"'{column}' in {table.Path} seems to be a rate, but the flow '{name}' is compared as a count over each row's period. "
                + "Give counts, as simulate --every does, or observe a Let that holds the rate.");
        }

        if (!series.IsFlow && !saysRate && !IsSimulation(table) && FlowsIn(name) is [_, ..] counted)
        {
            warn($"'{name}' is a rate at an instant, not a count. If '{column}' holds counts, observe "
                + (counted.Contains(null) ? "a flow, which needs a Name." : $"the flows: --observe {column}={string.Join('+', counted)}."));
        }
        else if (!series.IsFlow && (table.IsCumulative(column) || table.Source.IsLineList))
        {
            warn($"'{column}' is read as counts over periods, but '{name}' is a level at an instant. Observe a named flow.");
        }
        else if (!series.IsFlow && table.Source.Conventions.Counts is not null)
        {
            warn($"--counts does not bear on '{name}', which is a level at an instant. Only a named flow is counted.");
        }

        if (saysRate && table.Adds)
        {
            warn($"'{column}' in {table.Path} seems to be a rate or a share, and its rows are added up.");
        }
    }

    private static string Bare(string name) => name.Split('[')[0].Trim();

    /// <summary>Nothing has been counted at time 0, and counts are whole.</summary>
    private static bool HasRateAtStart(ObservedSeries series) =>
        series.Rows is [{ Since: 0, Time: 0, Reading.Value: > 0 }, ..] && series.Rows.Any(row => row.Reading.Value % 1 > 0);

    private bool IsLet(string name) => Array.Exists(lets, let => Bare(let.Name) == Bare(name));

    private bool IsSimulation(SeriesTable table) =>
        table.Source.Table.Names[0] == "time" && model.Info.Compartments.Names.Take(table.Names.Count + 1).All(table.Names.Contains);

    /// <summary>The flows that a let adds up, or whose rate it is. One without a name is null.</summary>
    private string?[] FlowsIn(string name)
    {
        static string Plain(object? expression) => string.Concat($"{expression}".Where(c => !char.IsWhiteSpace(c)));
        if (Array.Find(lets, let => Bare(let.Name) == Bare(name)) is not { } found)
        {
            return [];
        }

        HashSet<string> used = [.. Identifier().Matches(Plain(found.Expression)).Select(match => match.Value)];
        return
        [
            .. from flow in flows
               where Plain(flow.Rate) == Plain(found.Expression) || Plain(flow.Rate) == Plain(found.Name)
                   || used.Contains(Bare(flow.Name ?? ""))
               select flow.Name is null ? null : Bare(flow.Name),
        ];
    }

    [GeneratedRegex(@"\w+")]
    private static partial Regex Identifier();

    [GeneratedRegex(@"(?<!\p{L})(?:rate|percent|inzidenz|per[ _]?(?:100|capita|million|thousand))|%", RegexOptions.IgnoreCase)]
    private static partial Regex RateHeader();
}
