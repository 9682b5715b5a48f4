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
    private readonly DataOptions data;

    public ObservationFlags(DataOptions data)
    {
        this.data = data;
        data.Include(call => call.Get(files) ?? []);
    }

    public Option[] Options => [files, observe];

    /// <summary>Reads the data. Rows after <paramref name="until"/> are left out.</summary>
    public Observations[] Read(ModelInfo info, Invocation call, double? until, Loss loss)
    {
        string[] paths = call.Get(files) ?? throw new InputException("A fit needs --data FILE, a table of observations.");
        SeriesTable[] tables = [.. paths.Distinct().Select(data.Reader.ReadSeries)];
        (SeriesTable Table, string Column, string Name)[] matches = ObservedColumns.Match(tables, info, Pairs(call, tables));
        call.Diagnostics.AddRange(matches.Select(match => match.Table).Distinct().Select(table => table.FirstRepeat()).OfType<string>()
            .Select(repeat => new Diagnostic(Severity.Warning, $"{repeat} Such rows count as separate observations.")));
        return [.. matches.Select(match => Observed(match.Table, match.Column, match.Name, until))];
    }

    /// <summary>A comma separates pairs, unless it belongs to a header.</summary>
    private (string Column, string Name)[] Pairs(Invocation call, SeriesTable[] tables) =>
    [
        .. from text in call.Get(observe) ?? []
           let isWhole = text.LastIndexOf('=') is > 0 and var sign && tables.Any(table => table.Has(text[..sign]))
           from pair in isWhole ? [text] : Flags.SplitList(text)
           select pair.LastIndexOf('=') is >= 0 and var at ? (pair[..at].Trim(), pair[(at + 1)..].Trim()) : (pair, pair),
    ];

    private static Observations Observed(SeriesTable table, string column, string name, double? until)
    {
        int rows = table.Times.Count(t => !(t > until));
        return new(name, table.Times.AsSpan(0, rows), table.Column(column).AsSpan(0, rows));
    }
}
