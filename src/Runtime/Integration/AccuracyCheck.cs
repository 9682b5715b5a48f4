namespace EpiDsl.Integration;

/// <summary>
/// A tolerance bounds the error of one step, but over many cycles, or across the corner of a min or max, errors add up to far more. This
/// estimates the error of a whole solve from its difference to one at a looser tolerance, and says how much tighter to solve again.
/// </summary>
/// <param name="system">The model, without quadratures.</param>
/// <param name="states">The first solve's states at some ascending times.</param>
internal sealed class AccuracyCheck(ModelSystem system, (double Time, double[] State)[] states)
{
    /// <summary>The ratio of one tolerance to the next.</summary>
    public const double Rung = 100;

    private const double Promised = 1e-6;

    // The estimate is rough, and the checkpoints are few.
    private const double Margin = 10;

    private const double Tightest = 1e-12;
    private const double MostEulerWork = 2e8;

    // Until two solves have been compared, nothing vouches for the first.
    private Deviation relative = new(double.PositiveInfinity, 0, 0, 0);

    // The same as it is promised: relative, or absolute below 1.
    private Deviation mixed;

    /// <summary>Whether a solve was so short and smooth that its errors cannot have added up to much.</summary>
    public static bool IsNeedless(in SolveReport report) => report.Steps <= 100 && report.RejectedSteps <= 2;

    /// <summary>An observer for the next solve to compare.</summary>
    public SampledSolution NewSamples() => new(Array.ConvertAll(states, state => state.Time), system.Size);

    /// <summary>Compares the best solve so far with one at a multiple of its tolerances, which replaces it if that is below 1.</summary>
    public void Compare(SampledSolution other, double ratio)
    {
        // An error counts against the value, or near 0 against a small share of the compartment's peak, but at most 1.
        double[] peaks = [.. Enumerable.Range(0, system.Size).Select(i => states.Max(state => Math.Abs(state.State[i])))];
        double least = (1e-6 * peaks.Max()) + ErrorNorm.Deepest;
        (relative, mixed) = (default, default);
        for (int row = 0; row < states.Length; row++)
        {
            (double time, double[] x) = states[row];
            ReadOnlySpan<double> y = other[row].Span;
            for (int i = 0; i < x.Length; i++)
            {
                double amount = Math.Abs(x[i] - y[i]) / Math.Max(ratio, 1 / ratio), size = Math.Max(Math.Abs(x[i]), Math.Abs(y[i]));
                relative = relative.Or(new(amount / Math.Max(size, Math.Min(1, least + (1e-3 * peaks[i]))), amount, time, i));
                mixed = mixed.Or(new(amount / Math.Max(size, 1), amount, time, i));
                x[i] = ratio < 1 ? y[i] : x[i];
            }
        }
    }

    /// <summary>The factor by which to scale the tolerances of the best solve so far; null if it is good, or cannot be bettered.</summary>
    public double? Tightening(Tolerances tolerances, in SolveReport report)
    {
        double affordable = Math.Min(Rung, MostEulerWork / ((double)report.EulerSteps * Math.Max(system.Size, 4)));
        return Margin * relative.Error > Promised && tolerances.Relative > 2 * Tightest && affordable >= 3 ? 1 / affordable : null;
    }

    /// <summary>What to tell the user of the best solve, if it falls short.</summary>
    public string? Warning(bool slid)
    {
        if (double.IsInfinity(relative.Error))
        {
            return "The accuracy could not be checked, since the model fails at other tolerances. Do not rely on it.";
        }

        // Two solves that have parted for good differ by about their size, whatever their tolerances.
        if (relative.Error * Rung > 0.1 && !slid)
        {
            return Invariant($"By t = {relative.Time:G6}, '{system.NameOf(relative.Component)}' depends so strongly on the tiniest ")
                + "errors, as in chaos, that its value cannot be trusted. Rely on the pattern of the run, or end sooner.";
        }

        return mixed.Error > Promised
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
