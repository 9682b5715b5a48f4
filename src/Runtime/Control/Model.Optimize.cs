using EpiDsl.CompilerServices;
using EpiDsl.Control;

namespace EpiDsl;

public abstract partial class Model
{
    /// <summary>Finds the controls that minimise, or maximise, the declared objective.</summary>
    /// <param name="options">The end time, the method, the controls to use and where to start.</param>
    /// <param name="progress">Told what the solver is doing.</param>
    /// <param name="cancellationToken">Stops the solve.</param>
    /// <exception cref="ModelException">There is no objective, control or end time, or an option is out of range.</exception>
    /// <exception cref="OptimizationException">The solver did not converge, or no control meets the constraints.</exception>
    /// <exception cref="SolverException">The model cannot be integrated at all.</exception>
    public Optimization Optimize(
        OptimizationOptions? options = null, IProgress<SolverProgress>? progress = null, CancellationToken cancellationToken = default) =>
        OptimizationException.ThrowIfFailed(TryOptimize(options, progress, cancellationToken));

    /// <summary>
    /// As <see cref="Optimize"/>, but a solve that does not converge returns its best iterate, with the reason in
    /// <see cref="Optimization.Failure"/>.
    /// </summary>
    /// <inheritdoc cref="Optimize" path="/param"/>
    /// <exception cref="ModelException">There is no objective, control or end time, or an option is out of range.</exception>
    /// <exception cref="SolverException">The model cannot be integrated at all, so that there is no iterate to return.</exception>
    public Optimization TryOptimize(
        OptimizationOptions? options = null, IProgress<SolverProgress>? progress = null, CancellationToken cancellationToken = default) =>
        new(RunOptimization(options, progress, cancellationToken));

    /// <summary>Integrates the model under a policy of your own, and gives its objective and its constraints' values.</summary>
    /// <param name="policy">The controls.</param>
    /// <param name="until">The end time; by default, the model's horizon.</param>
    /// <param name="cancellationToken">Stops the run.</param>
    /// <exception cref="ModelException">There is no objective or end time, or the policy names an unknown control.</exception>
    /// <exception cref="SolverException">The model cannot be integrated under this policy.</exception>
    public PolicyEvaluation Evaluate(Policy policy, double? until = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(policy);
        ProblemReader.RequireObjective(Info);
        return PolicyEvaluator.Evaluate(Kernels, policy, ProblemReader.EndOf(this, until), cancellationToken);
    }

    /// <summary>Optimises each combination of controls, the others at their baselines, and ranks them by cost-effectiveness.</summary>
    /// <param name="options">The combinations, and how to optimise each.</param>
    /// <param name="progress">Told how many are done.</param>
    /// <param name="cancellationToken">Stops the comparison.</param>
    /// <exception cref="ModelException">As for <see cref="Optimize"/>; or over 8 controls have no named combinations.</exception>
    /// <exception cref="SolverException">The model cannot be integrated without control.</exception>
    public StrategyComparison Compare(
        ComparisonOptions? options = null, IProgress<SolverProgress>? progress = null, CancellationToken cancellationToken = default) =>
        Info.Constants is [var constant, ..]
            ? throw new ModelException(
                $"Strategies cannot be compared with a constant control, such as '{constant.Name}'. Optimise each choice by itself.")
            : new StrategyComparer(this, options ?? new(), cancellationToken).Compare(progress);

    private protected OptimizationRun RunOptimization(
        OptimizationOptions? options, IProgress<SolverProgress>? progress, CancellationToken cancellation)
    {
        options ??= new();
        ControlProblem problem = ProblemReader.Read(this, options) with { Progress = progress, Cancellation = cancellation };
        (ControlProblem solved, ControlSolution best, string? warning) = ConstantSearch.Solve(this, options, problem);
        return new(solved, best, warning, options.SkipsBaseline ? null : problem.Kernels);
    }
}

public abstract partial class Model<TState, TControls>
    where TState : IView<TState>
    where TControls : IView<TControls>
{
    /// <inheritdoc cref="Model.Optimize"/>
    public new Optimization<TState, TControls> Optimize(
        OptimizationOptions? options = null, IProgress<SolverProgress>? progress = null, CancellationToken cancellationToken = default) =>
        OptimizationException.ThrowIfFailed(TryOptimize(options, progress, cancellationToken));

    /// <inheritdoc cref="Model.TryOptimize"/>
    public new Optimization<TState, TControls> TryOptimize(
        OptimizationOptions? options = null, IProgress<SolverProgress>? progress = null, CancellationToken cancellationToken = default) =>
        new(RunOptimization(options, progress, cancellationToken));
}
