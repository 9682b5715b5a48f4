using EpiDsl.Common;
using EpiDsl.CompilerServices;
using EpiDsl.Simulations;
using EpiDsl.Solving;

namespace EpiDsl.Control;

/// <summary>Checks <see cref="OptimizationOptions"/> against a model, and turns them into a problem.</summary>
internal static class ProblemReader
{
    public const double DefaultTolerance = 1e-6;

    /// <summary>Up to this many states, polishing the controls takes no time that anyone would notice.</summary>
    private const int MostPolishedStates = 60;

    private const int MostPieces = 100_000;
    private const long MostStepsTimesStates = 20_000_000;

    /// <exception cref="ModelException">The model has nothing to optimise, or an option is out of range.</exception>
    public static ControlProblem Read(Model model, OptimizationOptions options)
    {
        RequireProblem(model.Info);
        RequireRanges(options, model.Info);
        Kernels kernels = options.Only is { } only ? HoldAllBut(model, only) : model.Kernels;
        bool freeEnd = model.Info.Has(ModelTraits.FreeHorizon) && options.Until is null;
        double end = EndOf(model, options.Until);
        if (end == 0)
        {
            throw new ModelException("The end time is 0, which leaves no time to control. Give a later one.");
        }

        if (Array.Find(Direct.Limit.AllOf(kernels), limit => limit.Weight < 0) is { } peak)
        {
            throw new ModelException($"'{model.Info.Constraints.NameAt(peak.Index)}' can only be made low, but its weight rewards it.");
        }

        return new(kernels, end, freeEnd, options.Tolerance ?? DefaultTolerance)
        {
            HasOwnTolerance = options.Tolerance is not null,
            Steps = options.Steps,
            PolishesControls =
                options is { Tolerance: null or < DefaultTolerance, Steps: null } && kernels.StateCount <= MostPolishedStates,
            MaxIterations = options.MaxIterations,
            PieceEdges = PieceEdges(options, end, freeEnd),
            Guess = options.Guess is { } guess ? WithinBounds(guess.Bind(kernels), kernels) : null,
        };
    }

    /// <summary>The end time; where it is free, the declared horizon if that is allowed, or else the middle of its range.</summary>
    public static double EndOf(Model model, double? until)
    {
        double? horizon = model.Horizon;
        if (model.Info.Has(ModelTraits.FreeHorizon) && model.Kernels.FreeHorizon is var (earliest, latest))
        {
            horizon = horizon >= earliest && horizon <= latest ? horizon : (earliest + latest) / 2;
        }

        return SimulationPlan.From(new() { Until = until }, horizon).End;
    }

    public static void RequireObjective(ModelInfo info)
    {
        if (!info.HasObjective)
        {
            throw new ModelException($"{info.Name} has no objective. Declare one, such as [Minimize(\"integral(I + A/2*u^2)\")].");
        }
    }

    public static void RequireProblem(ModelInfo info)
    {
        RequireObjective(info);
        info.RefuseEvents("Optimal control", "Simulate the model, or replace the event by a control.");
        if (info.Controls.Size == 0 && info.Constants.Count == 0 && !info.Has(ModelTraits.FreeHorizon))
        {
            throw new ModelException($"{info.Name} has no control to optimise. Declare one, such as [Control(\"u\", 0, 1)].");
        }
    }

    private static void RequireRanges(OptimizationOptions options, ModelInfo info)
    {
        long mostSteps = MostStepsTimesStates / (info.Compartments.Size + (4 * info.Controls.Size));
        string? fault = options switch
        {
            { Method: < OptimizationMethod.Auto or > OptimizationMethod.Direct } =>
                $"There is no method {options.Method}. Use Auto, Sweep or Direct.",
            { Steps: int steps } when steps < 1 || steps > mostSteps =>
                Invariant($"The number of steps must be from 1 to {mostSteps}, not {steps}."),
            { Tolerance: double tolerance and not (>= 1e-12 and <= 0.1) } =>
                Invariant($"The tolerance must be from 1e-12 to 0.1, not {tolerance}."),
            { MaxIterations: < 1 } => Invariant($"The most iterations must be at least 1, not {options.MaxIterations}."),
            { Starts: < 1 } => Invariant($"The number of starts must be at least 1, not {options.Starts}."),
            { Pieces: < 1 or > MostPieces } => Invariant($"The number of pieces must be from 1 to {MostPieces}, not {options.Pieces}."),
            { Pieces: not null, PieceLength: not null } => "Give either the number of pieces or their length, not both.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new ModelException(fault);
        }
    }

    private static Kernels HoldAllBut(Model model, IReadOnlyList<string> only)
    {
        (Layout controls, SettingSlots slots) = (model.Info.Controls, model.Info.Slots);
        bool[] free = new bool[controls.Size];
        foreach (string name in only.Where(name => !IsConstant(model.Info, name)))
        {
            (int offset, int count) = controls.Find(name) ?? throw Layout.Unknown(name, "control", controls);
            free.AsSpan(offset, count).Fill(true);
        }

        double[] values = [.. model.Settings.Given];
        for (int i = 0; i < free.Length; i++)
        {
            if (!free[i])
            {
                values[slots.Lower + i] = values[slots.Upper + i] = values[slots.Baseline + i] = model.BaselineControls[i];
            }
        }

        return model.Settings.Compile(values);
    }

    private static bool IsConstant(ModelInfo info, string name) =>
        info.Parameters.Find(name) is var (offset, _) && info.Constants.Contains(info.Parameters.QuantityAt(offset));

    private static double[]? PieceEdges(OptimizationOptions options, double end, bool freeEnd) => options switch
    {
        { Pieces: int pieces } => TimeGrid.Even(end, pieces)[1..^1],
        { PieceLength: null } => null,
        _ when freeEnd =>
            throw new ModelException("Pieces of a given length need a fixed end time. Give one, or give the number of pieces."),
        { PieceLength: double length } => double.IsFinite(length) && length >= end / MostPieces
            ? [.. Enumerable.Range(1, MostPieces).Select(k => Timeline.Tidy(k * length)).TakeWhile(t => t < end * (1 - 1e-9))]
            : throw new ModelException(
                Invariant($"The length of a piece must be a finite number, at least {end / MostPieces:G3}, not {length}.")),
    };

    private static ControlFunction WithinBounds(ControlFunction controls, Kernels kernels) => (t, u) =>
    {
        controls(t, u);
        for (int i = 0; i < u.Length; i++)
        {
            u[i] = Math.Clamp(u[i], kernels.Lower[i], kernels.Upper[i]);
        }
    };
}
