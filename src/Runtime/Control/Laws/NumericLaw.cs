using EpiDsl.CompilerServices;

namespace EpiDsl.Control;

/// <summary>
/// Minimises the Hamiltonian over the controls that have no closed-form law: scans a lattice, then descends from each of its
/// local minima. Where H is undefined the controls are taken not to be allowed; where it is undefined throughout, they are NaN.
/// </summary>
internal static class NumericLaw
{
    private const int MostPasses = 8;

    /// <summary>The points along each axis of a lattice, by the number of controls that it spans.</summary>
    private static ReadOnlySpan<int> Levels => [0, 33, 13, 7, 5, 3, 3, 2, 2];

    public static bool IsNeeded(Kernels kernels) => kernels.Info.Controls.Any(control => control.Law == ControlLawKind.Numeric);

    /// <summary>Moves all controls from where they are to the nearest minimum of H. False if H is not finite there.</summary>
    public static bool TryFollow(Kernels kernels, double t, ReadOnlySpan<double> x, ReadOnlySpan<double> λ, Span<double> u)
    {
        using var memory = new Scratch(HamiltonianDescent.MemoryFor(kernels) + u.Length);
        Span<double> slope = memory.Span[..u.Length], curvature = memory.Span.Slice(u.Length, u.Length);
        kernels.ControlCoefficients(t, x, λ, slope, curvature);
        for (int i = 0; i < u.Length; i++)
        {
            u[i] = IsNumeric(kernels, i) ? u[i] : ControlLaw.Quadratic(slope[i], curvature[i], kernels.Lower[i], kernels.Upper[i]);
        }

        Span<int> free = stackalloc int[u.Length];
        free = free[..FindFree(kernels, free)];
        var descent = new HamiltonianDescent(kernels, t, x, λ, u, memory.Span);
        return descent.TrySettle(free) || double.IsFinite(descent.Descend(free));
    }

    public static void Minimise(Kernels kernels, double t, ReadOnlySpan<double> x, ReadOnlySpan<double> λ, Span<double> u)
    {
        for (int i = 0; i < u.Length; i++)
        {
            u[i] = IsNumeric(kernels, i) ? Math.Clamp(0, kernels.Lower[i], kernels.Upper[i]) : u[i];
        }

        Span<int> free = stackalloc int[u.Length];
        free = free[..FindFree(kernels, free)];
        if (free.IsEmpty)
        {
            return;
        }

        using var memory = new Scratch(HamiltonianDescent.MemoryFor(kernels));
        var descent = new HamiltonianDescent(kernels, t, x, λ, u, memory.Span);
        double least = free.Length < Levels.Length ? Search(descent, free, descent.Value()) : BestDiagonalPoint(descent, free);
        if (free.Length > 1)
        {
            least = SearchEachAxis(descent, free, least);
        }

        for (int i = 0; i < free.Length && !(least < double.PositiveInfinity); i++)
        {
            u[free[i]] = double.NaN;
        }
    }

    private static bool IsNumeric(Kernels kernels, int control) => kernels.Info.Controls.QuantityAt(control).Law == ControlLawKind.Numeric;

    /// <summary>Lists the numeric controls that have room to move.</summary>
    private static int FindFree(Kernels kernels, Span<int> free)
    {
        int count = 0;
        for (int i = 0; i < free.Length; i++)
        {
            if (kernels.Lower[i] < kernels.Upper[i] && IsNumeric(kernels, i))
            {
                free[count++] = i;
            }
        }

        return count;
    }

    /// <summary>Looks along each axis in turn, on a finer lattice than the controls can afford together, until none gains.</summary>
    private static double SearchEachAxis(in HamiltonianDescent descent, ReadOnlySpan<int> free, double least)
    {
        for (int pass = 0; pass < MostPasses; pass++)
        {
            double before = least;
            for (int i = 0; i < free.Length; i++)
            {
                least = Search(descent, free.Slice(i, 1), least);
            }

            if (!HamiltonianDescent.IsBelow(least, before))
            {
                break;
            }

            least = descent.Descend(free);
        }

        return least;
    }

    /// <summary>Moves some controls to the best minimum that their lattice leads to, unless they already give less.</summary>
    private static double Search(in HamiltonianDescent descent, ReadOnlySpan<int> block, double least)
    {
        int levels = Levels[block.Length];
        Span<double> values = stackalloc double[(int)Math.Pow(levels, block.Length)];
        Span<double> best = stackalloc double[block.Length];
        descent.Read(block, best);
        for (int point = 0; point < values.Length; point++)
        {
            MoveTo(descent, block, levels, point);
            values[point] = descent.Value();
        }

        for (int point = 0; point < values.Length; point++)
        {
            if (IsLocalMinimum(values, levels, point))
            {
                MoveTo(descent, block, levels, point);
                double value = descent.Descend(block);
                if (!HamiltonianDescent.IsBelow(least, value))
                {
                    least = value;
                    descent.Read(block, best);
                }
            }
        }

        descent.Write(block, best);
        return least;
    }

    /// <summary>Too many controls for a lattice start from the best point at which all stand equally far between their bounds.</summary>
    private static double BestDiagonalPoint(in HamiltonianDescent descent, ReadOnlySpan<int> free)
    {
        (double least, double best) = (double.PositiveInfinity, 0);
        for (double share = 0; share <= 1; share += 0.125)
        {
            descent.Place(free, share);
            double value = descent.Value();
            (least, best) = value < least ? (value, share) : (least, best);
        }

        descent.Place(free, best);
        return descent.Descend(free);
    }

    private static void MoveTo(in HamiltonianDescent descent, ReadOnlySpan<int> block, int levels, int point)
    {
        for (int axis = 0; axis < block.Length; axis++, point /= levels)
        {
            descent.Place(block.Slice(axis, 1), point % levels / (levels - 1.0));
        }
    }

    /// <summary>Of a level stretch, only the first point counts.</summary>
    private static bool IsLocalMinimum(ReadOnlySpan<double> values, int levels, int point)
    {
        for (int stride = 1; stride < values.Length; stride *= levels)
        {
            int level = point / stride % levels;
            if ((level > 0 && values[point - stride] <= values[point]) || (level < levels - 1 && values[point + stride] < values[point]))
            {
                return false;
            }
        }

        return values[point] < double.PositiveInfinity;
    }
}
