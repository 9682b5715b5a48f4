namespace EpiDsl.Inference;

/// <summary>The misfit of a <see cref="Loss"/>, with what inference needs of it.</summary>
internal abstract class Likelihood(DataSet data) : Misfit(data)
{
    /// <summary>How many variances or dispersions are estimated beside the unknowns.</summary>
    public abstract int NuisanceCount { get; }

    public static Likelihood For(FitOptions options, DataSet data) => options.Loss switch
    {
        Loss.LeastSquares => new NormalLikelihood(data, options),
        Loss.Poisson => new CountLikelihood(data, double.PositiveInfinity),
        _ => new CountLikelihood(data, options.Dispersion),
    };

    public abstract double Log(double[] mean);

    /// <summary>The log-likelihood for comparing rough solves: their errors do not tell between fits that are all but exact.</summary>
    public virtual double Score(double[] mean) => Log(mean);

    /// <summary>Brings what the misfit holds fixed up to date with a mean. Returns its largest relative change.</summary>
    public virtual double Adapt(double[] mean) => 0;
}
