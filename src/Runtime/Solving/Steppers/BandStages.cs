using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EpiDsl.Solving;

/// <summary>
/// Solves a Radau step's systems for a large model, in memory linear in its size. Where the band holds the whole Jacobian, its factors
/// do that. Otherwise they precondition a Krylov iteration (generalised conjugate residuals) on products with the Jacobian, which has only
/// the fast flows between distant groups left to find. Vectors are in the band's order, and in units of each component's allowed error.
/// </summary>
internal sealed class BandStages(ErrorNorm norm, Band shape) : IStageSolver
{
    // The residual may leave this error, or else this share of the solution.
    private const double Negligible = 0.01;
    private const double Share = 0.02;

    private const int UsualIterations = 6;

    private readonly int[] order = shape.Order;
    private readonly int reach = shape.Reach;
    private readonly StageMatrix band = new(shape.Order.Length, shape.Reach);
    private readonly double[] point = new double[shape.Order.Length], units = new double[shape.Order.Length];
    private readonly double[] change = new double[shape.Order.Length], image = new double[shape.Order.Length];
    private readonly double[] alternateImage = new double[shape.Order.Length];
    private readonly ComplexLanes[] residual = new ComplexLanes[shape.Order.Length], solution = new ComplexLanes[shape.Order.Length];

    // Each direction of search with its image, made when first needed. A component takes 128 bytes in each pair.
    private readonly (ComplexLanes[] Direction, ComplexLanes[] Image)[] basis =
        new (ComplexLanes[], ComplexLanes[])[Math.Clamp(2_000_000 / shape.Order.Length, 10, 40)];

    private OdeSystem system = null!;
    private ComplexLanes shift;
    private double time;
    private int iterations;

    public double Cost => CostAt(reach, iterations);

    public bool IsStrained { get; private set; }

    public static double UsualCost(Band shape) => CostAt(shape.Reach, shape.IsExact ? 0 : UsualIterations);

    /// <summary>The band within a budget of about 250 MB.</summary>
    public static Band Affordable(Band shape) =>
        Math.Clamp(1_700_000 / shape.Order.Length, 1, Band.WidestReach) is var most && most < shape.Reach
        ? shape with { Reach = most, IsExact = false }
        : shape;

