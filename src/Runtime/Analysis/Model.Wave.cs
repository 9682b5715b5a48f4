using EpiDsl.Analysis;

namespace EpiDsl;

public abstract partial class Model
{
    /// <summary>
    /// The least speed of a front that enters the disease-free state, and its decay rate. There is none unless R0 is above 1.
    /// </summary>
    /// <exception cref="ModelException">The model declares no diffusion, or has no disease-free state.</exception>
    public TravellingWave TravellingWave(AnalysisOptions? options = null) => new(new(Kernels, options));

    /// <summary>
    /// The speed of each infected compartment if their profiles keep given proportions k: cᵢ = 2 √(Dᵢ (J k)ᵢ / kᵢ). It is NaN for one
    /// that would shrink. At an endemic state, each compartment's new infections per head are added to its diagonal entry of J.
    /// </summary>
    /// <param name="amplitudes">k, for each infected compartment.</param>
    /// <param name="equilibrium">Where J is taken: one from <see cref="Analyze"/>, or null for the disease-free state.</param>
    /// <param name="options">A disease-free state, or a time at which to freeze the rates.</param>
    /// <exception cref="ModelException">An amplitude is missing or not positive, or there is no disease-free state.</exception>
    public IReadOnlyDictionary<string, double> WaveSpeeds(
        IReadOnlyDictionary<string, double> amplitudes, Equilibrium? equilibrium = null, AnalysisOptions? options = null)
    {
        var study = new ModelStudy(Kernels, options);
        double[] state =
            equilibrium?.Vector ?? study.Units.Actual(study.DiseaseFreeState(study.Field(study.Steady(Kernels)), study.Structure));
        return AmplitudeSpeeds.At(study, amplitudes, state);
    }

    /// <summary>
    /// Solves the reaction-diffusion equations on a line, and measures the front's speed. The line and its grid follow from the model.
    /// </summary>
    /// <exception cref="ModelException">There is no front.</exception>
    /// <exception cref="SolverException">The solution cannot be continued.</exception>
    public FrontSimulation SimulateFront(
        AnalysisOptions? options = null, IProgress<SolverProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        Info.RefuseEvents("A simulated front", "Remove the event, or use if(...) in the rate.");
        return FrontExperiment.Run(new(Kernels, options), progress, cancellationToken);
    }
}
