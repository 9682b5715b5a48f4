using System.ComponentModel;

namespace EpiDsl.CompilerServices;

/// <summary>What the generator makes of one model class, apart from any values. Not for direct use.</summary>
/// <param name="declarations">The model's names.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class ModelDefinition(ModelInfoBuilder declarations)
{
    /// <summary>The model's names.</summary>
    public ModelInfo Info { get; } = new(declarations);

    /// <summary>Replaces each NaN among the settings with its declared value, in the order of their dependencies.</summary>
    public abstract void Resolve(Span<double> settings);

    /// <summary>Computes all that depends on the settings alone. The kernels keep both arrays.</summary>
    public abstract Kernels CreateKernels(double[] settings, TimeSeries?[] inputs);

    /// <summary>
    /// Runs a job on the kernels for vectors of 128, 256 or 512 bits. False if the model is stratified or too large to have them.
    /// </summary>
    public virtual bool TryRun(ILaneJob job, int bits) => false;

    /// <summary>Gives a slot its declared value, unless the user has set it.</summary>
    protected static void Default(ref double slot, double value) => slot = double.IsNaN(slot) ? value : slot;
}