    /// <summary>
    /// Columns too far apart to share a row of the band are probed at once: with like signs, and with alternating ones. An entry on which
    /// the two disagree comes from outside the band, and would mislead.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prepare(OdeSystem system, double t, ReadOnlySpan<double> x, in ComplexLanes shift)
    {
        (this.system, this.shift, time, iterations, IsStrained) = (system, shift, t, 0, false);
        x.CopyTo(point);

        // The floor keeps squares finite beside an infection that has all but died out.
        double floor = 1e-30 * Numerics.Vectors.MaxNorm(x);
        for (int p = 0; p < order.Length; p++)
        {
            units[p] = double.MinNative(double.MaxNative(norm.AllowedIn(order[p]), floor), 1e100);
        }

        for (int first = 0; first <= 2 * reach; first++)
        {
            Probe(first, alternate: false, image);
            Probe(first, alternate: true, alternateImage);
            for (int column = first; column < order.Length; column += (2 * reach) + 1)
            {
                double sign = Math.CopySign(1, change[order[column]]);
                for (int row = Math.Max(column - reach, 0); row <= Math.Min(column + reach, order.Length - 1); row++)
                {
                    double entry = sign * alternateImage[order[row]];
                    bool isOwn = row == column || Math.Abs(image[order[row]] - entry) <= 0.5 * Math.Abs(entry);
                    band.Entry(row, column) = isOwn ? entry / units[row] : 0;
                }
            }
        }

        band.Factor(shift);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Solve(ComplexLanes[] values)
    {
        for (int p = 0; p < order.Length; p++)
        {
            (residual[p], solution[p]) = (1 / units[p] * values[order[p]], default);
        }

        if (shape.IsExact)
        {
            residual.CopyTo(solution, 0);
            band.Solve(solution);
        }

        // Where flows only spread what is there, the error is at most the residual over the shift.
        int k = 0;
        while (!shape.IsExact && (k == 0 || Largest(residual) > shift.Re[2] * Math.Max(Negligible, Share * Largest(solution))))
        {
            if (k == basis.Length)
            {
                return false;
            }

            Descend(k++);
        }

        (iterations, IsStrained) = (iterations + k, IsStrained || 3 * k > 2 * basis.Length);
        for (int p = 0; p < order.Length; p++)
        {
            values[order[p]] = units[p] * solution[p];
        }

        return true;
    }

    public double FastestOutflow() => band.LargestDiagonal();

    private static double CostAt(int reach, int iterations) =>
        10 + (1.5 * reach) + (reach * reach / 16.0) + (iterations * (3 + (reach / 4.0)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Probe(int first, bool alternate, double[] result)
    {
        Array.Clear(change);
        for (int column = first, sign = 1; column < order.Length; column += (2 * reach) + 1, sign = alternate ? -sign : 1)
        {
            change[order[column]] = sign * units[column];
        }

        system.Tangent(time, point, change, result);
    }

    /// <summary>Adds the k-th direction, and moves along it to the least residual.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Descend(int k)
    {
        if (basis[k].Direction is null)
        {
            basis[k] = (new ComplexLanes[order.Length], new ComplexLanes[order.Length]);
        }

        (ComplexLanes[] z, ComplexLanes[] q) = basis[k];
        residual.CopyTo(z, 0);
        band.Solve(z);
        Apply(z, q);
        foreach ((ComplexLanes[] earlier, ComplexLanes[] earlierImage) in basis.AsSpan(0, k))
        {
            ComplexLanes overlap = Dot(earlierImage, q);
            Subtract(q, overlap, earlierImage);
            Subtract(z, overlap, earlier);
        }

        // The tiny term is for lanes that are all zeros.
        var unit = new ComplexLanes(Vector256<double>.One / Vector256.Sqrt(Dot(q, q).Re + Vector256.Create(1e-200)), default);
        for (int p = 0; p < q.Length; p++)
        {
            (z[p], q[p]) = (unit * z[p], unit * q[p]);
        }

        ComplexLanes length = Dot(q, residual);
        Subtract(residual, length, q);
        Subtract(solution, -1 * length, z);
    }

    /// <summary>q = (shift·I − J) z, by one product for each real number that the three lanes in use hold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(ComplexLanes[] z, ComplexLanes[] q)
    {
        for (int p = 0; p < z.Length; p++)
        {
            q[p] = shift * z[p];
        }

        foreach (int part in (ReadOnlySpan<int>)[0, 1, 2, 4, 5, 6])
        {
            bool any = false;
            for (int p = 0; p < z.Length; p++)
            {
                any |= (change[order[p]] = units[p] * Part(ref z[p], part)) != 0;
            }

            if (any)
            {
                system.Tangent(time, point, change, image);
                for (int p = 0; p < z.Length; p++)
                {
                    // A rate such as sqrt(I) has no finite slope at 0.
                    Part(ref q[p], part) -= double.IsFinite(image[order[p]]) ? image[order[p]] / units[p] : 0;
                }
            }
        }
    }

    /// <summary>The real parts of the lanes count from 0, and the imaginary ones from 4.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double Part(ref ComplexLanes lanes, int part) =>
        ref Unsafe.Add(ref Unsafe.As<ComplexLanes, double>(ref lanes), part);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ComplexLanes Dot(ComplexLanes[] a, ComplexLanes[] b)
    {
        ComplexLanes sum = default;
        for (int p = 0; p < a.Length; p++)
        {
            sum += a[p].Conjugate() * b[p];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Subtract(ComplexLanes[] target, ComplexLanes scale, ComplexLanes[] other)
    {
        for (int p = 0; p < target.Length; p++)
        {
            target[p] = target[p].Minus(scale, other[p]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Largest(ComplexLanes[] values)
    {
        Vector256<double> largest = default;
        foreach (ComplexLanes value in values)
        {
            largest = Vector256.MaxNative(largest, Vector256.Abs(value.Re) + Vector256.Abs(value.Im));
        }

        return Math.Max(largest[0], Math.Max(largest[1], largest[2]));
    }
}
