using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;
using EpiDsl.Integration;
using EpiDsl.Numerics;

namespace EpiDsl.Control.Sweeps;

/// <summary>
/// One control on one mesh, with the states and costates that follow from it. Every stage of every step has controls of its own,
/// and the costates are the scheme's exact adjoint, so that they give the true gradient of the discrete objective on any mesh.
/// </summary>
internal sealed class Trajectory
{
    public Trajectory(Scheme scheme, MeshNode[] mesh)
    {
        (Scheme, Kernels, Mesh) = (scheme, scheme.Kernels, mesh);
        int points = Steps * scheme.Stages, unknowns = Vectors.Padded(points * Kernels.ControlCount);
        (Times, Controls, Costs) = (new double[points], new double[unknowns], new double[Steps]);
        States = new(mesh, scheme.Stages, Kernels.StateCount);
        for (int k = 0; k < Steps; k++)
        {
            PlaceStages(k);
        }
    }

    public Scheme Scheme { get; }

    public Kernels Kernels { get; }

    public MeshNode[] Mesh { get; }

    public int Steps => Mesh.Length - 1;

    /// <summary>The time of each stage; just inside its step where that starts or ends on a break.</summary>
    public double[] Times { get; }

    /// <summary>The controls of each stage, padded to whole hardware vectors.</summary>
    public double[] Controls { get; }

    /// <summary>The running cost of each step.</summary>
    public double[] Costs { get; }

    public StageValues States { get; }

    public StageValues Costates => field ??= new(Mesh, Scheme.Stages, Kernels.StateCount);

    /// <summary>∂H/∂u at u = 0, laid out as <see cref="Controls"/>.</summary>
    public double[] Slopes => field ??= new double[Controls.Length];

    /// <summary>∂²H/∂u², laid out as <see cref="Controls"/>.</summary>
    public double[] Curvatures => field ??= new double[Controls.Length];

    /// <summary>Whether it is integrated only once, and forward, so that nothing is worth keeping for later sweeps.</summary>
    public bool IsPassing { get; set; }

    public double Objective { get; private set; }

    /// <summary>What errors of the objective are relative to: its size, unless that is small only because its parts cancel.</summary>
    public double Magnitude { get => Math.Max(field, LeastMagnitude); private set; }

