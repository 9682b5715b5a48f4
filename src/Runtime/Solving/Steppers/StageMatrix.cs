using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EpiDsl.Solving;

/// <summary>
/// The matrices shift·I − J of a Radau step, one a lane, factored all at once. Lanes cannot pivot apart, and need not: the factors only
/// steer Newton's iteration, and where they fail it, the step shrinks until the shift dominates.
/// </summary>
/// <param name="size">The number of rows.</param>
/// <param name="reach">How far from the diagonal J has entries.</param>
internal sealed class StageMatrix(int size, int reach)
{
    // Entry (i, j) stands at i·pitch + j, which packs the rows of a narrow band end to end.
    private readonly int pitch = Math.Min(2 * reach, size);

    // L below the diagonal, U above it, and the reciprocals of U's diagonal on it.
    private readonly ComplexLanes[] factors = new ComplexLanes[Length(size, reach)];

    /// <summary>J, for the caller to fill: by whole rows if the band is the whole matrix, or else through <see cref="Entry"/>.</summary>
    public double[] Jacobian { get; } = new double[Length(size, reach)];

    public ref double Entry(int row, int column) => ref Jacobian[(row * pitch) + column];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(in ComplexLanes shift)
    {
        (ComplexLanes[] m, double[] jacobian, int n) = (factors, Jacobian, size);
        for (int i = 0; i < m.Length; i++)
        {
            // A rate such as sqrt(I) has no finite slope at 0.
            m[i] = new(Vector256.Create(double.IsFinite(jacobian[i]) ? -jacobian[i] : 0), default);
        }

        for (int k = 0; k < n; k++)
        {
            ref ComplexLanes top = ref m[k * pitch];
            ComplexLanes reciprocal = At(ref top, k) = (At(ref top, k) + shift).Reciprocal();
            int end = Math.Min(k + reach + 1, n);
            for (int i = k + 1; i < end; i++)
            {
                ref ComplexLanes row = ref m[i * pitch];
                if (At(ref row, k).Re == Vector256<double>.Zero && At(ref row, k).Im == Vector256<double>.Zero)
                {
                    continue;
                }

                ComplexLanes multiplier = At(ref row, k) *= reciprocal;
                for (int j = k + 1; j < end; j++)
                {
                    At(ref row, j) = At(ref row, j).Minus(multiplier, At(ref top, j));
                }
            }
        }
    }

    /// <summary>Replaces a right-hand side with the solution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(ComplexLanes[] values)
    {
        int n = size;
        ref ComplexLanes b = ref MemoryMarshal.GetReference(values.AsSpan(0, n));
        for (int i = 1; i < n; i++)
        {
            ref ComplexLanes row = ref factors[i * pitch];
            ComplexLanes sum = At(ref b, i);
            for (int j = Math.Max(i - reach, 0); j < i; j++)
            {
                sum = sum.Minus(At(ref row, j), At(ref b, j));
            }

            At(ref b, i) = sum;
        }

        for (int i = n - 1; i >= 0; i--)
        {
            ref ComplexLanes row = ref factors[i * pitch];
            ComplexLanes sum = At(ref b, i);
            for (int j = Math.Min(i + reach, n - 1); j > i; j--)
            {
                sum = sum.Minus(At(ref row, j), At(ref b, j));
            }

            At(ref b, i) = sum * At(ref row, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LargestDiagonal()
    {
        double largest = 0;
        for (int i = 0; i < Jacobian.Length; i += pitch + 1)
        {
            largest = double.MaxNative(largest, Math.Abs(Jacobian[i]));
        }

        return largest;
    }

    private static int Length(int size, int reach) => ((size - 1) * Math.Min(2 * reach, size)) + size;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref ComplexLanes At(ref ComplexLanes first, int i) => ref Unsafe.Add(ref first, (uint)i);
}
