using System.CommandLine;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Tables;

namespace EpiDsl.Tool.Commands;

/// <summary>The flags that name observations, and say what they show.</summary>
internal sealed class ObservationFlags
{
    private readonly Option<string[]> files =
        Flags.Repeated("--data", "FILE", "A table of observations: a column of times, and one for each series.");
    private readonly Option<string[]> observe = Flags.Repeated(
        "--observe", "column=name", "The compartment, let, flow or sum of flows that a column shows. By default, headers that name one.");
    private readonly Option<Correction?> corrections = Flags.Choice(
        "--corrections", "Leave negative counts out, or merge them with the rows before.",
        ("skip", Correction.Skip), ("merge", Correction.Merge));
    private readonly DataOptions data;

    public ObservationFlags(DataOptions data)
    {
        this.data = data;
        data.Include(call => call.Get(files) ?? []);
    }

    public Option[] Options => [files, observe, corrections];

    /// <summary>Reads the data. Rows after <paramref name="until"/> are left out.</summary>
    public Observations[] Read(ModelInfo info, Invocation call, double? until, Loss loss) =>
        [.. Series(info, call, areCounts: loss != Loss.LeastSquares, until).Select(series => series.ToObservations())];

    /// <summary>What the files say, as far as they can be matched with the model, with warnings in place of a fit's refusals.</summary>
    public ObservedSeries[] Review(ModelInfo info, Invocation call)
    {
        if (call.Has(observe) || Tables(call).All(table => ObservedColumns.NamesAny(table, info)))
        {
            return [.. Series(info, call, areCounts: false, until: null)];
        }

        call.Warn($"No header names a quantity of the model. Say what a column shows with {observe.Name} column=name.");
        return [];
    }

    private SeriesTable[] Tables(Invocation call) =>
    [
        .. (call.Get(files) ?? throw new InputException("A fit needs --data FILE, a table of observations."))
            .Distinct().Select(data.Reader.ReadSeries),
    ];

    private IEnumerable<ObservedSeries> Series(ModelInfo info, Invocation call, bool areCounts, double? until)
    {
        SeriesTable[] tables = Tables(call);
        var rates = new RatesAndCounts(data.Model, call.Warn);
        foreach ((SeriesTable table, string header, string name) in ObservedColumns.Match(tables, info, Pairs(call, tables)))
        {
            if (table.FirstRepeat() is { } repeat)
            {
                call.Warn($"{repeat} As it is, such rows count as separate observations.");
            }

            bool isFlow = rates.IsFlow(name);
            ObservedSeries series = ObservedSeries.Read(table, isFlow ? rates.Counts(table, header) : header, name, isFlow, areCounts);
            rates.Check(series);
            series = call.Get(corrections) is { } way ? series.Until(until).Corrected(way) : series.Until(until);
            if ((isFlow || areCounts) && series.FirstNegative() is { } negative)
            {
                call.Warn(areCounts ? throw new InputException(negative) : negative);
            }

            yield return series;
        }
    }

    /// <summary>A comma separates pairs, unless it belongs to a header.</summary>
    private (string Column, string Name)[] Pairs(Invocation call, SeriesTable[] tables) =>
    [
        .. from text in call.Get(observe) ?? []
           let isWhole = text.LastIndexOf('=') is > 0 and var sign && tables.Any(table => table.Has(text[..sign]))
           from pair in isWhole ? [text] : Flags.SplitList(text)
           select pair.LastIndexOf('=') is >= 0 and var at ? (pair[..at].Trim(), pair[(at + 1)..].Trim()) : (pair, pair),
    ];
}
