using EpiDsl.Solving;

namespace EpiDsl.Simulations;

/// <summary>The <see cref="SimulationOptions"/>, checked and with their defaults filled in.</summary>
/// <param name="End">The end time.</param>
/// <param name="Times">The times to store, ascending and distinct; null to keep the whole solution.</param>
/// <param name="Steps">The number of RK4 steps; null for an adaptive method.</param>
internal readonly record struct SimulationPlan(double End, double[]? Times, int? Steps)
{
    private const int DefaultSteps = 1000;

    /// <exception cref="ModelException">An option is out of range, or two do not go together.</exception>
    public static SimulationPlan From(SimulationOptions options, double? horizon)
    {
        double[]? times = options.Times is { } given ? Ascending(given) : null;
        double end = options.Until ?? (times is null ? horizon : Math.Max(times[^1], horizon ?? 0))
            ?? throw new ModelException("There is no end time. Give one (Until), or declare it: [EpiModel(Horizon = 100)].");
        if (!(double.IsFinite(end) && end >= 0))
        {
            throw new ModelException(Invariant($"The end time must be a finite number, 0 or more, not {end}."));
        }

        if (times?[^1] > end)
        {
            throw new ModelException(Invariant($"The output time {times[^1]} is after the end time {end}. Drop it, or end later."));
        }

        CheckTolerances(options);
        return new(end, times, StepsOf(options));
    }

    private static double[] Ascending(IReadOnlyList<double> given)
    {
        double[] times = TimeGrid.Ascending(given.ToArray());
        if (times.Length == 0)
        {
            throw new ModelException("The list of output times is empty. Give at least one, or no list.");
        }

        if (!(times[0] >= 0 && double.IsFinite(times[^1])))
        {
            throw new ModelException(
                Invariant($"Output times must be finite numbers, 0 or more, not {(times[0] >= 0 ? times[^1] : times[0])}."));
        }

        return times;
    }

    private static void CheckTolerances(SimulationOptions options)
    {
        if (options.RelativeTolerance is { } relative and not (>= 1e-14 and <= 0.1))
        {
            throw new ModelException(Invariant($"The relative tolerance must be from 1e-14 to 0.1, not {relative}."));
        }

        if (options.AbsoluteTolerance is { } absolute && !(double.IsFinite(absolute) && absolute > 0))
        {
            throw new ModelException(Invariant($"The absolute tolerance must be a finite number above 0, not {absolute}."));
        }
    }

    private static int? StepsOf(SimulationOptions options) => options switch
    {
        _ when !Enum.IsDefined(options.Method) => throw new ModelException($"There is no method {options.Method}. Use Auto, Rk4 or Stiff."),
        { Steps: null, Method: not SimulationMethod.Rk4 } => null,
        { Steps: < 1 } => throw new ModelException(Invariant($"The number of steps must be at least 1, not {options.Steps}.")),
        { Method: SimulationMethod.Stiff } =>
            throw new ModelException("The stiff method chooses its own steps. Give it tolerances in place of a number of steps."),
        { RelativeTolerance: not null } or { AbsoluteTolerance: not null } =>
            throw new ModelException("RK4 takes a fixed number of steps, and no tolerances. Drop them, or use an adaptive method."),
        _ => options.Steps ?? DefaultSteps,
    };
}
