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
    private const double Margin = 4;

    private const double Tightest = 1e-12;
    private const double MostEulerWork = 2e8;

    private (double Error, double Time, int Component) worst;

    /// <summary>Whether a solve was so short and smooth that its errors cannot have added up to much.</summary>
    public static bool IsNeedless(in SolveReport report) => report.Steps <= 100 && report.RejectedSteps <= 2;

    /// <summary>An observer for the next solve to compare.</summary>
    public SampledSolution NewSamples() => new(Array.ConvertAll(states, state => state.Time), system.Size);

    /// <summary>Compares with a solve whose tolerances were a ratio looser, if that is above 1, or else keeps it as the better.</summary>
    public void Compare(SampledSolution other, double ratio)
    {
        // Errors are relative, but not to less than 1, or than a small share of the compartment's peak if that is less still.
        double[] peaks = [.. Enumerable.Range(0, system.Size).Select(i => states.Max(state => Math.Abs(state.State[i])))];
        double least = (1e-6 * peaks.Max()) + ErrorNorm.Deepest;
        worst = default;
        for (int row = 0; row < states.Length; row++)
        {
            (double time, double[] x) = states[row];
            ReadOnlySpan<double> y = other[row].Span;
            for (int i = 0; i < x.Length; i++)
            {
                double scale = Math.Max(Math.Max(Math.Abs(x[i]), Math.Abs(y[i])), Math.Min(1, least + (1e-3 * peaks[i])));
                double error = Math.Abs(x[i] - y[i]) / scale / Math.Max(ratio, 1 / ratio);
                worst = error > worst.Error ? (error, time, i) : worst;
                x[i] = ratio < 1 ? y[i] : x[i];
            }
        }
    }

    /// <summary>Notes that the looser solve failed, and so vouches for nothing.</summary>
    public void Doubt() => worst = (1, 0, 0);

    /// <summary>The factor by which to scale the tolerances of the best solve so far; null if it is good, or cannot be bettered.</summary>
    public double? Tightening(Tolerances tolerances, in SolveReport report)
    {
        double affordable = Math.Min(Rung, MostEulerWork / ((double)report.EulerSteps * Math.Max(system.Size, 4)));
        return Margin * worst.Error > Promised && tolerances.Relative > 2 * Tightest && affordable >= 3 ? 1 / affordable : null;
    }

    /// <summary>What to tell the user of the best solve, if it falls short.</summary>
    public string? Warning(bool slid)
    {
        string name = system.NameOf(worst.Component);
        return worst.Error switch
        {
            <= Promised => null,

            // Two solves that have parted for good differ by about their size, whatever their tolerances.
            > 0.01 / Rung when !slid =>
                Invariant($"By t = {worst.Time:G6}, '{name}' depends so strongly on the tiniest errors, as in chaos, that its value ")
                + "cannot be trusted. Rely on the pattern of the run, or end sooner.",
            _ => Invariant($"At t = {worst.Time:G6}, '{name}' is good to only about {worst.Error:G1} of its value, ")
                + "even with the finest steps that are feasible. A shorter run is more accurate.",
        };
    }
}
