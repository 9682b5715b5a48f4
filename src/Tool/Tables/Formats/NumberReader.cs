namespace EpiDsl.Tool.Tables;

/// <summary>
/// Reads the numbers of a table. Whether 1.283 is about one or over a thousand is told by the rest of its column, or else by the rest
/// of the table, or else by the user.
/// </summary>
internal sealed class NumberReader(IReadOnlyList<Row> table, DecimalMark? given, Action<string> warn)
{
    private readonly Dictionary<int, double[]> columns = [];
    private DecimalMark? markOfTable;

    public bool AllowsFractions { get; init; }

    /// <summary>The numbers of a column; NaN where one is missing.</summary>
    public double[] Column(int column) => columns.TryGetValue(column, out double[]? known) ? known : columns[column] = Read(column);

    private double[] Read(int column)
    {
        double[] withPoint = new double[table.Count], withComma = new double[table.Count];
        (Cell Cell, DecimalMark Mark)? proof = null;
        Cell? doubt = null;
        for (int row = 0; row < table.Count; row++)
        {
            Cell cell = table[row][column];
            NumberText number = NumberIn(cell);
            if (!number.IsNumber && !cell.IsMissing)
            {
                throw cell.Error("is not a number. Correct it, or empty the cell if its value is missing.");
            }

            if (number.Proves is { } mark && (proof ??= (cell, mark)) is var (witness, proved) && proved != mark)
            {
                throw cell.Error(
                    $"and {Cell.Quote(witness.Text)} in line {witness.Row.Line} use points and commas in opposite ways. Write both alike.");
            }

            (withPoint[row], withComma[row]) = number;
            doubt ??= number.IsAmbiguous ? cell : null;
        }

        return (proof?.Mark ?? (doubt is { } open ? markOfTable ??= Settle(open) : null)) == DecimalMark.Comma ? withComma : withPoint;
    }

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
