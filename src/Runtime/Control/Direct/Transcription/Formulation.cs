using EpiDsl.CompilerServices;

namespace EpiDsl.Control.Direct;

/// <summary>What is the same on every mesh: the controls that are free, the constraints by kind, and the sizes of things.</summary>
internal sealed class Formulation
{
    private const int FirstSteps = 32;
    private const double Empty = 1e-290;

    private readonly double[] ranges;

    public Formulation(ControlProblem problem)
    {
        Kernels kernels = problem.Kernels;
        (Problem, Kernels, States) = (problem, kernels, kernels.StateCount);
        Free = [.. Enumerable.Range(0, kernels.ControlCount).Where(i => kernels.Lower[i] < kernels.Upper[i])];
        Lower = Array.ConvertAll(Free, i => kernels.Lower[i]);
        Upper = Array.ConvertAll(Free, i => kernels.Upper[i]);
        ranges = [.. Free.Select((i, c) => double.IsFinite(Upper[c] - Lower[c]) ? Upper[c] - Lower[c] : 1 + Math.Abs(kernels.Baseline[i]))];
        ControlScale = [.. ranges];
        Limits = Limit.AllOf(kernels);
        Paths = Array.FindAll(Limits, limit => limit.HoldsAlways);
        Totals = Array.FindAll(Limits, limit => !limit.HoldsAlways);
        foreach ((int rank, Limit limit) in Paths.Index().Concat(Totals.Index()))
        {
            limit.Rank = rank;
        }

        Degree = problem.PieceEdges is not null ? 0 : 1;
        foreach (Limit path in Paths)
        {
            (path.IsMixed, bool curved) = Classify(path);
            Degree = Degree > 0 && path.IsMixed && curved ? 2 : Degree;
        }

        FreeEnd = problem.FreeEnd && kernels.FreeHorizon.Min < kernels.FreeHorizon.Max;
        UsesTime = !kernels.IsAutonomous || kernels.Info.Has(ModelTraits.CostsUseTime);
        StateScale = new double[States];
    }

    public ControlProblem Problem { get; }

    public Kernels Kernels { get; }

    public int States { get; }

