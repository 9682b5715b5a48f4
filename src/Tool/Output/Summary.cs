namespace EpiDsl.Tool.Output;

/// <summary>The short form of an answer: plain text, the same on a terminal and in a pipe. Its methods chain.</summary>
internal sealed class Summary(TextWriter output)
{
    private bool started;

    /// <summary>A line that starts a new part, after an empty one.</summary>
    public Summary Heading(string text) => (started ? Line("") : this).Line(text);

    public Summary Line(string text)
    {
        output.WriteLine(Format.Printable(text));
        started = true;
        return this;
    }

    public Summary Bullets(IEnumerable<string> items) => items.Aggregate(this, (summary, item) => summary.Line($"- {item}"));

    /// <summary>Labels with their values beside them. A null value leaves its line out.</summary>
    public Summary Facts(params (string Label, object? Value)[] facts) => Columns(
        [.. facts.Where(fact => fact.Value is not null).Select(fact => (string[])[fact.Label, Format.Cell(fact.Value)])], [false, false]);

    /// <summary>A table with its numbers aligned to the right. A long one is cut, and says so.</summary>
    public Summary Table(Table table, int mostRows = 40)
    {
        table = Dated.Table(table, beside: true);
        IReadOnlyList<object?>[] rows = [.. table.Rows.Take(mostRows + 1)];
        bool[] numeric = [.. table.Columns.Select((_, column) => rows.Any(row => row[column] is double or int or long))];
        Columns([[.. table.Columns], .. rows.Take(mostRows).Select(row => row.Select(Format.Cell).ToArray())], numeric);
        return rows.Length <= mostRows
            ? this
            : Line(Invariant($"  … and {table.Rows.Count() - mostRows} more; --json and --out give them all"));
    }

    public Summary Table(IReadOnlyList<string> columns, IEnumerable<IReadOnlyList<object?>> rows) => Table(new Table(columns, rows));

    public void Csv(Table table) => table.WriteCsv(output);

    private Summary Columns(string[][] rows, bool[] alignRight)
    {
        int[] widths = [.. alignRight.Select((_, column) => rows.Select(row => row[column].Length).DefaultIfEmpty().Max())];
        foreach (string[] row in rows)
        {
            IEnumerable<string> cells = row.Select((cell, i) => alignRight[i] ? cell.PadLeft(widths[i]) : cell.PadRight(widths[i]));
            Line(("  " + string.Join("  ", cells)).TrimEnd());
        }

        return this;
    }
}
