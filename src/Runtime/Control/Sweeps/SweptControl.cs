using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;
using EpiDsl.Numerics;
using EpiDsl.Solving;

namespace EpiDsl.Control.Sweeps;

/// <summary>
/// One control on one mesh, with the states and costates that follow from it. Every stage of every step has controls of its own,
/// and the costates are the scheme's exact adjoint, so that they give the true gradient of the discrete objective on any mesh.
/// </summary>
internal sealed class SweptControl
{
    private readonly Trajectory controls;
    private readonly int unknowns;

    public SweptControl(Scheme scheme, Node[] nodes)
    {
        (Scheme, Kernels, Nodes) = (scheme, scheme.Kernels, nodes);
        double[] times = new double[nodes.Length];
        (States, controls) =
            (new(scheme.Tableau.States, times, Kernels.StateCount), new(scheme.Tableau.Controls, times, Kernels.ControlCount));
        (Times, Costs, unknowns) =
            (new double[Steps * scheme.Stages], new double[Steps], Vectors.Padded(Steps * scheme.Stages * Kernels.ControlCount));
        for (int k = 0; k < Steps; k++)
        {
            PlaceStages(k);
        }
    }

    public Scheme Scheme { get; }

    public Kernels Kernels { get; }

    public Node[] Nodes { get; }

    public int Steps => Nodes.Length - 1;

    /// <summary>The time of each stage; just inside its step where that starts or ends on a break.</summary>
    public double[] Times { get; }

    /// <summary>The controls of each stage, padded to whole hardware vectors.</summary>
    public Span<double> Controls => controls.Values.AsSpan(0, unknowns);

    /// <summary>The running cost of each step.</summary>
    public double[] Costs { get; }

    public Trajectory States { get; }

    /// <summary>The first point of a step is its start, and those of the stages follow.</summary>
    public Trajectory Costates => field ??= new(Scheme.Tableau.Costates, States.Times, Kernels.StateCount);

    /// <summary>∂H/∂u at u = 0, laid out as <see cref="Controls"/>.</summary>
    public double[] Slopes => field ??= new double[unknowns];

    /// <summary>∂²H/∂u², laid out as <see cref="Controls"/>.</summary>
    public double[] Curvatures => field ??= new double[unknowns];

    /// <summary>Whether it is integrated only once, and forward, so that nothing is worth keeping for later sweeps.</summary>
    public bool IsPassing { get; set; }

    public double Objective { get; private set; }

    /// <summary>What errors of the objective are relative to: its size, unless that is small only because its parts cancel.</summary>
    public double Magnitude { get => Math.Max(field, LeastMagnitude); private set; }

