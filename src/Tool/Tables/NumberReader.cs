namespace EpiDsl.Tool.Tables;

/// <summary>
/// Reads the numbers of a table. Whether 1.283 is about one or over a thousand is told by the rest of its column, or else by the rest
/// of the table, or else by the user.
/// </summary>
internal sealed class NumberReader(IReadOnlyList<Row> table, DecimalMark? given, Action<string> warn)
{
    private DecimalMark? markOfTable;

    /// <summary>The numbers of a column; NaN where one is missing.</summary>
    public double[] Column(int column)
    {
        DecimalMark? mark = MarkOf(column);
        double[] values = new double[table.Count];
        for (int row = 0; row < values.Length; row++)
        {
            Cell cell = table[row][column];
            NumberText number = cell.Number;
            if (!number.IsNumber && !cell.IsMissing)
            {
                throw cell.Error("is not a number. Correct it, or empty the cell if its value is missing.");
            }

            values[row] = number.With(mark ?? (number.IsAmbiguous ? markOfTable ??= Settle(cell) : DecimalMark.Point));
        }

        return values;
    }

    private DecimalMark? MarkOf(int column)
    {
        (Cell Cell, DecimalMark Mark)? proof = null;
        foreach (Row row in table)
        {
            if (row[column].Number.Proves is { } mark && (proof ??= (row[column], mark)).Mark != mark)
            {
                throw row[column].Error(
                    $"and {Cell.Quote(proof.Value.Cell.Text)} in line {proof.Value.Cell.Row.Line} use points and commas in opposite ways. "
                    + "Write both alike.");
            }
        }

        return proof?.Mark;
    }

    private DecimalMark Settle(Cell cell)
    {
        DecimalMark[] proved = [.. table.SelectMany(row => row.Cells).Select(other => other.Number.Proves).OfType<DecimalMark>().Distinct()];
        if ((proved is [var only] ? only : given) is { } mark)
        {
            return mark;
        }

        (double withPoint, double withComma) = cell.Number;
        if (cell.Row.Sheet.Separator != ',' || proved.Length > 0)
        {
            throw cell.Error(Invariant($"could be {withPoint} or {withComma}. Give --decimal point for the first, or --decimal comma for the second."));
        }

        // Where commas separate the cells, the decimal mark is nearly always a point.
        warn(cell.Describe(Invariant($"is read as {withPoint}. Give --decimal comma if it means {withComma}, or --decimal point to confirm.")));
        return DecimalMark.Point;
    }
}
