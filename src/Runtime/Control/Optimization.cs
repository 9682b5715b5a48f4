using EpiDsl.CompilerServices;
using EpiDsl.Control;
using EpiDsl.Solving;

namespace EpiDsl;

/// <summary>
/// An optimal control, the course of the model under it, and the evidence for both. At a jump, values are those after it. Any number
/// of threads may read it.
/// </summary>
public class Optimization : ICourse
{
    private readonly OptimizationRun run;

    internal Optimization(OptimizationRun run) => this.run = run;

    private ControlSolution Solved => run.Solution;

    /// <inheritdoc/>
    public ModelInfo Info => run.Kernels.Info;

    /// <summary>Whether the conditions of a local optimum hold to the tolerance.</summary>
    public bool Converged => Failure is null;

    /// <summary>Why this is not an optimum; null if it is.</summary>
    public SolverException? Failure => Solved.Failure;

    /// <summary>The objective, in the sign in which it was declared.</summary>
    public double Objective => Info.ObjectiveSign * Solved.Objective;

    /// <summary>The objective with every control at its baseline; NaN if that run is skipped, or fails.</summary>
    public double BaselineObjective => run.Baseline?.Objective ?? double.NaN;

    /// <summary>The run with every control at its baseline, to the same end time; null if it is skipped, or fails.</summary>
    public Simulation? Baseline => run.Baseline?.Run;

    /// <summary>The end time: the best one, if it was free.</summary>
    public double Horizon => run.End;

    double ICourse.End => Horizon;

    /// <summary>
    /// The solver that gave this result: "accelerated sweep", "projected sweep", "sweep" (the textbook one), "direct" or "pattern search".
    /// </summary>
    public string Method => Solved.Method switch
    {
        ControlMethod.AcceleratedSweep => "accelerated sweep",
        ControlMethod.TextbookSweep => "sweep",
        ControlMethod.ProjectedSweep => "projected sweep",
        ControlMethod.PatternSearch => "pattern search",
        _ => "direct",
    };

    /// <summary>The integration scheme, in a word or two.</summary>
    public string Scheme => Solved.Scheme;

    /// <summary>The steps of the last mesh.</summary>
    public int Steps => Solved.Mesh.Length - 1;

    /// <summary>The sweeps and Newton iterations, over all meshes.</summary>
    public int Sweeps => Solved.History.Count;

    /// <summary>How far the optimality condition is from holding, without units.</summary>
    public double Residual => Solved.Residual;

    /// <summary>An estimate of the objective's relative error from the finite steps.</summary>
    public double ErrorEstimate => Solved.ErrorEstimate;

    /// <summary>The objective and the residual of each iteration.</summary>
    public IReadOnlyList<Iterate> History => field ??=
        [.. Solved.History.Select(step => step with { Objective = Info.ObjectiveSign * step.Objective })];

    /// <summary>Where a control reaches a bound, leaves one, or jumps between them, in order of time.</summary>
    public IReadOnlyList<ControlSwitch> Switches => field ??= Array.AsReadOnly(run.Switches);

    /// <summary>
    /// The value of each constant control, such as <c>p</c> or <c>p[child]</c>. Set them before using <see cref="Policy"/>.
    /// </summary>
    public IReadOnlyDictionary<string, double> Constants => run.Constants;

    /// <summary>The stretches between the switches of each control that is optimised, and what decides it on each.</summary>
    public IReadOnlyList<ControlArc> Arcs => field ??= Array.AsReadOnly(run.Arcs);

    /// <summary>Each constraint's value and multiplier, laid out as <see cref="ModelInfo.Constraints"/>.</summary>
    public IReadOnlyList<ConstraintOutcome> Constraints => field ??=
    [
        .. Solved.ConstraintValues.Select((value, i) =>
            new ConstraintOutcome(run.Kernels, i, value, Converged ? Info.ObjectiveSign * Solved.Multipliers[i] : null)),
    ];

    /// <summary>The controls, to simulate, evaluate, or start another solve from. After the horizon their last values hold.</summary>
    public Policy Policy => field ??= run.Policy;

    /// <inheritdoc/>
    public IReadOnlyList<Outbreak> Outbreaks => run.Course.Summary.Outbreaks;

    /// <inheritdoc/>
    public IReadOnlyList<ModelWarning> CodedWarnings => field ??= run.Warnings();

