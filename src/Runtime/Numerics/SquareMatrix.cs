namespace EpiDsl.Numerics;

/// <summary>A dense matrix stored by rows.</summary>
internal sealed class SquareMatrix(int size)
{
    private readonly double[] values = new double[size * size];

    public int Size => size;

    public Span<double> Values => values;

    public bool IsFinite => Vectors.FirstNotFinite(values) < 0;

    public ref double this[int row, int column] => ref values[(row * size) + column];

    public static SquareMatrix Of(int size, Func<int, int, double> entry)
    {
        var matrix = new SquareMatrix(size);
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                matrix[i, j] = entry(i, j);
            }
        }

        return matrix;
    }

    public Span<double> Row(int row) => values.AsSpan(row * size, size);

    public double[] Column(int column) => [.. Enumerable.Range(0, size).Select(row => this[row, column])];

    /// <summary>The same rows and columns, as a new matrix.</summary>
    public SquareMatrix Principal(int[] positions) => Of(positions.Length, (i, j) => this[positions[i], positions[j]]);

    public SquareMatrix Copy()
    {
        var copy = new SquareMatrix(size);
        values.CopyTo(copy.Values);
        return copy;
    }

    /// <summary>The irreducible diagonal blocks, whose eigenvalues together are the matrix's.</summary>
    public List<int[]> Blocks() => StrongComponents.Of(size, (i, j) => this[i, j] != 0);

    /// <summary>Factors the matrix, which is overwritten. Null if it is singular.</summary>
    /// <param name="magnitudes">The size of each unknown, by which pivots are chosen; empty if the rows are comparable as they are.</param>
    public LinearSystem? Factor(ReadOnlySpan<double> magnitudes = default)
    {
        double[] rowScales = new double[magnitudes.Length];
        for (int i = 0; i < rowScales.Length; i++)
        {
            Span<double> row = Row(i);
            double largest = 0;
            for (int j = 0; j < size; j++)
            {
                largest = double.MaxNative(largest, Math.Abs(row[j]) * magnitudes[j]);
            }

            // A power of 2 scales without rounding.
            rowScales[i] = largest > 0 ? Math.ScaleB(1, -Math.ILogB(largest)) : 1;
            foreach (ref double entry in row)
            {
                entry *= rowScales[i];
            }
        }

        int[] pivots = new int[size];
        return Lu.Factor(values, pivots) ? new(values, pivots, rowScales) : null;
    }
}