    /// <summary>A size below which the objective counts as 0, which no relative accuracy could reach.</summary>
    public double LeastMagnitude { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Width(int step) => States.Length(step);

    /// <summary>Of one stage, counted through all steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> ControlsAt(int stage) => controls.Values.AsSpan(stage * Kernels.ControlCount, Kernels.ControlCount);

    public Span<double> StateAt(int stage) => States.Point(stage / Scheme.Stages, (stage % Scheme.Stages) + (Scheme.IsImplicit ? 1 : 0));

    public Span<double> CostateAt(int stage) => Costates.Point(stage / Scheme.Stages, (stage % Scheme.Stages) + 1);

    /// <summary>Takes a step's times from its nodes.</summary>
    public void PlaceStages(int step)
    {
        double[] shares = Scheme.Tableau.Shares;
        (double start, double end) = (States.Times[step], States.Times[step + 1]) = (Nodes[step].Time, Nodes[step + 1].Time);
        Span<double> times = Times.AsSpan(step * shares.Length, shares.Length);
        for (int i = 0; i < times.Length; i++)
        {
            times[i] = start + (shares[i] * (end - start));
        }

        times[0] = Nodes[step].Role == NodeRole.None ? times[0] : new Segment(start, end).Inside(times[0]);
        times[^1] = Nodes[step + 1].Role == NodeRole.None ? end : new Segment(start, end).Last;
    }

    public void Follow(ControlFunction function)
    {
        for (int stage = 0; stage < Times.Length; stage++)
        {
            function(Times[stage], ControlsAt(stage));
        }
    }

    /// <summary>Computes the states and the objective. False if they are not finite.</summary>
    public bool Forward()
    {
        Objective = double.NaN;
        if (!Advance(Kernels.Initial))
        {
            return false;
        }

        Span<double> final = Scheme.Memory[..Kernels.FunctionalCount];
        Kernels.Final(Nodes[^1].Time, States.Last(Steps - 1), final);
        (double total, double parts) = (final[0], Math.Abs(final[0]));
        foreach (double cost in Costs)
        {
            (total, parts) = (total + cost, parts + Math.Abs(cost));
        }

        (Objective, Magnitude) = (total, Math.Max(Math.Abs(total), 1e-3 * parts));
        return double.IsFinite(total) && Vectors.FirstNotFinite(States.Last(Steps - 1)) < 0;
    }

    /// <summary>Takes every step from the state that arrives at the first node. False if the scheme could not.</summary>
    public bool Advance(ReadOnlySpan<double> x)
    {
        for (int from = 0, to = 1; to <= Steps; to++)
        {
            if (to == Steps || Nodes[to].Event is not null)
            {
                x.CopyTo(States.Point(from, 0));
                if (Nodes[from].Event?.TryJump(Nodes[from].Time, States.Point(from, 0)) == false || !Scheme.Forward(this, from, to))
                {
                    return false;
                }

                x = States.Last(to - 1);
                from = to;
            }
        }

        return true;
    }

    /// <summary>Computes the costates, and H's coefficients in the controls, from the states.</summary>
    public void Backward()
    {
        Span<double> weights = Scheme.Memory[..Kernels.FunctionalCount];
        Scheme.WeighFinals(weights);
        Kernels.FinalGradient(Nodes[^1].Time, States.Last(Steps - 1), weights, Costates.Last(Steps - 1));
        int to = Steps;
        for (int from = Steps - 1; from > 0; from--)
        {
            if (Nodes[from].Event is { } due)
            {
                Scheme.Backward(this, from, to);
                Costates.Point(to = from, 0).CopyTo(Costates.Last(from - 1));
                due.Adjoint(Nodes[from].Time, States.Last(from - 1), Costates.Last(from - 1));
            }
        }

        Scheme.Backward(this, 0, to);
    }

    /// <summary>Computes H's coefficients in the controls at one stage, from its state and costate.</summary>
    public void UpdateCoefficients(int stage)
    {
        int m = Kernels.ControlCount;
        Kernels.ControlCoefficients(
            Times[stage], StateAt(stage), CostateAt(stage), Slopes.AsSpan(stage * m, m), Curvatures.AsSpan(stage * m, m));
    }

    /// <summary>How far the worst step is from resolving a state, relative to that state's size. Near 1 or above, it is unstable.</summary>
    /// <param name="floor">No state counts as smaller than this share of the largest.</param>
    /// <param name="least">The least size of each state.</param>
    public double Roughness(double floor, ReadOnlySpan<double> least)
    {
        Span<double> scales = Scheme.Memory[..least.Length];
        States.Scales(floor, scales, Steps);
        for (int i = 0; i < scales.Length; i++)
        {
            scales[i] = double.MaxNative(least[i], scales[i]);
        }

        return States.Largest(Scheme.Tableau.Roughness, scales);
    }

    public bool IsStable() => Roughness(1e-6, Kernels.Zeros(Kernels.StateCount)) < 1;

    /// <summary>The parabola through a step's stage controls, within the bounds.</summary>
    public void Interpolate(int step, double t, Span<double> u)
    {
        controls.At(step, States.ShareOf(step, t), u);
        ReadOnlySpan<double> lower = Kernels.Lower, upper = Kernels.Upper;
        for (int j = 0; j < u.Length; j++)
        {
            u[j] = u[j] < lower[j] ? lower[j] : u[j] > upper[j] ? upper[j] : u[j];
        }
    }

    public void Interpolate(double t, Span<double> u) => Interpolate(StepAt(t), t, u);

    /// <summary>The controls that minimise H between the stages, which are an order more accurate than those of the stages.</summary>
    public void Law(double t, Span<double> u)
    {
        using var memory = new Scratch(2 * Kernels.StateCount);
        int step = StepAt(t);
        var segment = new Segment(Nodes[step].Time, Nodes[step + 1].Time);
        Law(step, Nodes[step].Role == NodeRole.None ? t : Math.Max(t, segment.First), u, memory.Span);
    }

    /// <summary>The same control on another mesh: by the law, or else by interpolation.</summary>
    public SweptControl On(Scheme scheme, Node[] nodes, bool byLaw)
    {
        var other = new SweptControl(scheme, nodes) { LeastMagnitude = LeastMagnitude };
        for (int stage = 0, step = 0; stage < other.Times.Length; stage++)
        {
            double t = other.Times[stage];
            while (step < Steps - 1 && Nodes[step + 1].Time <= t)
            {
                step++;
            }

            if (stage > 0 && t == other.Times[stage - 1])
            {
                other.ControlsAt(stage - 1).CopyTo(other.ControlsAt(stage));
            }
            else if (byLaw)
            {
                Law(step, t, other.ControlsAt(stage), scheme.Memory);
            }
            else
            {
                Interpolate(step, t, other.ControlsAt(stage));
            }

            if (scheme.IsImplicit)
            {
                States.At(step, States.ShareOf(step, t), other.StateAt(stage));
            }
        }

        return other;
    }

    /// <summary>A last step of no width only holds an event, and its controls mean nothing.</summary>
    private int StepAt(double t) => States.Locate(t).Interval is var step && Width(step) > 0 ? step : step - 1;

    private void Law(int step, double t, Span<double> u, Span<double> memory)
    {
        Span<double> x = memory[..Kernels.StateCount], λ = memory.Slice(x.Length, x.Length);
        double share = States.ShareOf(step, t);
        States.At(step, share, x);
        Costates.At(step, share, λ);
        if (Scheme.Law == LawSearch.Nearby)
        {
            Interpolate(step, t, u);
        }

        Scheme.Minimise(t, x, λ, u);
    }
}
