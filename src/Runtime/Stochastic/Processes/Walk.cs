using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;
using EpiDsl.Numerics;
using EpiDsl.Solving;

namespace EpiDsl.Stochastic;

/// <summary>The run in hand: its time and counts, and what is kept of it. One thread uses one instance, run after run.</summary>
internal sealed class Walk
{
    /// <summary>A rate such as 1 − N/K may fall this far below 0 by rounding.</summary>
    private const double Rounding = 1e-12;

    private readonly StochasticPlan plan;
    private readonly Kernels kernels;
    private readonly Transition[] transitions;
    private readonly ControlFunction? controls;
    private readonly double[] u, outputs, amounts, cases;
    private readonly int size;
    private readonly Workspace step;
    private IStepObserver observer = null!;
    private double wanted;
    private int passed;

    public Walk(StochasticPlan plan)
    {
        (this.plan, kernels, transitions, size) = (plan, plan.Kernels, plan.Transitions, plan.Kernels.StateCount);
        (controls, Events) = (plan.Options.Policy?.Bind(kernels), EventWatch.For(kernels, plan.Timeline.End));
        (u, outputs, X) = (kernels.Baseline.ToArray(), new double[plan.Info.Outputs.Size], new double[size + 1]);
        amounts = new double[plan.Info.PulseRoutes.Select(route => route.Flow.Count).DefaultIfEmpty().Max()];
        (step, Counts) = (new(size), new double[transitions.Length]);
        int hosts = plan.Info.Hosts.Count + 1;
        (cases, Infections, Peaks, Durations) = (new double[hosts], new double[hosts], new double[hosts], new double[hosts]);
    }

    public Chance Chance { get; } = new();

    public EventWatch? Events { get; }

    public double Time { get; private set; }

    /// <summary>The counts, and then the outside, which is infinite.</summary>
    public double[] X { get; }

    /// <summary>How often each transition has come in this run.</summary>
    public double[] Counts { get; }

    public double Moves => Counts.Sum();

    /// <summary>Whether no one is infected.</summary>
    public bool IsExtinct => !Durations.AsSpan(0, cases.Length - 1).Contains(double.NaN);

    /// <summary>For each host, as are the next two.</summary>
    public double[] Infections { get; }

    public double[] Peaks { get; }

    public double[] Durations { get; }

    /// <summary>How many have moved by a flow; null for anything else, and for a departure that another flow counts.</summary>
    public double? CountOf(Observable flow)
    {
        Quantity? own = flow.IsFlow ? plan.Info.Outputs.QuantityAt(flow.Runs[0].Offset) : null;
        if (!plan.Info.Routes.Any(route => route.Flow == own && !route.IsDeparture))
        {
            return null;
        }

        Array.Clear(outputs);
        for (int i = 0; i < transitions.Length; i++)
        {
            outputs[transitions[i].Output] = Counts[i];
        }

        return flow.In(outputs);
    }

    /// <summary>The first output time after now.</summary>
    public double NextSample()
    {
        while (passed < plan.Times.Length && plan.Times[passed] <= Time)
        {
            passed++;
        }

        return passed < plan.Times.Length ? plan.Times[passed] : double.PositiveInfinity;
    }

    /// <summary>Starts a run. The observer sees each wait as a level step, and each leap as a straight one.</summary>
    public void Begin(int run, IStepObserver steps)
    {
        (observer, wanted, passed, Time, X[size]) = (steps, steps.NextTime, 0, 0, double.PositiveInfinity);
        Array.Clear(Counts);
        Chance.Begin(plan.Options.Seed, run);
        kernels.Initial.CopyTo(X);
        Events?.Begin();
        Array.Clear(Infections);
        Array.Clear(Peaks);
        Array.Clear(Durations);
        Recount();
    }

    /// <summary>Lets time pass with the counts as they are. False if an event came first, whose condition mixes them with time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryWaitUntil(double t, in Segment segment)
    {
        if (Events is not null && Events.IsDue(segment.Inside(t), X))
        {
            WaitForEvent(Events, segment, t);
            return false;
        }

        WaitUntil(t);
        return true;
    }

    /// <summary>Takes note of the counts, before a leap changes them.</summary>
    public void Depart() => X.AsSpan(0, size).CopyTo(step[Row.State]);

    /// <summary>Ends a step that began with <see cref="Depart"/>.</summary>
    public void Show(double end)
    {
        X.AsSpan(0, size).CopyTo(step[Row.Next]);
        observer.Observe(step.Step(Time, end));
        (Time, wanted) = (end, observer.NextTime);
    }

    /// <summary>Writes the rate of each transition, and returns their sum.</summary>
    /// <exception cref="SolverException">One is negative, or not finite.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Rates(double t, double[] x, double[] rates)
    {
        controls?.Invoke(t, u);
        kernels.Outputs(t, x.AsSpan(0, size), u, outputs);
        double total = 0;
        for (int i = 0; i < transitions.Length; i++)
        {
            double rate = outputs[transitions[i].Output];
            total += rates[i] = rate is >= 0 and < double.PositiveInfinity ? rate : Forgiven(rate, t, i);
        }

        return total;
    }

