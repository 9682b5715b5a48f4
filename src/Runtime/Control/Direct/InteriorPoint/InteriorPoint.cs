namespace EpiDsl.Control.Direct;

/// <summary>How a solve on one mesh ended.</summary>
internal enum Outcome
{
    Solved,

    /// <summary>The violation is as small as it gets, and is not 0.</summary>
    Infeasible,

    /// <summary>The trajectory has changed so much that the mesh no longer follows it.</summary>
    Unresolved,

    /// <summary>No step lowers the merit, or too many have not sufficed.</summary>
    Stalled,

    /// <summary>A control without bounds keeps growing.</summary>
    Unbounded,

    OutOfIterations,
}

/// <summary>Solves the problem on one mesh: damped Newton steps on the objective plus the barriers, as those fade.</summary>
internal sealed class InteriorPoint
{
    private const int MostIterations = 200;
    private const int MostLoosenings = 5;

    private readonly Transcription transcription;
    private readonly Collocation collocation;
    private readonly Prices prices;
    private readonly IterationLog log;
    private readonly BoundBarrier bounds;
    private readonly ElasticBarrier constraints;
    private readonly ChatterPenalty chatter;
    private readonly Riccati newton;
    private readonly Rollout rollout;
    private Candidate trial;
    private double penalty, defect, damping, lastDamping, offCentre, fade = 0.2;
    private int stepsAtThisBarrier, idleSteps, shortSteps, loosenings;

    public InteriorPoint(Candidate start, Collocation collocation, Prices prices, IterationLog log)
    {
        (transcription, Current, this.collocation, this.prices, this.log) = (start.Transcription, start, collocation, prices, log);
        Sensitivities = new(transcription, collocation);
        Lagrangian = new(transcription, Sensitivities, collocation.Equations.Width);
        (bounds, constraints, trial) = (new(transcription), new(start, prices.Penalties), new(transcription));
        chatter = new(transcription);
        newton = new(transcription, Sensitivities, Lagrangian, chatter);
        rollout = new(transcription, collocation, Sensitivities, newton);
    }

    public Candidate Current { get; private set; }

    public Sensitivities Sensitivities { get; }

    public Lagrangian Lagrangian { get; }

    /// <summary>The multiplier of each condition.</summary>
    public double[] Multipliers => constraints.Multipliers;

    /// <summary>The share of <see cref="Magnitude"/> that might still be gained on this mesh.</summary>
    public double Residual { get; private set; } = 1;

    /// <summary>The size of the objective, with the price of any violation.</summary>
    public double Magnitude { get; private set; }

    private double Tolerance => transcription.Formulation.Problem.Tolerance;

    /// <summary>
    /// Whether the objective curves down in some direction. Switches are placed only after a solve that has ruled out a saddle, and moving
    /// one trades the errors of the intervals, which bends the objective to no purpose.
    /// </summary>
    private bool IsBentDown => !transcription.HasSwitches && damping > Math.Max(10 * prices.Barrier, Tolerance * Magnitude);

    /// <summary>The last barrier. It is fainter than the objective needs, so that each active bound stands out.</summary>
    private double FinalBarrier => Math.Max((transcription.Formulation.SeeksCorners ? 2e-8 : 1e-10) * Stake, 1e-8 * penalty);

    /// <summary>The part of <see cref="Magnitude"/> that depends on the controls.</summary>
    private double Stake => Math.Clamp(prices.Leverage, 1e-2 * Magnitude, Magnitude);

    /// <param name="softness">See <see cref="Prices.Start"/>, which this calls if nothing has yet.</param>
    public Outcome Solve(double softness)
    {
        Outcome outcome = Begin(softness) ? Iterate() : Outcome.Unresolved;
        if (outcome is Outcome.Solved or Outcome.Infeasible)
        {
            Settle();
        }

        return outcome;
    }

    /// <summary>The sum of a constraint's multipliers: the derivative of the objective in its excess.</summary>
    public double Multiplier(Limit limit) => transcription.ConditionsOf(limit).Sum(i => Multipliers[i]);

    private bool Begin(double softness)
    {
        if (prices.Leverage == 0)
        {
            if (!Lagrangian.Update(Current, Multipliers))
            {
                return false;
            }

            prices.Start(Current, Lagrangian, softness);
        }

        bounds.Centre(Current.Inputs, prices.Barrier);
        constraints.Centre(Current.Excess, prices.Barrier);
        return true;
    }