    /// <summary>A size below which the objective counts as 0, which no relative accuracy could reach.</summary>
    public double LeastMagnitude { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Width(int step) => Mesh[step + 1].Time - Mesh[step].Time;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> ControlsAt(int point) => Controls.AsSpan(point * Kernels.ControlCount, Kernels.ControlCount);

    public void PlaceStages(int step)
    {
        double[] nodes = Scheme.Tableau.Nodes;
        (double start, double end) = (Mesh[step].Time, Mesh[step + 1].Time);
        (double first, double last) = Meshes.Inside(Mesh, step);
        Span<double> times = Times.AsSpan(step * nodes.Length, nodes.Length);
        for (int i = 0; i < times.Length; i++)
        {
            times[i] = double.MaxNative(first, start + (nodes[i] * (end - start)));
        }

        times[^1] = last;
    }

    public void Follow(ControlFunction controls)
    {
        for (int point = 0; point < Times.Length; point++)
        {
            controls(Times[point], ControlsAt(point));
        }
    }

    /// <summary>Computes the states and the objective. False if they are not finite.</summary>
    public bool Forward()
    {
        Kernels.Initial.CopyTo(States.Node(0));
        Objective = double.NaN;
        if (!Advance())
        {
            return false;
        }

        Span<double> final = Scheme.Memory[..Kernels.FunctionalCount];
        Kernels.Final(Mesh[^1].Time, States.Node(Steps), final);
        (double total, double parts) = (final[0], Math.Abs(final[0]));
        foreach (double cost in Costs)
        {
            (total, parts) = (total + cost, parts + Math.Abs(cost));
        }

        (Objective, Magnitude) = (total, Math.Max(Math.Abs(total), 1e-3 * parts));
        return double.IsFinite(total) && Vectors.FirstNotFinite(States.Node(Steps)) < 0;
    }

    /// <summary>Takes every step from the state at the first node. False if the scheme could not.</summary>
    public bool Advance()
    {
        for (int from = 0, to = 1; to <= Steps; to++)
        {
            int pulse = Mesh[to].Pulse;
            if (pulse >= 0 || to == Steps)
            {
                if (!Scheme.Forward(this, from, to))
                {
                    return false;
                }

                from = to;
            }

            if (pulse >= 0)
            {
                Kernels.Jump(pulse, Mesh[to].Time, States.Node(to - 1), States.Node(to));
                Vectors.AddScaled(States.Node(to), States.Node(to), 1, States.Node(to - 1));
            }
        }

        return true;
    }

    /// <summary>Computes the costates, and H's coefficients in the controls, from the states.</summary>
    public void Backward()
    {
        Span<double> weights = Scheme.Memory[..Kernels.FunctionalCount];
        weights.Clear();
        weights[0] = 1;
        Kernels.FinalGradient(Mesh[^1].Time, States.Node(Steps), weights, Costates.Node(Steps));
        for (int to = Steps, from = Steps - 1; from >= 0; from--)
        {
            int pulse = Mesh[from + 1].Pulse;
            if (pulse >= 0 || from == 0)
            {
                Scheme.Backward(this, from, to);
                to = from;
            }

            if (pulse >= 0)
            {
                Kernels.JumpGradient(pulse, Mesh[from].Time, States.Node(from), Costates.Node(from + 1), Costates.Node(from));
                Vectors.AddScaled(Costates.Node(from), Costates.Node(from), 1, Costates.Node(from + 1));
            }
        }
    }

    /// <summary>Computes H's coefficients in the controls at one stage, from its state and costate.</summary>
    public void UpdateCoefficients(int point)
    {
        int m = Kernels.ControlCount;
        Kernels.ControlCoefficients(
            Times[point], States.Stage(point), Costates.Stage(point), Slopes.AsSpan(point * m, m), Curvatures.AsSpan(point * m, m));
    }

    /// <summary>How far the worst step is from resolving a state, relative to that state's size. Near 1 or above, it is unstable.</summary>
    /// <param name="floor">No state counts as smaller than this share of the largest.</param>
    /// <param name="least">The least size of each state.</param>
    public double Roughness(double floor, ReadOnlySpan<double> least)
    {
        Span<double> scales = Scheme.Memory[..least.Length], differences = Scheme.Memory.Slice(least.Length, least.Length);
        States.Scales(floor, scales);
        States.Largest(Scheme.Tableau.Roughness, differences);
        double roughness = 0;
        for (int j = 0; j < least.Length; j++)
        {
            roughness = Math.Max(roughness, differences[j] / double.MaxNative(least[j], scales[j]));
        }

        return roughness;
    }

    public bool IsStable() => Roughness(1e-6, Kernels.Zeros(Kernels.StateCount)) < 1;

    public void State(int step, double t, Span<double> x) => States.Combine(step, Scheme.Tableau.States, Share(step, t), x);

    public void Costate(int step, double t, Span<double> λ) => Costates.Combine(step, Scheme.Tableau.Costates, Share(step, t), λ);

    /// <summary>The parabola through a step's stage controls, within the bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Interpolate(int step, double t, Span<double> u)
    {
        double share = Share(step, t);
        Cubic[] cubics = Scheme.Tableau.Controls;
        ReadOnlySpan<double> stages = Controls.AsSpan(step * cubics.Length * u.Length), lower = Kernels.Lower, upper = Kernels.Upper;
        for (int j = 0; j < u.Length; j++)
        {
            // Differences from the first stage keep a constant control exact.
            double value = stages[j];
            for (int i = 1; i < cubics.Length; i++)
            {
                value += cubics[i].At(share) * (stages[(i * u.Length) + j] - stages[j]);
            }

            u[j] = value < lower[j] ? lower[j] : value > upper[j] ? upper[j] : value;
        }
    }

    public void Interpolate(double t, Span<double> u) => Interpolate(Meshes.StepAt(Mesh, t), t, u);

    /// <summary>The controls that minimise H between the stages, which are an order more accurate than those of the stages.</summary>
    /// <param name="step">The step that holds the time.</param>
    /// <param name="t">The time.</param>
    /// <param name="u">Receives the controls.</param>
    /// <param name="memory">Room for two states.</param>
    public void Law(int step, double t, Span<double> u, Span<double> memory)
    {
        Span<double> x = memory[..Kernels.StateCount], λ = memory.Slice(x.Length, x.Length);
        State(step, t, x);
        Costate(step, t, λ);
        if (Scheme.Law == LawSearch.Nearby)
        {
            Interpolate(step, t, u);
        }

        Scheme.Minimise(t, x, λ, u);
    }

    /// <summary>The same control on another mesh: by the law, or else by interpolation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Trajectory On(Scheme scheme, MeshNode[] mesh, bool byLaw)
    {
        var other = new Trajectory(scheme, mesh) { LeastMagnitude = LeastMagnitude };
        for (int point = 0, step = 0; point < other.Times.Length; point++)
        {
            double t = other.Times[point];
            while (step < Steps - 1 && Mesh[step + 1].Time <= t)
            {
                step++;
            }

            if (point > 0 && t == other.Times[point - 1])
            {
                other.ControlsAt(point - 1).CopyTo(other.ControlsAt(point));
            }
            else if (byLaw)
            {
                Law(step, t, other.ControlsAt(point), scheme.Memory);
            }
            else
            {
                Interpolate(step, t, other.ControlsAt(point));
            }

            if (scheme.IsImplicit)
            {
                State(step, t, other.States.Stage(point));
            }
        }

        return other;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Share(int step, double t) => Width(step) > 0 ? (t - Mesh[step].Time) / Width(step) : 1;
}
