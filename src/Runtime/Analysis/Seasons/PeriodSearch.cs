using EpiDsl.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Analysis;

/// <summary>
/// Finds the time after which a model's rates and pulses repeat, from one weighted sum of its rates at an arbitrary state.
/// </summary>
internal sealed class PeriodSearch(Kernels kernels, ModelStructure structure)
{
    private const int Samples = 509;

    /// <summary>Weeks within a year of 365 days take 365 repeats to come round.</summary>
    private const int MostRepeats = 400;

    /// <summary>Later than this many periods, rounding blurs the phase.</summary>
    private const double PeriodsChecked = 1e4;

    /// <summary>A level that a round number of the modeller's is unlikely to touch.</summary>
    private const double Level = 0.4472135955;

    private readonly double[] state = structure.Units.Actual(structure.Probes[0]), rates = new double[kernels.StateCount];

    private IEnumerable<double> PulsePeriods =>
        Enumerable.Range(0, kernels.Info.Pulses.Count).Select(pulse => kernels.PulseTimes(pulse).Every).Where(every => every > 0);

    /// <summary>The least common period; null if there is none.</summary>
    public double? Find()
    {
        double[] periods = [.. PulsePeriods, .. TimeDependence.RatesChange(kernels, structure) ? [OfRates() ?? double.NaN] : (double[])[]];
        return periods is [] || periods.Any(double.IsNaN) ? null : Enumerable.Range(1, MostRepeats)
            .Select(repeats => (double?)(repeats * periods.Max()))
            .FirstOrDefault(common => periods.All(period => Divides(period, common!.Value)));
    }

    /// <summary>Whether the model is seen to repeat after this time.</summary>
    public bool Holds(double period) => PulsePeriods.All(every => Divides(every, period)) && Repeats(period);

    private static bool Divides(double part, double whole) => Math.Abs((whole / part) - Math.Round(whole / part)) < 1e-9 * whole / part;

    /// <summary>The candidates are the times between rises through one level, over spans from a thousandth to millions.</summary>
    private double? OfRates()
    {
        for (double span = 1e-3; span < 1e8; span *= 4)
        {
            double step = span / Samples;
            double[] values = [.. Enumerable.Range(0, Samples).Select(i => Signal(i * step))];
            double level = double.Lerp(values.Min(), values.Max(), Level);
            double[] rises =
            [
                .. Enumerable.Range(1, Samples - 1).Where(i => values[i - 1] < level && values[i] >= level)
                    .Select(i => Bracketed.Boundary(t => Signal(t) < level, (i - 1) * step, i * step, 0).Fails),
            ];
            if (rises.Skip(1).Select(rise => Tidy(rise - rises[0])).FirstOrDefault(Repeats) is > 0 and var period)
            {
                return period;
            }
        }

        return null;

        static double Tidy(double period) => double.Parse(Invariant($"{period:G11}"), System.Globalization.CultureInfo.InvariantCulture);
    }

    private bool Repeats(double period)
    {
        IEnumerable<double> times = TimeDependence.Times(kernels).Where(t => t < PeriodsChecked * period);

        // The times are round numbers, and are moved off the jumps that such numbers hit.
        double[] near = [.. Enumerable.Range(0, 16).Select(i => Signal((i + Level) * period / 16))];
        double tolerance = (1e-5 * (near.Max() - near.Min())) + (1e-13 * Vectors.MaxNorm(near));
        return times.Select(t => t * (1 + (1e-5 * Level))).Prepend((1 + Level) * period)
            .All(t => Math.Abs(Signal(t) - Signal(t % period)) <= tolerance);
    }

    private double Signal(double t)
    {
        kernels.Rhs(t, state, kernels.Baseline, rates);
        structure.Units.Divide(rates);
        double sum = 0;
        foreach (int i in structure.Active.Union(structure.AllInfected))
        {
            sum += rates[i] * Math.Sqrt(2 + i);
        }

        return sum;
    }
}