    private Outcome Iterate()
    {
        for (int iteration = 1; iteration <= (transcription.HasSwitches ? 80 : MostIterations); iteration++)
        {
            Measure();
            if (prices.Deflate(Magnitude))
            {
                constraints.Centre(Current.Excess, prices.Barrier);
                Measure();
            }

            transcription.Formulation.MeasureStates(Current);
            transcription.Formulation.MeasureControls(Current);
            if (transcription.Formulation.HasDiverged)
            {
                return Outcome.Unbounded;
            }

            Sensitivities.At.CornerWidth = transcription.Formulation.SeeksCorners ? Math.Max(0.1 * prices.Barrier / Magnitude, 1e-12) : 0;
            if (!Lagrangian.Update(Current, Multipliers) || !FindStep())
            {
                return Outcome.Unresolved;
            }

            if (IsCentred() && Tighten() is { } outcome)
            {
                return outcome;
            }

            if (IsJammed(iteration) && !Loosen())
            {
                return Outcome.Unresolved;
            }

            if (log.IsSpent)
            {
                return Outcome.OutOfIterations;
            }

            TakeStep();
            log.Record(Current, Residual);

            if (defect > Defect.Gross)
            {
                return Outcome.Unresolved;
            }
        }

        return Outcome.Stalled;
    }

    private void Measure()
    {
        penalty = constraints.Penalty(Current.Excess);
        Magnitude = prices.Magnitude(Current) + penalty;
    }

    /// <summary>Factors with the least damping that makes the Hessian positive definite, much as Ipopt corrects the inertia.</summary>
    private bool FindStep()
    {
        bounds.Prepare(Current.Inputs, prices.Barrier);
        constraints.Prepare(Current.Excess, prices.Barrier);
        chatter.Prepare(Current, Math.Max(0.01 * prices.Barrier, 0.1 * Tolerance * Stake));
        damping = idleSteps == 0 ? 0 : Math.Max(damping * 10, 1e-4 * Magnitude);
        while (!newton.Factor(bounds.Model, constraints.Model, damping))
        {
            damping = damping > 0 ? damping * 5 : Math.Max(lastDamping > 0 ? lastDamping / 4 : 10 * prices.Barrier, prices.Barrier);
            if (!(damping < 1e30 * Magnitude))
            {
                return false;
            }
        }

        lastDamping = damping > 0 ? damping : lastDamping;
        Residual = idleSteps > 0 ? Residual : (newton.Decrement + prices.Barrier) / Magnitude;
        return true;
    }

    /// <summary>Whether the problem with this barrier is solved as well as it need be, or can be.</summary>
    private bool IsCentred()
    {
        double μ = prices.Barrier;
        bool last = μ <= 2 * FinalBarrier;
        double allowed = stepsAtThisBarrier > 4 && (!last || !IsBentDown) ? (IsBentDown ? 0.3 : 2) : IsBentDown ? 0.01 : last ? 0.1 : 2;
        return idleSteps >= 3
            || (newton.Decrement <= allowed * μ && (!last || (stepsAtThisBarrier > 0 && offCentre < 2) || stepsAtThisBarrier > 6));
    }

    /// <summary>Goes on to the next barrier problem, and finds its step; or else says how the solve has ended.</summary>
    private Outcome? Tighten()
    {
        double[] shortfalls = constraints.Shortfalls(Current.Excess, prices.Barrier);

        if (prices.RaisePenalties(shortfalls, Current))
        {
            Measure();
        }
        else if (prices.Barrier > 2 * FinalBarrier)
        {
            fade = stepsAtThisBarrier <= 1 ? Math.Max(fade * 0.3, 0.003) : stepsAtThisBarrier == 2 ? fade : 0.2;
            prices.Barrier = Math.Max(FinalBarrier, prices.Barrier * fade);
        }
        else
        {
            bool onSaddle = idleSteps == 0 && IsBentDown;
            return onSaddle || Residual > Math.Max(Tolerance, 1e-10 + (1e-5 * penalty / Magnitude)) ? Outcome.Stalled
                : Array.Exists(shortfalls, shortfall => shortfall > 0) ? Outcome.Infeasible : Outcome.Solved;
        }

        (stepsAtThisBarrier, idleSteps) = (0, 0);
        return FindStep() ? null : Outcome.Unresolved;
    }