    /// <summary>The position of each control whose bounds differ. <see cref="Lower"/> and the like are indexed as this is.</summary>
    public int[] Free { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>The distance between a control's bounds, or its size where they are far wider than that.</summary>
    public double[] ControlScale { get; }

    /// <summary>The largest magnitude of each state in the latest trajectory.</summary>
    public double[] StateScale { get; }

    /// <summary>The largest magnitude of the objective among the first guesses.</summary>
    public double CostScale { get; set; }

    public Limit[] Limits { get; }

    /// <summary>The constraints that hold at all times.</summary>
    public Limit[] Paths { get; }

    /// <summary>The constraints on integrals and final values.</summary>
    public Limit[] Totals { get; }

    /// <summary>
    /// The degree of the controls within an interval. A constraint such as u·S ≤ 1 dictates a curve, which lines would need ten
    /// times the steps to follow.
    /// </summary>
    public int Degree { get; }

    public bool FreeEnd { get; }

    /// <summary>Whether a solve has stalled, so that the optimum may ride along a corner of abs, min or max.</summary>
    public bool SeeksCorners { get; set; }

    public bool UsesTime { get; }

    public bool HasUnboundedControl => Lower.Concat(Upper).Any(double.IsInfinity);

    /// <summary>Whether a control has outgrown all reason.</summary>
    public bool HasDiverged => ControlScale.Zip(ranges).Any(pair => pair.First > 1e18 * pair.Second);

    public bool IsStepwise => Problem.PieceEdges is not null;

    /// <summary>Even steps between the breaks of the model and the edges of the pieces.</summary>
    public Node[] FirstMesh(double end, int steps = FirstSteps)
    {
        List<Node> anchors = [.. Mesh.Anchors(Kernels, end, FreeEnd)];
        foreach (double edge in Problem.PieceEdges ?? [])
        {
            double t = end == Problem.End ? edge : edge * end / Problem.End;
            int next = anchors.FindIndex(node => node.Time > t - (1e-12 * end));
            if (anchors[next].Time > t + (1e-12 * end))
            {
                anchors.Insert(next, new(t));
            }

            anchors[next] = anchors[next] with { Role = anchors[next].Role | NodeRole.PieceEdge };
        }

        return Mesh.Even([.. anchors], Problem.Steps ?? steps);
    }

    /// <summary>Takes the sizes of the states from the first intervals of a trajectory; by default, from all.</summary>
    public void MeasureStates(Candidate candidate, int? intervals = null)
    {
        candidate.States.Scales(floor: 0, StateScale, intervals ?? candidate.Transcription.Intervals);
        double largest = StateScale.Max();
        for (int i = 0; i < States; i++)
        {
            StateScale[i] = largest < Empty ? 1 : Math.Max(StateScale[i], (StateScale[i] < Empty ? 1e-6 : 1e-20) * largest);
        }
    }

    /// <summary>Lets the scale of each control grow with a trajectory, or with <paramref name="afresh"/> also shrink to it.</summary>
    public void MeasureControls(Candidate candidate, bool afresh = false)
    {
        for (int c = 0; c < Free.Length; c++)
        {
            double range = Upper[c] - Lower[c], baseline = Within(c, 0), size = 0;
            for (int k = 0; (afresh || ControlScale[c] < range) && k < candidate.Transcription.Intervals; k++)
            {
                size = Math.Max(size, Math.Abs(candidate.Mean(k, c) - baseline));
            }

            double found = double.IsFinite(range) ? Math.Min(range, 200 * size) : size;
            ControlScale[c] = !afresh ? Math.Max(ControlScale[c], found) : found > 0 ? found : ranges[c];
        }
    }

    /// <summary>−1 if a value is a control's lower bound, +1 if its upper, and otherwise 0.</summary>
    public int Side(int control, double value) =>
        value - Lower[control] <= 1e-9 * ControlScale[control] ? -1 : Upper[control] - value <= 1e-9 * ControlScale[control] ? 1 : 0;

    public double Bound(int control, int side) => side < 0 ? Lower[control] : Upper[control];

    /// <summary>A vector of all controls, in which those that are not free have their only value.</summary>
    public double[] NewControls() => Kernels.Lower.ToArray();

    /// <summary>Whether a path constraint's first value is beyond the reach of the controls.</summary>
    public bool IsSetAtStart(Limit path, ReadOnlySpan<double> start, out double value)
    {
        double[] u = NewControls(), running = new double[Kernels.FunctionalCount];
        value = double.NaN;
        foreach (double share in (ReadOnlySpan<double>)[0.02, 0.43, 0.97])
        {
            for (int c = 0; c < Free.Length; c++)
            {
                u[Free[c]] = Within(c, share / (1 + (0.01 * c)));
            }

            Kernels.Running(0, start, u, running);
            if (!double.IsNaN(value) && running[path.Functional] != value)
            {
                return false;
            }

            value = running[path.Functional];
        }

        return true;
    }

    /// <summary>The value a share of the way from the end of a control's range nearest its baseline to the other.</summary>
    public double Within(int control, double share)
    {
        double baseline = Math.Clamp(Kernels.Baseline[Free[control]], Lower[control], Upper[control]);
        double room = Math.Min(Upper[control] - baseline, ranges[control]), below = Math.Min(baseline - Lower[control], ranges[control]);
        share = double.IsFinite(Upper[control] - Lower[control]) ? Math.Min(share, 0.9) : share;
        return room >= below ? baseline + (share * room) : baseline - (share * below);
    }

    /// <summary>
    /// Probes whether a control appears in a path constraint, and whether it is anything but a fixed plane in the controls.
    /// </summary>
    private (bool IsMixed, bool IsCurved) Classify(Limit path)
    {
        double[] x = [.. Kernels.Initial.ToArray().Select(value => value == 0 ? 0.37 : value)], weights =
            new double[Kernels.FunctionalCount];
        double[] u = NewControls(), inState = new double[States], inControls = new double[u.Length];
        double[]? before = null;
        (bool mixed, bool curved, weights[path.Functional]) = (false, false, 1);
        foreach (double share in (ReadOnlySpan<double>)[0.03, 0.41, 0.87])
        {
            for (int c = 0; c < Free.Length; c++)
            {
                u[Free[c]] = Within(c, share);
            }

            double inTime = Kernels.Gradient(share * Problem.End, x, u, Kernels.Zeros(States), weights, inState, inControls);
            double[] slopes = Array.ConvertAll(Free, i => inControls[i]);
            mixed |= slopes.Any(slope => slope != 0);
            curved |= inTime != 0 || inState.Any(slope => slope != 0) || !slopes.SequenceEqual(before ?? slopes);
            before = slopes;
        }

        return (mixed, curved);
    }
}