    /// <summary>The rate of one transition at the present counts, in a model whose rates do not change with time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Rate(double t, int transition)
    {
        double rate = kernels.Propensity(transitions[transition].Output, t, X.AsSpan(0, size), u);
        return rate is >= 0 and < double.PositiveInfinity ? rate : Forgiven(rate, t, transition);
    }

    /// <summary>Moves members by one transition. Call <see cref="Arrive"/> once all of an instant have moved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Move(int transition, double count)
    {
        ref readonly Transition move = ref transitions[transition];
        if (!TryMove(move, count))
        {
            throw Overdrawn($"flow '{plan.Info.Outputs.NameAt(move.Output)}'", move);
        }

        Counts[transition] += count;
    }

    /// <summary>Takes note of the cases, and fires the events that are due. False if none was.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Arrive(double inside)
    {
        NoteCases();
        bool fired = Events is not null && Events.Settle(Time, inside, X);
        if (fired)
        {
            RequireCounts();
            Recount();
        }

        return fired;
    }

    /// <summary>The pulses of this time, and the events that follow. An amount is rounded by chance, which keeps its mean.</summary>
    public void Jump()
    {
        foreach (int pulse in plan.Timeline.EventAt(Time) is { } due ? due.Pulses : [])
        {
            kernels.Moved(pulse, Time, X.AsSpan(0, size), amounts);
            foreach (Transition move in plan.Pulses[pulse])
            {
                TryMove(move, Chance.Rounded(amounts[move.Output]));
            }

            if (plan.FirstUncountable(X) is int state)
            {
                throw Uncountable($"pulse '{plan.Info.Pulses[pulse]}'", state, "Keep its amount within what there is, as by min(...).");
            }
        }

        Arrive(Time);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WaitUntil(double t)
    {
        if (t >= wanted && t > Time)
        {
            Depart();
            Show(t);
        }

        Time = t;
    }

    private void WaitForEvent(EventWatch events, Segment segment, double due)
    {
        WaitUntil(Bracketed.Boundary(t => !events.IsDue(segment.Inside(t), X), Time, due, 0).Fails);
        Arrive(segment.Inside(Time));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryMove(in Transition move, double count)
    {
        X[move.From] -= count;
        X[move.To] += count;
        cases[move.FromHost] -= count;
        cases[move.ToHost] += count;
        Infections[move.InfectedHost] += count;
        return X[move.From] >= 0 && (X[move.To] <= StochasticPlan.MostMembers || move.To == size);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void NoteCases()
    {
        for (int host = 0; host < cases.Length - 1; host++)
        {
            Peaks[host] = double.MaxNative(Peaks[host], cases[host]);
            Durations[host] = cases[host] > 0 ? double.NaN : double.IsNaN(Durations[host]) ? Time : Durations[host];
        }
    }

    private void Recount()
    {
        Array.Clear(cases);
        for (int host = 0; host < cases.Length - 1; host++)
        {
            IReadOnlyList<Quantity> infected = plan.Info.Hosts[host].Cases;
            for (int c = 0; c < infected.Count; c++)
            {
                foreach (double count in X.AsSpan(infected[c].Offset, infected[c].Count))
                {
                    cases[host] += count;
                }
            }
        }

        NoteCases();
    }

    private void RequireCounts()
    {
        if (plan.FirstUncountable(X) is int state)
        {
            throw Uncountable($"event '{Events!.Firings[^1].Condition}'", state, "Give it a whole number, as by floor(...).");
        }
    }

    private double Forgiven(double rate, double t, int transition)
    {
        string flow = rate is < 0 and > -Rounding ? "" : plan.Info.Outputs.NameAt(transitions[transition].Output);
        return flow.Length == 0 ? 0 : throw new SolverException(
            Invariant($"The rate of the flow '{flow}' is {rate:G6} at t = {t:G6}. ") + (rate < 0
                ? "In a stochastic run a rate is a chance in time, and cannot be negative. Declare its gains and its losses as two flows."
                : Failures.GuardRemedy),
            t,
            flow);
    }

    private SolverException Overdrawn(string cause, in Transition move) => X[move.From] < 0
        ? Uncountable(cause, move.From, "Make its rate 0 when its source is empty, as by if(...).")
        : Uncountable(cause, move.To, "That is too many to count: the model grows without bound. End sooner.");

    private SolverException Uncountable(string cause, int state, string remedy)
    {
        string name = plan.Info.Compartments.NameAt(state);
        return new(Invariant($"In a stochastic run, the {cause} takes '{name}' to {X[state]:G6} at t = {Time:G6}. {remedy}"), Time, name);
    }
}
