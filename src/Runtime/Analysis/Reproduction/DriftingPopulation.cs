using EpiDsl.Numerics;

namespace EpiDsl.Analysis;

/// <summary>
/// A population that grows or shrinks for ever has no disease-free state. Yet if infection depends on shares alone, as in β S I / N, it
/// has an R0: that of the shares to which it tends.
/// </summary>
internal static class DriftingPopulation
{
    /// <summary>Those shares, in a population of the initial size; null if they do not fix R0.</summary>
    public static double[]? Limit(VectorField field, ModelStructure structure)
    {
        double[] start = structure.Susceptibles.Restore(field.Initial), rates = field.Rates(start);
        if (!structure.IsLinearWithoutInfection || Vectors.MaxNorm(rates.At(structure.Infected)) != 0 || !IsScaleFree(field, structure))
        {
            return null;
        }

        // x' = A x + c is linear in (x, size), whose limit lies along the top eigenvector that the start has a part in.
        int[] empty = Array.FindAll(structure.Uninfected, state => start[state] == 0);
        int[] states = [.. structure.Uninfected.Except(field.StayingEmpty(structure.Probes[0].With(structure.AllInfected, 0), empty))];
        double size = start.SumAt(states);
        double[] inflow = [.. field.Rates(start.With(states, 0)).At(states), 0];
        SquareMatrix a = field.Jacobian(start, states);
        int n = states.Length, order = Vectors.MaxNorm(inflow) > 0 ? n + 1 : n;
        var growth = SquareMatrix.Of(order, (i, j) => j == n ? inflow[i] / size : i == n ? 0 : a[i, j]);
        if (size == 0 || !growth.IsFinite)
        {
            return null;
        }

        double[] limit = Spectrum.TopVector(growth, [.. start.At(states).Append(size).Take(order)])[..n], x = [.. start];
        double scale = size / limit.Sum();
        foreach ((int i, int state) in states.Index())
        {
            x[state] = scale * limit[i];
        }

        // Two species that grow at different rates have no shares in common.
        return Array.TrueForAll(structure.Susceptibles.States, state => x[state] >= 1e-6 * start[state]) ? x : null;
    }

    private static bool IsScaleFree(VectorField field, ModelStructure structure)
    {
        double[] x = structure.Probes[0].With(structure.AllInfected, 0), direction = structure.Probes[0].With(structure.Uninfected, 0);
        double[] larger = Array.ConvertAll(x, value => 1024 * value);
        return field.Change(x, direction).IsNear(field.Change(larger, direction), structure.Infected, tolerance: 1e-12);
    }
}
