using EpiDsl.Ensembles;

namespace EpiDsl;

public abstract partial class Model
{
    /// <summary>Runs the model many times as a stochastic process, in which a flow moves one member at a time, at its rate.</summary>
    /// <param name="options">The runs, the seed, the times and the method.</param>
    /// <param name="progress">Told what share of the runs is done.</param>
    /// <param name="cancellationToken">Stops the runs.</param>
    /// <exception cref="ModelException">A count starts as a fraction, there is a Derivative term, or an option is out of range.</exception>
    /// <exception cref="SolverException">A rate is negative or has no value, or a flow leaves an empty compartment.</exception>
    public StochasticResult SimulateStochastic(
        StochasticOptions? options = null, IProgress<SolverProgress>? progress = null, CancellationToken cancellationToken = default) =>
        new StochasticRuns(new(Kernels, options ?? new(), Horizon), cancellationToken).Run(progress);
}
