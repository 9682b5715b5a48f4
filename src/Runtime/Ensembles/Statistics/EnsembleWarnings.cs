using EpiDsl.Solving;

namespace EpiDsl.Ensembles;

/// <summary>What a reader of an ensemble's result must be told.</summary>
internal static class EnsembleWarnings
{
    private const int FewestForSobol = 64;

    public static IEnumerable<ModelWarning> Of(EnsembleResult result, int warned, string? firstWarning)
    {
        if (result.Failures is [var first, ..] failures)
        {
            yield return new(
                WarningCode.Members,
                Invariant($"{failures.Count} of {result.Members} members failed and are left out, which may bias the results. ")
                + $"The first was {first}");
        }

        if (warned > 0)
        {
            yield return new(
                WarningCode.Members,
                Invariant($"{warned} of {result.Members} members were solved with a warning. The first was {firstWarning}"));
        }

        int solved = result.Options.Samples - result.Failures.Count(failure => failure.Member < result.Options.Samples);
        int needed = PartialRankCorrelation.LeastSamples(result.Options.Names.Length);
        if (result.Measures.Count > 0 && solved < needed)
        {
            yield return new(
                WarningCode.FewSamples,
                Invariant($"PRCC needs at least {needed} solved samples here, and there are {solved}. Ask for more samples."));
        }

        if (result.Options.Sobol && solved < FewestForSobol)
        {
            yield return new(
                WarningCode.FewSamples,
                Invariant($"Sobol indices from {solved} samples are mostly chance, as are their intervals. Take 1000 or more."));
        }

        foreach ((MeasureResult measure, Measure asked) in result.Measures.Zip(result.Options.Measures).Where(_ => solved > 1))
        {
            if (measure.IsConstant)
            {
                yield return new(
                    WarningCode.Unanswered,
                    $"{measure.Name} is the same in every member, so it has no sensitivities.");
            }
            else if (measure.SpreadsWithin(SolverError(asked, result.Options)))
            {
                yield return new(
                    WarningCode.Inaccurate,
                    $"{measure.Name} differs between members by no more than the solver may err, "
                    + "so its sensitivities may be those of that error.");
            }
        }
    }

    /// <summary>About the relative error of a whole solve.</summary>
    private static double SolverError(Measure measure, EnsembleOptions options) => measure.Kind switch
    {
        MeasureKind.R0 => 0,
        MeasureKind.Objective => 1e-6,
        _ => 10 * (options.RelativeTolerance ?? Tolerances.DefaultRelative),
    };
}
