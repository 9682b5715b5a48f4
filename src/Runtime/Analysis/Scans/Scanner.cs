using EpiDsl.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Analysis;

/// <summary>
/// Makes a <see cref="ParameterScan"/>: R0 along the range, its thresholds, and each branch that a search at a few values meets.
/// </summary>
internal sealed class Scanner
{
    /// <summary>Every point of a branch needs all eigenvalues.</summary>
    private const int MostStates = 120;

    private const int MostBranches = 24;

    /// <summary>Where in the range to search for equilibria, as shares of it. Branches are best entered from their middle.</summary>
    private static readonly double[] Stations = [0.507, 0.754, 0.261, 0.883, 0.628, 0.379, 0.132, 1, 0.031, 0];

    /// <summary>The starts at each value between the stations. They are there for branches that connect with no other.</summary>
    private const int FewStarts = 8;

    private readonly ScanAxis axis;
    private readonly ScannedModel model;
    private readonly BranchCorrector corrector;
    private readonly BranchStability stability;
    private readonly List<Continuation> followed = [];
    private readonly List<Branch> branches = [];
    private readonly IProgress<SolverProgress>? progress;
    private readonly CancellationToken cancellationToken;

    public Scanner(
        Settings settings,
        ScanRange range,
        AnalysisOptions? options,
        IProgress<SolverProgress>? progress,
        CancellationToken cancellationToken)
    {
        axis = new(settings, range, defaultSteps: 100);
        model = new(settings, options, axis);
        corrector = new(model, axis);
        stability = new(model, corrector);
        (this.progress, this.cancellationToken) = (progress, cancellationToken);
    }

    private ModelStudy Study => model.Study;

    public ParameterScan Run()
    {
        double[] numbers = [.. axis.Values.Select(ReproductionNumber)];
        if (model.IsPeriodic)
        {
            return new(Study.Kernels.Info, axis, numbers, [], [.. PeriodicThresholds(numbers)], model.Caveats.Warnings);
        }

        List<Threshold> thresholds = Threshold.Along(model, corrector, axis.Values, numbers);
        if (Study.Kernels.StateCount > MostStates)
        {
            model.Caveats.Add(
                WarningCode.Unanswered,
                $"Branches are left out: they are followed for at most {MostStates} states, and there are {Study.Kernels.StateCount}.");
        }
        else
        {
            AddDiseaseFreeBranch(thresholds);
            AddEndemicBranches(thresholds);
        }

        return new(Study.Kernels.Info, axis, numbers, branches, Bifurcations(thresholds), model.Caveats.Warnings);
    }

    /// <summary>A branch that ends inside the range meets another there. That is news if it is a weaker strain's own threshold.</summary>
    private List<Bifurcation> Bifurcations(List<Threshold> thresholds)
    {
        List<Bifurcation> found = [.. thresholds.Select(threshold => threshold.Bifurcation), .. stability.Bifurcations];
        foreach (BranchPoint end in stability.Crossings.Where(end => IsInside(end.Value)))
        {
            if (!found.Exists(known => Math.Abs(known.Value - end.Value) < 1e-4 * axis.Width))
            {
                found.Add(new(BifurcationKind.Transcritical, end, model.ReproductionNumber(end.Value), null));
            }
        }

        return [.. found.OrderBy(bifurcation => bifurcation.Value)];
    }

    /// <summary>Their states are NaN, since the disease-free solution is a cycle.</summary>
    private IEnumerable<Bifurcation> PeriodicThresholds(double[] numbers) => Enumerable.Range(1, numbers.Length - 1)
        .Where(i => (numbers[i - 1] < 1) != (numbers[i] < 1))
        .Select(i => Bracketed.Root(value => model.ReproductionNumber(value) - 1, axis.Values[i - 1], axis.Values[i]))
        .OfType<double>()
        .Select(value => new Bifurcation(
            BifurcationKind.Threshold,
            new(value, [.. Enumerable.Repeat(double.NaN, Study.Kernels.StateCount)], Stability.Marginal, Study.Kernels.Info.Compartments),
            1,
            null));

    private bool IsInside(double value) => Math.Min(value - axis.Low, axis.High - value) > 1e-4 * axis.Width;

    private double ReproductionNumber(double value, int step)
    {
        Report("R0 along the scan", (double)step / axis.Values.Length);
        return model.ReproductionNumber(value);
    }

