using EpiDsl.Ensembles;

namespace EpiDsl;

public abstract partial class Model
{
    /// <summary>
    /// Solves the model for many draws of its uncertain values, on all processors, and gives bands, quantiles and sensitivities. A
    /// member that fails is counted in <see cref="EnsembleResult.Failures"/> and does not stop the others.
    /// </summary>
    /// <exception cref="ModelException">An option does not fit the model.</exception>
    /// <exception cref="SolverException">Every member failed.</exception>
    public EnsembleResult Ensemble(
        EnsembleOptions options, IProgress<SolverProgress>? progress = null, CancellationToken cancellationToken = default) =>
        EnsembleResult.Merge([EnsembleShard(1, 1, options, progress, cancellationToken)]);

    /// <summary>
    /// Finds one policy for all the draws: the best mean objective, with each constraint broken in no more than the risk allows.
    /// </summary>
    /// <exception cref="ModelException">There is nothing to optimise, or the draws or an option do not fit the model.</exception>
    /// <exception cref="SolverException">No policy was found that keeps the constraints in so many draws.</exception>
    public RobustPlan OptimizeOverDraws(
        RobustOptions options, IProgress<SolverProgress>? progress = null, CancellationToken cancellationToken = default) =>
        new RobustSearch(Clone(), options, progress, cancellationToken).Run();

    /// <summary>Solves one share of an ensemble's members, so that several machines can share the work.</summary>
    /// <param name="number">Which share, from 1 to <paramref name="count"/>.</param>
    /// <param name="count">How many shares there are.</param>
    /// <param name="options">The whole ensemble; the same for every share.</param>
    /// <param name="progress">Hears how far this share has come.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ModelException">An option does not fit the model.</exception>
    public EnsembleShard EnsembleShard(
        int number,
        int count,
        EnsembleOptions options,
        IProgress<SolverProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        number >= 1 && number <= count
            ? new ShardRun(new(Clone(), options), number, count).Solve(progress, cancellationToken)
            : throw new ModelException(Invariant($"There is no shard {number}/{count}. Shards are numbered from 1 to their count."));
}
