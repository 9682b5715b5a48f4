using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Tables;

// Rows that share a time: what tells them apart, and the parts into which that divides a table.
internal sealed partial class SeriesTable
{
    /// <summary>Where the dates run across, the label of the lines that it holds.</summary>
    private string? LineName { get; init; }

    private IEnumerable<string> LineNames => Table.Across is null ? [] : LineLabelColumns.SelectMany(LabelsIn).Distinct();

    private IEnumerable<int> LineLabelColumns => others.Where(column => column < Table.Across!.First);

    /// <summary>Where the dates run across, the lines that bear a label. Any other table is its own part.</summary>
    public SeriesTable Of(string name)
    {
        if (Table.Across is null || LineName is not null || Labels.Find(name, [DatesAcross.ValueName]) is [_])
        {
            return this;
        }

        foreach (int column in LineLabelColumns)
        {
            string[] labels = [.. LabelsIn(column)];
            if (Labels.Find(name, labels) is [var found, ..])
            {
                return new(this, Order.Where(row => Table.Rows[row][column].Label == labels[found]), []) { LineName = labels[found] };
            }
        }

        throw Table.Sheet.Error($"has its dates across, and no line '{name}'.{Common.Spelling.Suggest(name, LineNames)} "
            + $"Name one of {Labels.List(LineNames)}, or '{DatesAcross.ValueName}' for all.");
    }

    /// <summary>
    /// The rows of each group that a name covers, in a long table: one with a row for each time and group. Any other table is its own
    /// only part. Rows for all groups together are set aside.
    /// </summary>
    public (string Name, SeriesTable Rows)[] Split(string name, params Layout[] layouts)
    {
        if (!Source.IsLineList && RepeatIn(Order) is null)
        {
            return [(name, this)];
        }

        Layout? layout = Array.Find(layouts, candidate => candidate.Find(name) is not null);
        (int first, int count) = layout?.Find(name) ?? default;
        Quantity? quantity = layout?.Last(declared => declared.Offset <= first);
        SeriesTable rest = WithoutTotals([.. quantity?.Strata.SelectMany(dimension => dimension.Labels) ?? []]);
        Row[] rows = Array.ConvertAll(rest.Order, row => Table.Rows[row]);
        if (quantity is null || GroupColumns.Find(Table, rows, others, quantity, Source.IsLineList, Misfit) is not { } labels)
        {
            return [(name, rest)];
        }

        ILookup<int, int> groups = rest.Order.Zip(labels.Elements).ToLookup(pair => pair.Second, pair => pair.First);
        SetAside([.. groups[-1]], "whose group is not known");
        (string, SeriesTable)[] parts =
        [
            .. from element in Enumerable.Range(first - quantity.Offset, count)
               where groups.Contains(element) || Source.IsLineList
               select (quantity.ElementName(element), Group([.. groups[element]], labels)),
        ];
        return parts.Length > 0 ? parts : throw Table.Sheet.Error($"has no rows for '{name}'.");

        void Misfit(string sentence) => Source.Warn(Adds && count == quantity!.Count
            ? $"{Path} {sentence} So all groups are added up."
            : throw Table.Sheet.Error(sentence));
    }

    /// <summary>Sentences that name the first two rows with the same time and what tells them apart; null if there are none.</summary>
    public string? FirstRepeat() => Adds ? null : FirstRepeat(Order);

    private IEnumerable<string> LabelsIn(int column) =>
        Order.Select(row => Table.Rows[row]).Where(row => row.Pivot == Table.Across!.First).Select(row => row[column])
            .Where(cell => !cell.IsMissing && !cell.IsNumber).Select(cell => cell.Label).Distinct();

    private SeriesTable Group(int[] rows, GroupColumns labels)
    {
        // Finer bands are added up unasked, so nothing else may share their times.
        IEnumerable<int[]> bands = rows.GroupBy(row => string.Join('\n', labels.Columns.Select(column => Table.Rows[row][column].Label)))
            .Select(band => band.ToArray());
        if (labels.AreFiner && !Adds && bands.Select(FirstRepeat).OfType<string>().FirstOrDefault() is { } repeat)
        {
            throw new ModelException(repeat);
        }

        return new(this, rows, labels.Columns) { IsGroup = true, Adds = Adds || labels.AreFiner };
    }

    /// <summary>Without the rows labelled "all" or "total", at the times that have other rows. A group may be so named.</summary>
    private SeriesTable WithoutTotals(string[] groups)
    {
        int[] rows = Order;
        foreach (int column in Source.IsLineList ? [] : others.Where(column => !Table.Rows[Order[0]][column].IsNumber))
        {
            string Label(int row) => Table.Rows[row][column].Label;
            HashSet<string> totals =
                [.. rows.Select(Label).Distinct().Where(Labels.IsAll).Except(groups, StringComparer.OrdinalIgnoreCase)];
            if (totals.Count > 0)
            {
                HashSet<double> detailed = [.. rows.Where(row => !totals.Contains(Label(row))).Select(Source.Clock.Rank)];
                ILookup<bool, int> isTotal = rows.ToLookup(row => totals.Contains(Label(row)) && detailed.Contains(Source.Clock.Rank(row)));
                SetAside([.. isTotal[true]], $"for all groups, with {Labels.List(totals)} under '{Table.Names[column]}'");
                rows = [.. isTotal[false]];
            }
        }

        return rows.Length == Order.Length ? this : new(this, rows, []);
    }

    private void SetAside(int[] rows, string which)
    {
        if (rows.Length > 0)
        {
            Source.Warn($"{Path}: set aside {Format.Count(rows.Length, "row")} {which}, from line {Table.Rows[rows.Min()].Line} on.");
        }
    }

    private (Row First, Row Second)? RepeatIn(int[] rows)
    {
        int at = Enumerable.Range(1, Math.Max(0, rows.Length - 1))
            .FirstOrDefault(i => Source.Clock.Rank(rows[i - 1]) == Source.Clock.Rank(rows[i]));
        return at == 0 ? null : (Table.Rows[rows[at - 1]], Table.Rows[rows[at]]);
    }

    private string? FirstRepeat(int[] rows)
    {
        if (RepeatIn(rows) is not var (first, second))
        {
            return null;
        }

        // A label is text, or a number that many rows share.
        int Kinds(int column) => rows.Select(row => Table.Rows[row][column].Label).Distinct().Count();
        int[] apart =
        [
            .. others.Where(column => first[column].Label != second[column].Label && column != Table.Across?.ValueColumn)
                .OrderBy(column => first[column].IsNumber || second[column].IsNumber)
                .Where(column => !(first[column].IsNumber || second[column].IsNumber) || 2 * Kinds(column) <= rows.Length).Take(1),
        ];
        string repeat = Table.Across is null
            ? second[Source.Clock.Columns[^1]].Describe($"repeats the time of line {first.Line}.")
            : $"{Path}: line {second.Line} repeats the times of line {first.Line}.";
        if (apart is not [var column])
        {
            return $"{repeat} --sum would add them up.";
        }

        string choice = Format.Printable($"{Table.Names[column]}={first[column].Label}");
        choice = choice.All(c => char.IsLetterOrDigit(c) || c is '=' or '_' or '-') ? choice : $"'{choice.Replace("'", @"'\''")}'";
        return $"{repeat} {Cell.Quote(Table.Names[column])} tells them apart: choose rows with --where {choice}, or add them up with --sum."
            + (first[column].IsNumber ? " If it is part of the time, give full dates." : "");
    }
}
