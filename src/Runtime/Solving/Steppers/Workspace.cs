using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EpiDsl.Solving;

/// <summary>The vectors of a step. The first six are a <see cref="DenseStep"/>.</summary>
internal enum Row
{
    State,
    Next,

    /// <summary>The first of d₁ to d₄.</summary>
    Dense,

    /// <summary>f at <see cref="State"/>.</summary>
    Slope = DenseStep.RowCount,

    /// <summary>f at <see cref="Next"/>.</summary>
    NextSlope,

    /// <summary>Where a stage evaluates f.</summary>
    Argument,
    Error,
    Spare,

    /// <summary>The first of <see cref="Workspace.MostStages"/> stages.</summary>
    Stage,
}

/// <summary>The memory that all steppers share. Rows are padded with zeros to whole hardware vectors, so loops need no remainder.</summary>
internal sealed class Workspace
{
    public const int MostStages = 9;

    private readonly double[] rows;

    public Workspace(int size)
    {
        (Size, Stride) = (size, Numerics.Vectors.Padded(size));
        rows = new double[((int)Row.Stage + MostStages) * Stride];
    }

    public int Size { get; }

    /// <summary>The length of a row with its padding.</summary>
    public int Stride { get; }

    public Span<double> this[Row row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref At(row, 0), Size);
    }

    /// <summary>Zeroes all rows: a failed step may leave NaN in the padding.</summary>
    public void Clear() => Array.Clear(rows);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DenseStep Step(double start, double end) => new(start, end, rows.AsSpan(0, DenseStep.RowCount * Stride), Size);

    /// <summary>A step of no length that holds the state.</summary>
    public DenseStep Instant(double t)
    {
        Copy(Row.State, Row.Next);
        rows.AsSpan((int)Row.Dense * Stride, 4 * Stride).Clear();
        return Step(t, t);
    }

    /// <summary>Ends a step at an earlier time, on the same curve.</summary>
    public void Shorten(double start, double end, double newEnd)
    {
        Step(start, end).At(newEnd, this[Row.Spare]);
        double s = (newEnd - start) / (end - start);
        Span<double> d1 = this[Row.Dense], d2 = this[Row.Dense + 1], d3 = this[Row.Dense + 2], d4 = this[Row.Dense + 3];
        for (int i = 0; i < Size; i++)
        {
            // The coefficient of θᵏ is dₖ − dₖ₋₁, and is scaled by sᵏ.
            double fourth = s * s * s * s * s * d4[i];
            double third = fourth - (s * s * s * s * (d4[i] - d3[i])), second = third - (s * s * s * (d3[i] - d2[i]));
            (d1[i], d2[i], d3[i], d4[i]) = (second - (s * s * (d2[i] - d1[i])), second, third, fourth);
        }

        this[Row.Spare].CopyTo(this[Row.Next]);
    }

    /// <summary>The hardware vector that starts at component <paramref name="i"/>, which must be below <see cref="Stride"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Vector<double> Lanes(Row row, int i) => ref Unsafe.As<double, Vector<double>>(ref At(row, i));

    /// <summary>Σ weights[j]·stage j, in the hardware vector that starts at component <paramref name="i"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Sum(double[] weights, int i)
    {
        Vector<double> sum = default;
        ref double stage = ref At(Row.Stage, i);
        nint stride = Stride, offset = 0;
        foreach (double weight in weights)
        {
            sum = Vector.MultiplyAddEstimate(new(weight), Vector.LoadUnsafe(ref stage, (nuint)offset), sum);
            offset += stride;
        }

        return sum;
    }

    /// <summary>target = origin + scale·Σ weights[j]·stage j.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Combine(Row target, Row origin, double scale, double[] weights)
    {
        for (int i = 0; i < Stride; i += Vector<double>.Count)
        {
            Lanes(target, i) = Vector.MultiplyAddEstimate(new(scale), Sum(weights, i), Lanes(origin, i));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Copy(Row source, Row target)
    {
        for (int i = 0; i < Stride; i += Vector<double>.Count)
        {
            Lanes(target, i) = Lanes(source, i);
        }
    }

    /// <summary>Makes the dense output the cubic that has the values and slopes of both ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void FitCubic(double h)
    {
        for (int i = 0; i < Stride; i += Vector<double>.Count)
        {
            Vector<double> change = Lanes(Row.Next, i) - Lanes(Row.State, i), bend = (h * Lanes(Row.Slope, i)) - change;
            Lanes(Row.Dense, i) = bend;
            Lanes(Row.Dense + 1, i) = change - (h * Lanes(Row.NextSlope, i)) - bend;
            Lanes(Row.Dense + 2, i) = Lanes(Row.Dense + 3, i) = default;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref double At(Row row, int i) => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(rows), (uint)(((int)row * Stride) + i));
}