    private void AddDiseaseFreeBranch(List<Threshold> thresholds)
    {
        List<BranchPoint> points =
            [.. thresholds.Select(threshold => threshold.Bifurcation.Point), .. stability.DiseaseFreeHopfPoints(axis.Values)];
        foreach (double value in Study.HoldsSuppliedState ? [] : axis.Values.Except(points.ConvertAll(point => point.Value)))
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (model.DiseaseFreeState(value) is { } x)
            {
                VectorField field = Study.Field(model.At(value)!);
                points.Add(model.Publish(value, x, SteadyState.DiseaseFree(field, Study.StructureOf(field), x).Stability));
            }
        }

        if (points.Count > 1)
        {
            branches.Add(new(EquilibriumKind.DiseaseFree, [.. points.OrderBy(point => point.Value)]));
        }
    }

    private void AddEndemicBranches(List<Threshold> thresholds)
    {
        int all =
            EquilibriumSearch.Starts(Study.Field(Study.Kernels), Study.Options), starts = all / (Study.Options.Starts is null ? 4 : 1);
        (double Value, int Starts)[] searches =
        [
            .. Stations.Select(share => (share == 1 ? axis.High : axis.Low + (share * axis.Width), starts)),
            .. axis.Own >= axis.Low && axis.Own <= axis.High ? [(axis.Own, all)] : Array.Empty<(double, int)>(),
            .. Enumerable.Range(0, Math.Min(starts, axis.Values.Length)).Select(i =>
                (axis.Low + (axis.Width * (i + 0.5) / Math.Min(starts, axis.Values.Length)), FewStarts)),
        ];
        foreach ((int search, (double value, int count)) in searches.Index())
        {
            Report("Branches", (double)search / searches.Length);
            foreach (SteadyState state in Search(value, count, Study.Options.Seed + search).Where(state => state.IsIsolated))
            {
                Follow(corrector.Correct([.. state.X, value], held: state.X.Length));
            }
        }

        thresholds.ForEach(threshold => Follow(threshold.Offshoot));
    }

    private List<SteadyState> Search(double value, int starts, int seed)
    {
        // At a value that changes the structure, such as a death rate of 0, equilibria belong to no branch.
        if (model.Equations(value) is not { } equations || !equations.States.SequenceEqual(Study.Structure.Active)
            || equations.Conservation.Laws.Count != Study.Structure.Totals.Laws.Count)
        {
            return [];
        }

        return new EquilibriumSearch(equations, Study.Structure, model.DiseaseFreeState(value))
            .Run(starts, seed, cancellationToken);
    }

    private void Follow(CurvePoint? start)
    {
        start = start is null ? null : start with { Z = start.Z.With(Study.Structure.Counters, 0) };
        if (start is null || start.Value < axis.Low || start.Value > axis.High || followed.Exists(known => known.Passes(start.Z)))
        {
            return;
        }

        if (branches.Count >= MostBranches)
        {
            model.Caveats.Add(WarningCode.IncompleteSearch, $"The scan stopped after {MostBranches} branches. There are more.");
            return;
        }

        HashSet<CurvePoint> crossings = [];
        (List<CurvePoint> points, bool closed) = FollowOneWay(start, crossings);
        if (!closed)
        {
            // Each point names the coordinate held on the way to it, so going backwards shifts those names by one.
            List<CurvePoint> back = FollowOneWay(start.Reversed(), crossings).Points;
            CurvePoint[] turned =
                [.. back.Select((point, i) => point.Reversed() with { Held = back[Math.Min(i + 1, back.Count - 1)].Held }).Reverse()];
            crossings.UnionWith(crossings.Contains(back[^1]) ? [turned[0]] : []);
            points = [.. turned, .. points.Skip(1)];
        }

        branches.Add(stability.Describe(points, crossings, cancellationToken));
    }

    private (List<CurvePoint> Points, bool Closed) FollowOneWay(CurvePoint start, HashSet<CurvePoint> crossings)
    {
        var continuation = new Continuation(model, corrector, axis, start);
        Continuation.End end = continuation.Follow(cancellationToken);
        followed.Add(continuation);
        CurvePoint last = continuation.Points[^1];
        if (end == Continuation.End.Vanished)
        {
            crossings.Add(last);
        }
        else if (end == Continuation.End.Lost && IsInside(last.Value))
        {
            model.Caveats.Add(
                WarningCode.IncompleteSearch, Invariant($"A branch could not be followed beyond {axis.Name} = {last.Value:G6}. ")
                + "A state may turn negative or grow without bound there, or a rate may jump.");
        }

        return (continuation.Points, end == Continuation.End.Closed);
    }

    private void Report(string stage, double fraction)
    {
        cancellationToken.ThrowIfCancellationRequested();
        progress?.Report(new(stage, fraction));
    }
}
