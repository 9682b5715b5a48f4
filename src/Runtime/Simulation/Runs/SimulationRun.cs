using EpiDsl.CompilerServices;
using EpiDsl.Solving;

namespace EpiDsl.Simulations;

/// <summary>What a solve leaves behind, and the reading of it.</summary>
/// <param name="Kernels">The model, at the values it had.</param>
/// <param name="Controls">The policy; null for the baselines.</param>
/// <param name="Plan">The options. Its times are the only ones stored; null if all are.</param>
/// <param name="Solution">The states that were kept.</param>
/// <param name="Report">The count of steps.</param>
/// <param name="Warnings">What the user should know.</param>
internal sealed record SimulationRun(
    Kernels Kernels,
    ControlFunction? Controls,
    SimulationPlan Plan,
    ISolution Solution,
    SolveReport Report,
    IReadOnlyList<ModelWarning> Warnings)
{
    private const int MostRows = 10_000;

    /// <summary>Null unless they were asked for.</summary>
    public FlowCounts? Counts { get; init; }

    /// <summary>Taken during the solve if its steps were too many to keep, and otherwise from them on first use.</summary>
    public RunSummary Summary { get => field ??= Replay(new RunSummary(Kernels, Controls, Plan.End)); init; }

    public double[] OutputTimes() => Plan switch
    {
        { Times: { } asked } => asked,
        { Steps: <= MostRows and int steps } => TimeGrid.Even(Plan.End, steps),
        _ => TimeGrid.Round(Plan.End, (int)Math.Clamp(Report.Steps / 2, 100, MostRows / 2.5)),
    };

    public double[] CountsOf(string name) => Observable.Find(Kernels.Info, name) switch
    {
        var flow when !flow.IsFlow || !Kernels.Info.Outputs.QuantityAt(flow.Runs[0].Offset).IsNamedFlow =>
            throw new ModelException($"'{name}' is not a named flow, and so has no counts. Give the flow a Name, and use that."),
        var flow => Counts?.Of(flow) ?? throw new ModelException("This simulation did not count its flows. Simulate with CountsFlows."),
    };

    public double[] StateAt(double t)
    {
        double[] x = new double[Kernels.StateCount];
        Solution.At(Stored(t), x);
        return x;
    }

    public double[] Series(string name, IEnumerable<double> times) =>
        [.. Rows([Observable.FindWithControls(Kernels.Info, name)], times).Select(row => row[0])];

    /// <summary>Some quantities at each of some times.</summary>
    public IEnumerable<double[]> Rows(Observable[] observables, IEnumerable<double> times)
    {
        (var readout, double[] x, double[] u) = (new Readout(Kernels), new double[Kernels.StateCount], Kernels.Baseline.ToArray());
        foreach (double t in times.Select(Stored))
        {
            double[] row = new double[observables.Length];
            Solution.At(t, x);
            Controls?.Invoke(t, u);
            readout.Read(observables, t, x, u, row);
            yield return row;
        }
    }

    public Peak PeakOf(string name) =>
        Kernels.Info.Compartments.Any(compartment => compartment.Name == name) && Summary.PeakOf(name) is { } known
            ? known
            : PeakOf(Observable.FindWithControls(Kernels.Info, name));

    public Peak PeakOf(Observable observable)
    {
        (double time, double value) = Replay(new CourseMeasures(new(Kernels, Controls), Plan.End, [observable], []))[observable];
        return new(time, value);
    }

    public double IntegralOf(Observable observable) =>
        Replay(new CourseMeasures(new(Kernels, Controls), Plan.End, [], [observable]))[observable].Value;

    public Table Tabulate(IReadOnlyList<double> times)
    {
        // A flow without a name goes by its route.
        ModelInfo info = Kernels.Info;
        Observable[] columns =
        [
            .. Each(Source.State, info.Compartments),
            .. Each(Source.Outputs, info.Outputs.Where(output => !output.Name.Contains("->"))),
            .. Each(Source.Controls, Controls is null ? [] : info.Controls),
        ];
        return new(["time", .. columns.Select(column => column.Name)], times.Zip(Rows(columns, times), (t, row) => (object?[])[t, .. row]));

        static IEnumerable<Observable> Each(Source source, IEnumerable<Quantity> quantities) => quantities.SelectMany(quantity =>
            Enumerable.Range(0, quantity.Count).Select(i => new Observable(quantity.ElementName(i), source, (quantity.Offset + i, 1))));
    }

    /// <summary>The stored time that a time stands for.</summary>
    public double Stored(double t)
    {
        // A time that a loop has added up may miss the one that it means by rounding.
        double end = Plan.End, meant = Math.Abs(t - end) <= 1e-12 * end ? end : Solution.Holds(t) ? t : Timeline.Tidy(t);
        return !(meant >= 0 && meant <= end)
            ? throw new ModelException(Invariant($"The result runs from 0 to {end}, and has no value at t = {t}."))
            : Solution.Holds(meant) ? meant
            : throw NotStored(Invariant($"and t = {t} is not among them. Simulate with it in Times."));
    }

    private T Replay<T>(T observer)
        where T : IStepObserver =>
        Solution.TryReplay(observer) ? observer : throw NotStored("which do not tell what happens between them. Simulate without Times.");

    private ModelException NotStored(string consequence) =>
        new(Invariant($"This simulation stored only its {Plan.Times!.Length} output times, {consequence}"));
}