    /// <summary>Whether the barrier is too faint for the way that is left, so that the steps would creep along the bounds.</summary>
    private bool IsJammed(int iteration) =>
        newton.Decrement > 30 * prices.Barrier && (iteration == 1 || (shortSteps >= 3 && loosenings++ < MostLoosenings));

    private bool Loosen()
    {
        double μ = Math.Min(Math.Min(newton.Decrement * 0.03, 100 * prices.Barrier), 0.01 * Magnitude);
        (prices.Barrier, stepsAtThisBarrier, shortSteps, fade) = (Math.Max(prices.Barrier, μ), 0, 0, 0.2);
        return FindStep();
    }

    private void TakeStep()
    {
        double μ = prices.Barrier, merit = Merit(Current), noise = 1e-13 * Magnitude;
        newton.Substitute();
        double room = bounds.Room(Current.Inputs, newton.InputSteps), open = constraints.Room(Current.Excess, newton.ConditionSteps, μ);
        double margin = Math.Clamp(100 * μ / Magnitude, 0.001, 0.01);
        double length = Math.Min(Math.Min(1, 10 * room), open < 1 ? 0.99 * open : 1), fall = double.NaN;
        collocation.Equations.Tolerance = Math.Clamp(1e-4 * μ / Magnitude, 1e-13, 1e-8);
        int attempt = 0;
        for (; attempt < 14; attempt++, length *= attempt < 4 ? 0.5 : 0.25)
        {
            fall = rollout.Run(Current, trial, length, margin) ? merit - Merit(trial) : double.NaN;
            if (fall >= (1e-4 * length * newton.Decrement) - noise - (1e-3 * μ) && IsCredible())
            {
                break;
            }
        }

        stepsAtThisBarrier++;
        shortSteps = length < 0.3 ? shortSteps + 1 : length > 0.6 ? 0 : shortSteps;
        idleSteps = attempt > 2 && !(fall > 0.01 * Math.Min(μ, newton.Decrement)) ? idleSteps + 1 : 0;
        if (attempt < 14)
        {
            offCentre = bounds.Advance(Current.Inputs, trial.Inputs, newton.InputSteps, μ);
            constraints.Advance(trial.Excess, newton.ConditionSteps, μ);
            (Current, trial) = (trial, Current);
        }
    }

    /// <summary>A long step may lower the objective only by outrunning the mesh.</summary>
    private bool IsCredible()
    {
        double found = Residual > 1e-3 && transcription.Formulation.Problem.Steps is null ? Defect.Worst(trial) : 0;
        defect = found <= 5 * Defect.Gross ? found : 0;
        return found <= 5 * Defect.Gross;
    }

    private double Merit(Candidate candidate) =>
        candidate.Objective + chatter.Value(candidate)
        + bounds.Value(candidate.Inputs, prices.Barrier) + constraints.Value(candidate.Excess, prices.Barrier);

    /// <summary>
    /// Puts variables exactly on their active bounds. Those are the ones that a Newton step without the bounds' barrier would nearly reach
    /// (Tapia's indicator), which needs no scale. The other variables make up for it.
    /// </summary>
    private void Settle()
    {
        Array.Clear(bounds.Model.Slope);
        if (!newton.Factor(bounds.Model, constraints.Model, damping))
        {
            return;
        }

        newton.Substitute();
        double[] settled = new double[Current.Inputs.Length];
        for (int i = 0; i < settled.Length; i++)
        {
            double step = newton.InputSteps[i], bound = step < 0 ? transcription.Lower[i] : transcription.Upper[i];
            settled[i] = step / (bound - Current.Inputs[i]) > 0.4 && transcription.MayRestOn(i, bound) ? bound : double.NaN;
        }

        double allowed =
            Current.Objective + constraints.Penalty(Current.Excess) + Math.Max(0.1 * Tolerance * Magnitude, 10 * prices.Barrier);
        foreach (double length in (ReadOnlySpan<double>)[1, 0])
        {
            bool ran = rollout.Run(Current, trial, length, 0.01, settled);
            if (ran && trial.Objective <= allowed && Array.TrueForAll(
                transcription.Formulation.Limits,
                limit => trial.Violation(limit) <= (1.001 * Current.Violation(limit)) + (1e-7 * limit.Scale)))
            {
                (Current, trial) = (trial, Current);
                return;
            }
        }
    }
}
