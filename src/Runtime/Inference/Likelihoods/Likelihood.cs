namespace EpiDsl.Inference;

/// <summary>One observation's log-likelihood, its derivatives in the mean and in the log of the scatter, and its weight.</summary>
internal readonly record struct Density(double Log, double Slope, double ScatterSlope, double Weight);

/// <summary>The misfit of a <see cref="Loss"/>, with what inference needs of it.</summary>
internal abstract class Likelihood(DataSet data) : Misfit(data)
{
    /// <summary>How many variances or dispersions are estimated beside the unknowns.</summary>
    public abstract int NuisanceCount { get; }

    /// <summary>Those, as last adapted: standard deviations, or 1/k.</summary>
    public abstract double[] Scatter { get; }

    public static Likelihood For(FitOptions options, DataSet data) => options.Loss switch
    {
        Loss.LeastSquares => new NormalLikelihood(data, options),
        Loss.Poisson => new CountLikelihood(data, double.PositiveInfinity, null),
        _ => new CountLikelihood(data, options.Dispersion, options.DispersionPrior),
    };

    public abstract double Log(double[] mean);

    /// <summary>One observation at a given <see cref="Scatter"/>. Any number of threads may ask.</summary>
    public abstract Density DensityOf(int series, int i, double μ, ReadOnlySpan<double> scatter);

    /// <summary>What might be observed of a mean.</summary>
    public abstract double Draw(int series, double μ, ReadOnlySpan<double> scatter, Random random);

    /// <summary>Which of the <see cref="Scatter"/> is that of a series, if there is any.</summary>
    public int ScatterOf(int series) => NuisanceCount > 1 ? series : 0;

    /// <summary>The log-likelihood for comparing rough solves: their errors do not tell between fits that are all but exact.</summary>
    public virtual double Score(double[] mean) => Log(mean);

    /// <summary>Brings what the misfit holds fixed up to date with a mean. Returns its largest relative change.</summary>
    public virtual double Adapt(double[] mean) => 0;
}
