namespace EpiDsl.Control.Direct;

/// <summary>The quantities in the objective's units that pass from one mesh to the next. They stand in for scaling the objective.</summary>
internal sealed class Prices(Formulation formulation)
{
    private const double Raise = 10, Prohibitive = 1e6;

    /// <summary>μ, the weight of the barriers.</summary>
    public double Barrier { get; set; }

    /// <summary>ρ, the price of a unit of violation of each constraint.</summary>
    public double[] Penalties { get; } = new double[formulation.Limits.Length];

    /// <summary>About how much the controls can change the objective; 0 until that is measured.</summary>
    public double Leverage { get; private set; }

    /// <summary>Sets the prices from the objective's gradient at the first guess.</summary>
    /// <param name="guess">The first guess.</param>
    /// <param name="objective">The Lagrangian there, with no multipliers.</param>
    /// <param name="softness">The share of the leverage that the first barrier has.</param>
    public void Start(Candidate guess, Lagrangian objective, double softness)
    {
        double leverage = 0;
        for (int k = 0; k < guess.Transcription.Intervals; k++)
        {
            for (int c = 0; c < formulation.Free.Length; c++)
            {
                double u = guess.Mean(k, c), room =
                    Math.Min(Math.Min(u - formulation.Lower[c], formulation.Upper[c] - u), formulation.ControlScale[c]);
                leverage += room * Math.Abs(objective.InControl(k, c));
            }
        }

        double size = Math.Abs(guess.Objective);
        Leverage = Math.Max(leverage, (formulation.FreeEnd ? 0.1 : 1e-4) * size) is > 0 and < double.PositiveInfinity and var found
            ? found
            : 1;
        Barrier = softness * Leverage;
        foreach (Limit limit in formulation.Limits)
        {
            Penalties[limit.Index] = 30 * Math.Max(Leverage, 0.1 * size) / limit.Reach;
            Barrier = Math.Max(Barrier, 0.1 * softness * Penalties[limit.Index] * guess.Violation(limit));
        }
    }

    /// <summary>
    /// Raises the price of each constraint that is still broken, and the barrier in step. False if each violation already costs so much
    /// more than the objective ever could that it must be beyond remedy.
    /// </summary>
    public bool RaisePenalties(ReadOnlySpan<double> shortfalls, Candidate candidate)
    {
        bool raised = false;
        for (int i = 0; i < shortfalls.Length; i++)
        {
            double size = Math.Max(Math.Max(Magnitude(candidate), Leverage), formulation.CostScale);
            if (shortfalls[i] > 0 && Penalties[i] * Math.Max(shortfalls[i], 1e-6 * formulation.Limits[i].Scale) < Prohibitive * size)
            {
                Penalties[i] *= Raise;
                Barrier = Math.Max(Barrier, 3e-3 * Penalties[i] * shortfalls[i]);
                raised = true;
            }
        }

        return raised;
    }

    /// <summary>Lowers all prices if the objective has shrunk so far that they drown it, and says whether it did.</summary>
    public bool Deflate(double magnitude)
    {
        double factor = Barrier > 3 * magnitude ? 0.1 * magnitude / Barrier : 1;
        Barrier *= factor;
        for (int i = 0; i < Penalties.Length; i++)
        {
            Penalties[i] *= factor;
        }

        return factor < 1;
    }

    /// <summary>
    /// Brings each price down to a safe multiple of its constraint's multiplier. A needlessly high one makes for short steps.
    /// </summary>
    public void LowerPenalties(InteriorPoint solved)
    {
        foreach (Limit limit in formulation.Limits)
        {
            // A constraint on the controls spreads its multiplier over time; one on the state alone may put it all on one point.
            Transcription transcription = solved.Current.Transcription;
            double floor = Math.Min(Leverage, solved.Magnitude) / limit.Reach / (limit.IsMixed ? transcription.Intervals : 1);
            double enough = 5
                * Math.Max(
                    floor,
                    limit.IsMixed ? transcription.ConditionsOf(limit).Max(i => solved.Multipliers[i]) : Math.Abs(solved.Multiplier(limit)));
            Penalties[limit.Index] = Math.Min(Penalties[limit.Index], enough);
        }
    }

    /// <summary>What the objective's errors are measured against: its size, even where its parts cancel or it vanishes.</summary>
    public double Magnitude(Candidate candidate)
    {
        int last = candidate.Transcription.Intervals;
        double parts = Math.Abs(candidate.Objective - candidate.IntegralsAt(last)[0]);
        for (int k = 0; k < last; k++)
        {
            parts += Math.Abs(candidate.IntegralsAt(k + 1)[0] - candidate.IntegralsAt(k)[0]);
        }

        return Math.Max(Math.Max(Math.Abs(candidate.Objective), 0.1 * parts), 1e-4 * Leverage);
    }
}
