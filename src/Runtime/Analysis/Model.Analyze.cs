using EpiDsl.Analysis;

namespace EpiDsl;

// The questions that a paper answers by hand. Controls stand at their baseline.
public abstract partial class Model
{
    /// <summary>R0: the spectral radius of the next-generation matrix at the disease-free state.</summary>
    /// <exception cref="ModelException">The model has no R0. The message says why, and what to declare.</exception>
    public double ReproductionNumber(AnalysisOptions? options = null) => new ModelStudy(Kernels, options).ReproductionNumber(Kernels);

    /// <summary>R0 with the matrices F, V and F V⁻¹, and the disease-free state.</summary>
    /// <exception cref="ModelException">The model has no R0. The message says why, and what to declare.</exception>
    public NextGenerationMatrix NextGenerationMatrix(AnalysisOptions? options = null) =>
        new ModelStudy(Kernels, options).NextGenerationMatrix();

    /// <summary>
    /// The number of cases that one case would cause if conditions stayed as they are in a state: R0·S/N in the textbook models, and 1
    /// at an endemic equilibrium. Rates may depend on time.
    /// </summary>
    /// <param name="state">Laid out as <see cref="ModelInfo.Compartments"/>.</param>
    /// <param name="t">The time.</param>
    /// <param name="controls">Laid out as <see cref="ModelInfo.Controls"/>; null for their baseline.</param>
    /// <exception cref="ModelException">The model declares no infection, or the state does not fit it.</exception>
    public double EffectiveReproductionNumber(IReadOnlyList<double> state, double t = 0, IReadOnlyList<double>? controls = null) =>
        new EffectiveReproduction(Kernels).At(t, [.. state], controls?.ToArray());

    /// <summary>
    /// The <see cref="EffectiveReproductionNumber"/> at each of a simulation's times, with the values and controls that it had.
    /// </summary>
    /// <exception cref="ModelException">The model declares no infection, or the simulation is of another model.</exception>
    public IReadOnlyList<double> EffectiveReproductionNumbers(Simulation simulation)
    {
        var effective = new EffectiveReproduction(
            simulation.Info == Info
                ? simulation.Kernels
                : throw new ModelException($"The simulation is of {simulation.Info.Name}, not of {Info.Name}."));
        IReadOnlyList<double>[] controls = [.. Info.Controls.Names.Select(name => simulation[name])];
        return [.. simulation.Times.Select((t, i) =>
            effective.At(t, simulation.StateAt(t), Array.ConvertAll(controls, control => control[i])))];
    }

    /// <summary>R0, the equilibria with their stability, and the sensitivity of each to the parameters.</summary>
    /// <exception cref="ModelException">An option does not fit the model. A question without an answer is a warning instead.</exception>
    public ModelAnalysis Analyze(
        AnalysisOptions? options = null, IProgress<SolverProgress>? progress = null, CancellationToken cancellationToken = default) =>
        FullAnalysis.Of(Settings, options ?? new(), progress, cancellationToken);
}

public abstract partial class Model<TState, TControls>
{
    /// <inheritdoc cref="Model.Analyze"/>
    public new ModelAnalysis<TState> Analyze(
        AnalysisOptions? options = null, IProgress<SolverProgress>? progress = null, CancellationToken cancellationToken = default) =>
        new(base.Analyze(options, progress, cancellationToken));
}
