using EpiDsl.CompilerServices;
using EpiDsl.Solving;

namespace EpiDsl.Control.Sweeps;

/// <summary>Finds a coarse mesh on which a scheme is stable and roughly right under given controls, by marching along it.</summary>
internal sealed class MeshMarch
{
    /// <summary>RK4 is stable up to 2.78; the rest is room for the controls to change.</summary>
    private const double StableWidth = 1.6;

    private const double MostRoughness = 0.1;
    private const int RoughnessOrder = 2;
    private const int MostExplicitSteps = 2000;

    private readonly Scheme scheme;
    private readonly ControlFunction controls;
    private readonly SweptControl probe;
    private readonly FastestRate rate;
    private readonly double[] x, scales;
    private readonly List<Node> nodes = new(32);

    /// <summary>Laid out as a <see cref="Trajectory"/>, for an implicit scheme to start its iterations from.</summary>
    private readonly List<double> states = [];
    private StepControl control = new(RoughnessOrder);
    private double width = double.PositiveInfinity;

    private MeshMarch(Scheme scheme, ControlFunction controls, Node start)
    {
        (this.scheme, this.controls) = (scheme, controls);
        (probe, rate, scales) = (new(scheme, [start, start]), new(scheme.Kernels), new double[scheme.Kernels.StateCount]);
        x = scheme.Kernels.Initial.ToArray();
        nodes.Add(start);
    }

    /// <summary>
    /// A trajectory with states, on a mesh divided where it needs it, and by the stiff scheme if that is cheaper. Null if the model
    /// cannot be integrated under these controls.
    /// </summary>
    public static SweptControl? Fit(Scheme scheme, Node[] mesh, ControlFunction controls, CancellationToken cancellation)
    {
        Kernels kernels = scheme.Kernels;
        double n = kernels.StateCount, mostSteps = Math.Max(200, 2e6 / n);

        // About as many explicit steps as cost the same as a stiff mesh, whose work is cubic in the number of states.
        double budget = scheme.IsImplicit ? Math.Min(mostSteps, 20_000) : Math.Min(mostSteps, 400 + (4 * n * n));
        var march = new MeshMarch(scheme, controls, mesh[0]);
        if (march.Run(mesh, (4 * mesh.Length) + budget, cancellation) is { } fitted)
        {
            var swept = new SweptControl(scheme, fitted);
            swept.Follow(controls);
            march.states.CopyTo(swept.States.Values);
            return swept.Forward() ? swept : null;
        }

        return scheme.IsImplicit || !RadauScheme.Fits(kernels)
            ? null
            : Fit(new RadauScheme(kernels) { Precision = scheme.Precision }, mesh, controls, cancellation);
    }

    /// <summary>A mesh for an explicit scheme. Null if the model is too stiff for one, or cannot be integrated.</summary>
    public static Node[]? Explicit(Scheme scheme, Node[] mesh, ControlFunction controls, CancellationToken cancellation) =>
        new MeshMarch(scheme, controls, mesh[0]).Run(mesh, (4 * mesh.Length) + MostExplicitSteps, cancellation);

    private Node[]? Run(Node[] mesh, double budget, CancellationToken cancellation)
    {
        foreach (Node goal in mesh.AsSpan(1))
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
        return StableWidth / rate.At(t, x, probe.ControlsAt(0));
    }

    private bool StepTowards(Node goal, double stable)
    {
        Node here = probe.Nodes[0] = nodes[^1];
        for (width = Math.Min(width, stable); width > 1e-13 * goal.Time;)
        {
            double count = Math.Ceiling((goal.Time - here.Time) / width), h = (goal.Time - here.Time) / Math.Max(count, 1);
            probe.Nodes[1] = count <= 1 ? goal : new(here.Time + h);
            double roughness = TryStep() / MostRoughness;
            if (roughness <= 1)
            {
                width = Math.Max(count <= 1 ? width : 0, control.AfterAccepting(h, roughness));
                nodes.Add(probe.Nodes[1]);
                Accept();
                return true;
            }

            width = control.AfterRejecting(h, roughness);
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
            x.CopyTo(probe.StateAt(i));
        }

        return probe.Advance(x) && double.IsFinite(probe.Costs[0]) ? probe.Roughness(1e-3, scales) : double.NaN;
    }

    private void Accept()
    {
        states.AddRange(scheme.IsImplicit ? probe.States.Points(0) : []);
        probe.States.Last(0).CopyTo(x);
        probe.States.Scales(floor: 0, scheme.Memory[..x.Length], intervals: 1);
        for (int j = 0; j < scales.Length; j++)
        {
            scales[j] = Math.Max(scales[j], scheme.Memory[j]);
        }
    }
}
