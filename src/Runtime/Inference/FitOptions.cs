namespace EpiDsl;

/// <summary>What to fit, to which data, and how.</summary>
public sealed record FitOptions
{
    /// <summary>One or more observed series.</summary>
    public required IReadOnlyList<Observations> Data { get; init; }

    /// <summary>What to estimate: <c>["beta", new("gamma", 0.1, 1)]</c>.</summary>
    public required IReadOnlyList<Unknown> Estimate { get; init; }

    /// <summary>What to minimise; by default, the sum of squares.</summary>
    public Loss Loss { get; init; }

    /// <summary>The negative binomial's k. By default it is estimated, for each series.</summary>
    public double? Dispersion { get; init; }

    /// <summary>Under least squares, whether each series has a variance of its own, which is estimated.</summary>
    public bool SeparateVariances { get; init; }

    /// <summary>
    /// What is believed of some unknowns before the data, by name. The estimate is then the posterior's mode. A stratified name covers
    /// each of its groups. An input's prior is that of its first knot, and its range bounds them all.
    /// </summary>
    public IReadOnlyDictionary<string, Distribution> Priors { get; init; } = new Dictionary<string, Distribution>();

    /// <summary>The prior of 1/k, where the negative binomial's k is estimated.</summary>
    public Distribution? DispersionPrior { get; init; }

    /// <summary>The time from one knot to the next, of each input that is estimated as a smooth curve.</summary>
    public double? KnotSpacing { get; init; }

    /// <summary>The standard deviation, before the data, of the change in a curve's logarithm from one knot to the next.</summary>
    public double KnotDeviation { get; init; } = 0.3;

    /// <summary>Whether the intervals follow the profile likelihood, which takes several more fits for each unknown.</summary>
    public bool Profile { get; init; }

    /// <summary>Whether to sample the posterior, with four chains of NUTS.</summary>
    public bool Posterior { get; init; }

    /// <summary>How many joint draws to keep: by default 4000 of a posterior, and none of the fit's normal approximation.</summary>
    public int? Draws { get; init; }

    /// <summary>How many searches to run: from the model's own values, from promising random ones, and from near the best so far.</summary>
    public int Starts { get; init; } = 10;

    /// <summary>Fixes the random starts and draws. The same seed gives the same result.</summary>
    public int Seed { get; init; }

    /// <summary>The most iterations of one search.</summary>
    public int MaxIterations { get; init; } = 300;

    /// <summary>The chance that an interval holds the true value.</summary>
    public double Confidence { get; init; } = 0.95;

    internal void Validate()
    {
        string? fault = this switch
        {
            { Data.Count: 0 } => "There is nothing to fit to. Give at least one series of observations.",
            { Estimate.Count: 0 } => "There is nothing to estimate. Name at least one parameter or initial value.",
            _ when !Enum.IsDefined(Loss) => $"There is no loss number {Loss}.",
            { Dispersion: not null, Loss: not Loss.NegativeBinomial } =>
                "Only the negative binomial has a dispersion. Choose that loss, or give none.",
            { Dispersion: not (null or > 0) } => Invariant($"The dispersion must be positive, not {Dispersion}."),
            { Loss: not Loss.LeastSquares } when SeparateVariances || Data.Any(series => series.Weight != 1) =>
                "Counts carry their own variance. Only least squares takes weights, or a variance for each series.",
            _ when Data.FirstOrDefault(series => series.Weight is not (> 0 and < double.PositiveInfinity)) is { } series =>
                Invariant($"The weight of '{series.Name}' must be positive, not {series.Weight}."),
            { DispersionPrior: not null } and ({ Loss: not Loss.NegativeBinomial } or { Dispersion: not null }) =>
                "Only a dispersion that is estimated has a prior. Choose the negative binomial, and give no dispersion.",
            { DispersionPrior.Support.Max: <= 0 } => "The prior of 1/k must allow positive values.",
            { KnotSpacing: not (null or (> 0 and < double.PositiveInfinity)) } =>
                Invariant($"The time between knots must be positive, not {KnotSpacing}."),
            { KnotDeviation: not (> 0 and < double.PositiveInfinity) } =>
                Invariant($"The deviation between knots must be positive, not {KnotDeviation}."),
            { Draws: < 1 or > 1_000_000 } => Invariant($"The number of draws must be from 1 to 1000000, not {Draws}."),
            { Posterior: true, Draws: < 400 } => Invariant($"A posterior needs at least 400 draws to judge its chains, not {Draws}."),
            { Starts: < 1 or > 10_000 } => Invariant($"The number of starts must be from 1 to 10000, not {Starts}."),
            { MaxIterations: < 1 } => Invariant($"The number of iterations must be at least 1, not {MaxIterations}."),
            { Confidence: not (> 0 and < 1) } => Invariant($"The confidence must lie between 0 and 1, such as 0.95; not {Confidence}."),
            _ => null,
        };
        if (fault is not null)
        {
            throw new ModelException(fault);
        }
    }
}
