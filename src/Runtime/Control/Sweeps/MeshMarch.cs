using EpiDsl.CompilerServices;
using EpiDsl.Integration;

namespace EpiDsl.Control.Sweeps;

/// <summary>Finds a coarse mesh on which a scheme is stable and roughly right under given controls, by marching along it.</summary>
internal sealed class MeshMarch
{
    /// <summary>RK4 is stable up to 2.78; the rest is room for the controls to change.</summary>
    private const double StableWidth = 1.6;

    private const double MostRoughness = 0.15;

    private readonly Scheme scheme;
    private readonly ControlFunction controls;
    private readonly Trajectory probe;
    private readonly FastestRate rate;
    private readonly double[] scales;
    private readonly List<MeshNode> nodes = new(32);

    /// <summary>Laid out as <see cref="StageValues"/>, for an implicit scheme to start its iterations from.</summary>
    private readonly List<double> states = [];
    private double width = double.PositiveInfinity;

    private MeshMarch(Scheme scheme, ControlFunction controls, MeshNode start)
    {
        (this.scheme, this.controls) = (scheme, controls);
        (probe, rate, scales) = (new(scheme, [start, start]), new(scheme.Kernels), new double[scheme.Kernels.StateCount]);
        scheme.Kernels.Initial.CopyTo(probe.States.Node(0));
        nodes.Add(start);
    }

    /// <summary>
    /// A trajectory with states, on a mesh divided where it needs it, and by the stiff scheme if that is cheaper. Null if the model
    /// cannot be integrated under these controls.
    /// </summary>
    public static Trajectory? Fit(Scheme scheme, MeshNode[] mesh, ControlFunction controls, CancellationToken cancellation)
    {
        Kernels kernels = scheme.Kernels;
        double n = kernels.StateCount, mostSteps = Math.Max(200, 2e6 / n);

        // About as many explicit steps as cost the same as a stiff mesh, whose work is cubic in the number of states.
        double budget = scheme.IsImplicit ? Math.Min(mostSteps, 20_000) : Math.Min(mostSteps, 400 + (4 * n * n));
        var march = new MeshMarch(scheme, controls, mesh[0]);
        if (march.Run(mesh, (4 * mesh.Length) + budget, cancellation) is { } fitted)
        {
            var trajectory = new Trajectory(scheme, fitted);
            trajectory.Follow(controls);
            march.states.CopyTo(trajectory.States.Values);
            return trajectory.Forward() ? trajectory : null;
        }

        return scheme.IsImplicit || !RadauScheme.Fits(kernels)
            ? null
            : Fit(new RadauScheme(kernels) { Precision = scheme.Precision }, mesh, controls, cancellation);
    }

    private MeshNode[]? Run(MeshNode[] mesh, double budget, CancellationToken cancellation)
    {
        foreach (MeshNode goal in mesh.AsSpan(1))
        {
            do
            {
                cancellation.ThrowIfCancellationRequested();
                double stable = StableWidthHere();
                if (nodes.Count + (0.2 * (mesh[^1].Time - nodes[^1].Time) / stable) > budget || !StepTowards(goal, stable))
                {
                    return null;
                }
            }
            while (nodes[^1] != goal);
        }

        return [.. nodes];
    }

    private double StableWidthHere()
    {
        if (scheme.IsImplicit)
        {
            return double.PositiveInfinity;
        }

        double t = new Segment(nodes[^1].Time, double.MaxValue).First;
        controls(t, probe.ControlsAt(0));
        return StableWidth / rate.At(t, probe.States.Node(0), probe.ControlsAt(0));
    }

    private bool StepTowards(MeshNode goal, double stable)
    {
        MeshNode here = probe.Mesh[0] = nodes[^1];
        for (width = Math.Min(width, stable); width > 1e-13 * goal.Time;)
        {
            double count = Math.Ceiling((goal.Time - here.Time) / width), h = (goal.Time - here.Time) / Math.Max(count, 1);
            probe.Mesh[1] = count <= 1 ? goal : new(here.Time + h);
            double roughness = TryStep() / MostRoughness;
            if (roughness <= 1)
            {
                width = Math.Max(count <= 1 ? width : 0, h * Math.Min(4, 0.8 / Math.Sqrt(roughness)));
                nodes.Add(probe.Mesh[1]);
                Accept();
                return true;
            }

            width = h * (roughness < 4 ? 0.5 : 0.2);
        }

        return false;
    }

    /// <summary>Returns the step's roughness, relative to the size that each state has had; NaN if it failed.</summary>
    private double TryStep()
    {
        probe.PlaceStages(0);
        probe.Follow(controls);
        for (int i = 0; scheme.IsImplicit && i < scheme.Stages; i++)
        {
            probe.States.Node(0).CopyTo(probe.States.Stage(i));
        }

        if (!probe.Advance() || !double.IsFinite(probe.Costs[0]))
        {
            return double.NaN;
        }

        return probe.Roughness(1e-3, scales);
    }

    private void Accept()
    {
        Span<double> start = probe.States.Node(0), end = probe.States.Node(1);
        if (scheme.IsImplicit)
        {
            states.AddRange(start);
            states.AddRange(probe.States.Stages(0));
        }

        for (int j = 0; j < scales.Length; j++)
        {
            (scales[j], start[j]) = (Math.Max(scales[j], Math.Abs(start[j])), end[j]);
        }
    }
}
