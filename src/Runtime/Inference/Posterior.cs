using EpiDsl.Common;

namespace EpiDsl;

/// <summary>The posterior of one value.</summary>
/// <param name="Name">An unknown; or the scatter of a series, as <c>1/k(cases)</c> or <c>sd(cases)</c>.</param>
/// <param name="Prior">Its prior, in words.</param>
/// <param name="Sample">Its draws.</param>
/// <param name="EffectiveSize">How many independent draws they are worth.</param>
/// <param name="RHat">The rank-normalised split R-hat: 1 if the chains agree, and suspect above 1.01.</param>
public sealed record Marginal(string Name, string Prior, Sample Sample, double EffectiveSize, double RHat);

/// <summary>What the data and the priors together say of the unknowns, with the evidence that the sampler has found it.</summary>
public sealed class Posterior
{
    private const double MostRHat = 1.05, LeastSize = 100;

    internal Posterior(Marginal[] marginals, Draws draws, double[][] scatter, int divergences) =>
        (Marginals, Draws, Scatter, Divergences) = (marginals, draws, scatter, divergences);

    /// <summary>The unknowns, and then the scatter of the observations.</summary>
    public IReadOnlyList<Marginal> Marginals { get; }

    /// <summary>The draws of the unknowns, one chain after another.</summary>
    public Draws Draws { get; }

    /// <summary>How many trajectories after the warm-up broke off, where the posterior bends too sharply or the model fails.</summary>
    public int Divergences { get; }

    /// <summary>Whether every R-hat is at most 1.05, and every effective size at least 100. If not, the draws must not be used.</summary>
    public bool HasMixed => Marginals.All(marginal => marginal is { RHat: <= MostRHat, EffectiveSize: >= LeastSize });

    /// <summary>The scatter of the observations in each draw.</summary>
    internal double[][] Scatter { get; }

    internal IReadOnlyList<ModelWarning> Warnings { get; set; } = [];

    /// <summary>One marginal, by its name.</summary>
    /// <exception cref="ModelException">It was not estimated.</exception>
    public Marginal this[string name] => Marginals.FirstOrDefault(marginal => marginal.Name == name)
        ?? throw new ModelException($"'{name}' was not estimated.{Spelling.Suggest(name, Marginals.Select(marginal => marginal.Name))}");
}
