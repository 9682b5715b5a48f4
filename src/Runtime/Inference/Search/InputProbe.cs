using EpiDsl.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Inference;

/// <summary>A first guess of an input. Generated code keeps a declared value to itself, so it is read off the rates.</summary>
internal static class InputProbe
{
    private const double Seed = 1e-3;

    /// <summary>Exact where the rates are linear in the input, and 1 where they do not depend on it.</summary>
    public static double ValueOf(Settings settings, (int Offset, int Count) input, double t)
    {
        if (settings.GetSeries(input.Offset) is { } series)
        {
            return series.At(t);
        }

        double seed = Seed * Vectors.MaxNorm(settings.Kernels.Initial);
        double[] x = Array.ConvertAll(settings.Kernels.Initial.ToArray(), value => value + seed);
        double[] Rates(double? value)
        {
            (Settings held, double[] dx) = (settings.Clone(), new double[x.Length]);
            for (int group = 0; group < input.Count && value is { } constant; group++)
            {
                held.SetSeries(input.Offset + group, TimeSeries.Stepwise([0], [constant]));
            }

            held.Kernels.Rhs(t, x, held.Kernels.Baseline, dx);
            return dx;
        }

        (double[] declared, double[] atZero, double[] atOne) = (Rates(null), Rates(0), Rates(1));
        Vectors.AddScaled(declared, declared, -1, atZero);
        Vectors.AddScaled(atOne, atOne, -1, atZero);
        double guess = Vectors.Dot(declared, atOne) / Vectors.Dot(atOne, atOne);
        return double.IsFinite(guess) ? (float)guess : 1;
    }
}
