namespace EpiDsl.Solving;

/// <summary>How a solve went.</summary>
/// <param name="End">Where it ended: early, if the observer stopped it.</param>
/// <param name="Steps">The accepted steps.</param>
/// <param name="StiffSteps">Those of them that the stiff method took.</param>
/// <param name="RejectedSteps">The attempts that were not accurate enough.</param>
/// <param name="SlidingFrom">When the state began to slide along the threshold of a condition, at lower accuracy; null if never.</param>
internal record struct SolveReport(double End, long Steps, long StiffSteps, long RejectedSteps, double? SlidingFrom)
{
    /// <summary>The tiny steps of which the sliding steps were made.</summary>
    public long EulerSteps { get; set; }

    /// <summary>When the declared events fired; null if there are none.</summary>
    public Firing[]? Firings { get; init; }

    /// <summary>What a user should be told of the accuracy, if anything.</summary>
    public readonly ModelWarning? Warning => SlidingFrom is not { } t ? null : new(
        WarningCode.Sliding,
        Invariant($"From t = {t:G6}, an if(...) on the state flips back and forth and holds the state at its threshold. ")
            + "The compartments follow that sliding motion by many tiny steps; rates that use the condition jump between its branches. "
            + "A smooth switch, such as tanh, avoids this.");
}