    /// <summary>The text of each of <see cref="CodedWarnings"/>.</summary>
    public IReadOnlyList<string> Warnings => CodedWarnings.Texts();

    /// <summary>
    /// The times of the series and the table, ascending: the fixed steps if there were any, or else a round grid with the switch times.
    /// Where something jumps, there is also a time just before, so that straight lines between the values are right.
    /// </summary>
    public IReadOnlyList<double> Times => field ??= Array.AsReadOnly(run.Times);

    /// <summary>
    /// A compartment, let, flow or control at each of <see cref="Times"/>; or the left side of a constraint, as if each time were the end.
    /// </summary>
    /// <inheritdoc cref="ICourse.this[string]" path="/*[not(self::summary)]"/>
    public IReadOnlyList<double> this[string name] =>
        Info.Constraints.Names.ToList().IndexOf(name) is >= 0 and int constraint
            ? run.ConstraintCourse(constraint)
            : run.Course.Series(name, Times);

    /// <inheritdoc/>
    public double ValueAt(string name, double t) => run.Course.Series(name, [t])[0];

    /// <inheritdoc/>
    public double[] StateAt(double t) => run.Course.StateAt(t);

    /// <inheritdoc/>
    public Peak PeakOf(string name) => run.Course.PeakOf(name);

    /// <summary>The controls at any time within the horizon, laid out as <see cref="ModelInfo.Controls"/>.</summary>
    public double[] ControlsAt(double t) => Read(Solved.Controls, t, Info.Controls);

    /// <summary>
    /// The costate at any time within the horizon: what one more member of each compartment would add to the cost from then on. Under
    /// <c>Maximize</c>, the cost is minus the objective.
    /// </summary>
    public double[] CostateAt(double t) => Read(Solved.Costates.At, t, Info.Compartments);

    /// <summary>
    /// A row for each of <see cref="Times"/>: the time, compartments, lets, named flows, controls, constants and costates.
    /// </summary>
    public Table ToTable()
    {
        Table course = run.Course.Tabulate(Times);
        return new(
            [.. course.Columns, .. Constants.Keys, .. Info.Compartments.Names.Select(name => $"costate({name})")],
            course.Rows.Zip(Times, (row, t) => (object?[])[.. row, .. Constants.Values, .. CostateAt(t)]));
    }

    private double[] Read(ControlFunction function, double t, Layout layout)
    {
        double[] values = new double[layout.Size];
        function(run.Course.Stored(t), values);
        return values;
    }
}

/// <summary>An optimal control under the modeller's own names: <c>best.Final.I</c>, <c>best.ControlsAt(10).u</c>.</summary>
/// <typeparam name="TState">The generated view of a state or a costate.</typeparam>
/// <typeparam name="TControls">The generated view of the controls.</typeparam>
public sealed class Optimization<TState, TControls> : Optimization
    where TState : IView<TState>
    where TControls : IView<TControls>
{
    private readonly OptimizationRun run;

    internal Optimization(OptimizationRun run)
        : base(run) => this.run = run;

    /// <summary>The state at the end time.</summary>
    public TState Final => At(Horizon);

    /// <summary>The state at each of <see cref="Optimization.Times"/>.</summary>
    public IReadOnlyList<TState> States => field ??= [.. Times.Select(At)];

    /// <summary>The controls at each of <see cref="Optimization.Times"/>.</summary>
    public IReadOnlyList<TControls> Controls => field ??= [.. Times.Select(ControlsAt)];

    /// <summary>The costate at each of <see cref="Optimization.Times"/>.</summary>
    public IReadOnlyList<TState> Costates => field ??= [.. Times.Select(CostateAt)];

    /// <inheritdoc cref="Optimization.Baseline"/>
    public new Simulation<TState>? Baseline => field ??= run.Baseline is { } baseline ? new(baseline.Record) : null;

    /// <summary>The state at any time within the horizon.</summary>
    public TState At(double t) => TState.From(StateAt(t));

    /// <summary>The controls at any time within the horizon.</summary>
    public new TControls ControlsAt(double t) => TControls.From(base.ControlsAt(t));

    /// <inheritdoc cref="Optimization.CostateAt"/>
    public new TState CostateAt(double t) => TState.From(base.CostateAt(t));
}
