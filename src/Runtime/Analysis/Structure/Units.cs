using EpiDsl.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Analysis;

/// <summary>
/// The size of each population, in which the analysis measures its compartments, so that no verdict depends on the modeller's units. Sizes
/// are powers of 2, which scale without rounding.
/// </summary>
/// <param name="Sizes">For each state.</param>
/// <param name="Time">About the time in which the fastest compartment turns over.</param>
internal sealed record Units(double[] Sizes, double Time)
{
    /// <summary>The longest chain of empty populations, each fed by the one before, whose sizes are found.</summary>
    private const int Rounds = 3;

    /// <summary>A population's size is that of its largest initial value, or else what the others would bring it to.</summary>
    public static Units Of(Kernels kernels, double time, double[]? controls = null)
    {
        double[] initial = kernels.Initial.ToArray(), sizes = new double[initial.Length], ones = Array.ConvertAll(sizes, _ => 1.0);
        var field = new VectorField(kernels, new(ones, 1), time, controls);
        int[][] populations = [.. kernels.Info.Populations.Select(population => population.Compartments.Positions())];
        Array.ForEach(populations, states => sizes = sizes.With(states, Vectors.MaxNorm(initial.At(states))));

        double turnover = Turnover(field.Rates(Probe()));
        for (int round = 0; round < Math.Min(Rounds, populations.Length); round++)
        {
            foreach (int[] states in populations)
            {
                sizes = sizes.With(states, double.MaxNumber(sizes[states[0]], Sustained(states)));
            }

            turnover = Turnover(field.Rates(Probe()));
        }

        sizes = Array.ConvertAll(sizes, size => double.IsNormal(size) ? Math.ScaleB(1, Math.ILogB(size)) : 1);
        return new(sizes, turnover > 0 ? 1 / turnover : 1);

        // Shares that differ, lest flows balance by chance.
        double[] Probe() =>
            [.. sizes.Select((size, i) => size * (0.25 + (0.25 * KeyedStream.Fraction((uint)KeyedStream.Of(0, (ulong)i)))))];

        double Turnover(double[] rates) => rates.Zip(sizes, (rate, size) => Math.Abs(rate) / size).Where(double.IsFinite).Append(0).Max();

        // Where its inflow would balance its losses. If nothing flows in, the size at which it would matter to the others.
        double Sustained(int[] states)
        {
            double[] without = Probe().With(states, 0), response = field.Change(without, new double[sizes.Length].With(states, 1));
            double inflow = Vectors.MaxNorm(field.Rates(without).At(states)), loss = Vectors.MaxNorm(response.At(states));
            double size = inflow > 0 ? inflow / (loss > 0 ? loss : turnover) : sizes[states[0]] == 0 ? turnover / Turnover(response) : 0;
            return double.IsFinite(size) ? size : 0;
        }
    }

    /// <summary>A state in these units.</summary>
    public double[] Scaled(ReadOnlySpan<double> actual)
    {
        double[] scaled = actual.ToArray();
        Divide(scaled);
        return scaled;
    }

    /// <summary>A state, or a row of them, in the modeller's units.</summary>
    public double[] Actual(double[] scaled) => [.. scaled.Select((x, i) => x * Sizes[i % Sizes.Length])];

    public void Divide(Span<double> actual)
    {
        for (int i = 0; i < actual.Length; i++)
        {
            actual[i] /= Sizes[i];
        }
    }
}
