namespace EpiDsl.Tool.Tables;

/// <summary>
/// Reads the numbers of a table. Whether 1.283 is about one or over a thousand is told by the rest of its column, or else by the rest
/// of the table, or else by the user.
/// </summary>
internal sealed class NumberReader(IReadOnlyList<Row> table, DecimalMark? given, Action<string> warn)
{
    private readonly Dictionary<(int, bool), double[]> columns = [];
    private DecimalMark? markOfTable;

    public bool AllowsFractions { get; init; }

    /// <summary>The user's own marks for a missing observation.</summary>
    public IReadOnlyList<string> MissingMarks { get; init; } = [];

    /// <summary>The numbers of a column; NaN where one is missing.</summary>
    public double[] Column(int column) => Cached(column, isObserved: false);

    /// <summary>The same for observations, where a cell may also be marked as missing, or be a <see cref="Suppressed"/> count.</summary>
    public double[] Observed(int column) => Cached(column, isObserved: true);

    private double[] Cached(int column, bool isObserved) =>
        columns.TryGetValue((column, isObserved), out double[]? known) ? known : columns[(column, isObserved)] = Read(column, isObserved);

    private double[] Read(int column, bool isObserved)
    {
        double[] withPoint = new double[table.Count], withComma = new double[table.Count];
        (Cell Cell, DecimalMark Mark)? proof = null;
        Cell? doubt = null, crossed = null;
        for (int row = 0; row < table.Count; row++)
        {
            Cell cell = table[row][column];
            NumberText number = NumberIn(cell);
            if (isObserved && IsMarked(cell, number))
            {
                number = new(double.NaN, double.NaN);
            }
            else if (isObserved && cell.Text is "X" or "x")
            {
                // The CDC's mark for what was not reported.
                crossed ??= cell;
            }
            else if (!number.IsNumber && !cell.IsMissing && !(isObserved && Suppressed.Read(cell.Text) is not null))
            {
                throw cell.Error(cell.Text is Workbook.Uncalculated
                    ? "has no result."
                    : $"is not a number. Correct it, or {(isObserved ? "name it with --missing" : "empty the cell")} if it is missing.");
            }

            if (number.Proves is { } mark && (proof ??= (cell, mark)) is var (witness, proved) && proved != mark)
            {
                throw cell.Error(
                    $"and {Cell.Quote(witness.Text)} in line {witness.Row.Line} use points and commas in opposite ways. Write both alike.");
            }

            (withPoint[row], withComma[row]) = number;
            doubt ??= number.IsAmbiguous ? cell : null;
        }

        if (crossed is { } first)
        {
            warn(first.Describe("is read as missing, here and below. Give --missing X to confirm."));
        }

        return (proof?.Mark ?? (doubt is { } open ? markOfTable ??= Settle(open) : null)) == DecimalMark.Comma ? withComma : withPoint;
    }

    private bool IsMarked(Cell cell, NumberText number) => MissingMarks.Count > 0 && MissingMarks.Any(mark =>
        cell.Text.Equals(mark, StringComparison.OrdinalIgnoreCase) || NumberText.Stored(mark).WithPoint == number.WithPoint);

    private NumberText NumberIn(Cell cell) => AllowsFractions && !cell.IsStoredNumber ? NumberText.ReadFraction(cell.Text) : cell.Number;

    private DecimalMark Settle(Cell cell)
    {
        DecimalMark[] proved =
            [.. table.SelectMany(row => row.Cells).Select(other => NumberIn(other).Proves).OfType<DecimalMark>().Distinct()];
        if ((proved is [var only] ? only : given) is { } mark)
        {
            return mark;
        }

        (double withPoint, double withComma) = NumberIn(cell);
        if (cell.Row.Sheet.Separator != ',' || proved.Length > 0)
        {
            throw cell.Error(Invariant($"could be {withPoint} or {withComma}. ")
                + "Give --decimal point for the first, or --decimal comma for the second.");
        }

        // Where commas separate the cells, the decimal mark is nearly always a point.
        warn(cell.Describe(
            Invariant($"is read as {withPoint}. Give --decimal comma if it means {withComma}, or --decimal point to confirm.")));
        return DecimalMark.Point;
    }
}
