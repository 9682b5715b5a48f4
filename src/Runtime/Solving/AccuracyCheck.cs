namespace EpiDsl.Solving;

/// <summary>
/// A tolerance bounds the error of one step, but over many cycles, or across the corner of a min or max, errors add up to far more. This
/// estimates the error of a whole solve from its difference to one at a looser tolerance, and says how much tighter to solve again. It is
/// the rule for every solve, in a lane or alone.
/// </summary>
/// <param name="times">Some ascending times.</param>
/// <param name="best">The first solve's states at those, one after another.</param>
internal sealed class AccuracyCheck(double[] times, double[] best)
{
    /// <summary>The ratio of one tolerance to the next.</summary>
    public const double Rung = 100;

    // The estimate is rough, and the checkpoints are few.
    private const double Margin = 10;
    private const double Tightest = 1e-12;
    private const double MostEulerWork = 2e8;

    private readonly int size = best.Length / times.Length;

    // Until two solves have been compared, nothing vouches for the first.
    private Deviation relative = new(double.PositiveInfinity, 0, 0, 0);

    // The same as it is promised: relative, or absolute below 1.
    private Deviation mixed;

    /// <summary>Whether the tolerances promise nothing, or a solve was so short and smooth that its errors cannot have added up.</summary>
    public static bool IsNeedless(Tolerances tolerances, in SolveReport report) =>
        tolerances.Promised is null || (report.Steps <= 100 && report.RejectedSteps <= 2);

    /// <summary>Compares the best solve so far with one at a multiple of its tolerances, which replaces it if that is below 1.</summary>
    public void Compare(ReadOnlySpan<double> other, double ratio)
    {
        // An error counts against the value, or near 0 against a small share of the compartment's peak, but at most 1.
        double least = (1e-6 * Numerics.Vectors.MaxNorm(best)) + ErrorNorm.Deepest, share = Math.Min(ratio, 1 / ratio);
        (relative, mixed) = (default, default);
        for (int i = 0; i < size; i++)
        {
            double peak = 0;
            for (int at = i; at < best.Length; at += size)
            {
                peak = double.MaxNative(peak, Math.Abs(best[at]));
            }

            double floor = Math.Min(1, least + (1e-3 * peak));
            for (int row = 0, at = i; row < times.Length; row++, at += size)
            {
                double amount = share * Math.Abs(best[at] - other[at]), value = double.MaxNative(Math.Abs(best[at]), Math.Abs(other[at]));
                relative = relative.Or(new(amount / double.MaxNative(value, floor), amount, times[row], i));
                mixed = mixed.Or(new(amount / double.MaxNative(value, 1), amount, times[row], i));
                best[at] = ratio < 1 ? other[at] : best[at];
            }
        }
    }

    /// <summary>Whether the best solve so far keeps a promise, with room to spare.</summary>
    public bool Keeps(Tolerances tolerances) => Margin * relative.Error <= tolerances.Promised;

    /// <summary>The factor by which to scale the tolerances of the best solve so far; null if it is good, or cannot be bettered.</summary>
    public double? Tightening(Tolerances tolerances, in SolveReport report)
    {
        double affordable = Math.Min(Rung, MostEulerWork / ((double)report.EulerSteps * Math.Max(size, 4)));
        return !Keeps(tolerances) && tolerances.Relative > 2 * Tightest && affordable >= 3 ? 1 / affordable : null;
    }

    /// <summary>What to tell the user of the best solve, if it falls short.</summary>
    public string? Warning(OdeSystem system, Tolerances tolerances, bool slid)
    {
        if (double.IsInfinity(relative.Error))
        {
            return "The accuracy could not be checked, since the model fails at other tolerances. Do not rely on it.";
        }

        // Two solves that have parted for good differ by about their size, whatever their tolerances.
        if (relative.Error * Rung > 0.1 && !Keeps(tolerances) && !slid)
        {
            return Invariant($"By t = {relative.Time:G6}, '{system.NameOf(relative.Component)}' depends so strongly on the tiniest ")
                + "errors, as in chaos, that its value cannot be trusted. Rely on the pattern of the run, or end sooner.";
        }

        return mixed.Error > tolerances.Promised
            ? Invariant($"At t = {mixed.Time:G6}, '{system.NameOf(mixed.Component)}' may be off by about {mixed.Amount:G1}, ")
                + "even with the finest feasible steps."
            : null;
    }

    /// <summary>An estimated error: as a share of some scale, in the model's units, and where.</summary>
    private readonly record struct Deviation(double Error, double Amount, double Time, int Component)
    {
        /// <summary>The greater of the two.</summary>
        public Deviation Or(Deviation other) => other.Error > Error ? other : this;
    }
}
