using EpiDsl.CompilerServices;
using EpiDsl.Simulations;
using EpiDsl.Solving;

namespace EpiDsl.Stochastic;

/// <summary>A model and the <see cref="StochasticOptions"/>, checked. All threads share it.</summary>
internal sealed class StochasticPlan
{
    /// <summary>Beyond this, a double cannot count one by one.</summary>
    public const double MostMembers = 1L << 53;

    private const int MostRuns = 10_000_000;
    private const int GridSteps = 100;

    // As in the deterministic solver, a bump in a rate is seen if a plot would show it.
    private const int FewestSteps = 200;

    /// <exception cref="ModelException">The model is no stochastic process, or an option is out of range.</exception>
    public StochasticPlan(Kernels kernels, StochasticOptions options, double? horizon)
    {
        (Kernels, Options) = (kernels, options);
        if ((Fault(options) ?? Fault(Info)) is { } fault)
        {
            throw new ModelException(fault);
        }

        SimulationPlan plan = SimulationPlan.From(new() { Until = options.Until, Times = options.Times }, horizon);
        Times = plan.Times ?? TimeGrid.Round(plan.End, GridSteps);
        Timeline = new(kernels, plan.End, options.Policy is { } policy ? policy.Breaks : []);
        Transitions = Transition.OfFlows(Info);
        Pulses = [.. Info.PulseRoutes.Select(route => Transition.Of(Info, [route]))];
        Counted = [.. Pulses.Append(Transitions).SelectMany(moves => moves).SelectMany(move => new[] { move.From, move.To })
            .Where(state => state < kernels.StateCount).Distinct().Order()];
        if (FirstUncountable(kernels.Initial) is int state)
        {
            throw new ModelException(
                Invariant($"A stochastic run counts members one by one, but '{Info.Compartments.NameAt(state)}' starts at ")
                + Invariant($"{kernels.Initial[state]}. Start from whole numbers, and if the model is in shares, divide contacts by N."));
        }

        bool isTimed = options.Policy is not null || Info.Has(ModelTraits.RatesUseTime) || kernels.Inputs.Any(series => series is not null);
        LongestStep = isTimed ? plan.End / FewestSteps : double.PositiveInfinity;
        Dependents = isTimed ? null : SparseMethod.Dependents(kernels, Transitions);
    }

    public Kernels Kernels { get; }

    public ModelInfo Info => Kernels.Info;

    public StochasticOptions Options { get; }

    public double[] Times { get; }

    public Timeline Timeline { get; }

    public Transition[] Transitions { get; }

    public Transition[][] Pulses { get; }

    /// <summary>For each transition, those whose rates it changes; null to renew them all.</summary>
    public int[][]? Dependents { get; }

    /// <summary>Infinite if the rates change with the state alone.</summary>
    public double LongestStep { get; }

    /// <summary>The states that members enter or leave. Any other is a switch, and may hold a fraction.</summary>
    private int[] Counted { get; }

    public int? FirstUncountable(ReadOnlySpan<double> x)
    {
        foreach (int state in Counted)
        {
            if (!(double.IsInteger(x[state]) && x[state] is >= 0 and <= MostMembers))
            {
                return state;
            }
        }

        return null;
    }

    private static string? Fault(StochasticOptions options) => options switch
    {
        { Runs: < 1 or > MostRuns } => Invariant($"The number of runs must be from 1 to {MostRuns:N0}, not {options.Runs}."),
        { Threads: < 1 } => Invariant($"The number of threads must be at least 1, not {options.Threads}."),
        _ => Enum.IsDefined(options.Method) ? null : $"There is no method {options.Method}. Use Auto, Exact or Leap.",
    };

    private static string? Fault(ModelInfo info) =>
        !info.Has(ModelTraits.Described) ? $"'{info.Name}' was compiled with release 1.0.0. For stochastic runs, compile it again."
        : info.WithoutRoutes is [var first, ..]
            ? $"A stochastic run moves members by flows, and the Derivative term of '{first.Name}' is none. Write it as flows."
        : null;
}
