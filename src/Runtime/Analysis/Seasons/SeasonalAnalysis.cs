using EpiDsl.CompilerServices;

namespace EpiDsl.Analysis;

/// <summary>The analysis of a model that changes with time. It has no equilibria, but if it repeats it has an R0.</summary>
internal sealed class SeasonalAnalysis(ModelStudy study, Elasticities elasticities, CancellationToken cancellation)
{
    /// <summary>Each index costs several periodic solutions, and each of those a solve for each state.</summary>
    private const int MostStatesTimesParameters = 400;

    private readonly Kernels kernels = study.Kernels;
    private readonly List<ModelWarning> warnings = [];

    public ModelAnalysis Run(string obstacle, double? atStart)
    {
        try
        {
            if (PeriodicReproduction.Of(study, kernels, cancellation) is { } periodic)
            {
                double r0 = periodic.ReproductionNumber();
                Explain(periodic.Period);
                warnings.AddRange(WarningCode.Interpretation.For(
                    r0 == 0 ? "R0 is 0: along that solution there is nobody to infect, or a pulse removes every case." : null));
                return new(kernels.Info.Compartments)
                {
                    PeriodicNumber = r0,
                    Period = periodic.Period,
                    FloquetMultiplier = periodic.FloquetMultiplier,
                    Sensitivity = r0 > 0 ? Indices(periodic, r0) : [],
                    InitialReproductionNumber = atStart,
                    CodedWarnings = warnings,
                };
            }
        }
        catch (ModelException reason)
        {
            warnings.Add(new(WarningCode.Unanswered, reason.Message));
        }

        warnings.Insert(0, new(WarningCode.Unanswered, obstacle));
        return new(kernels.Info.Compartments) { InitialReproductionNumber = atStart, CodedWarnings = warnings };
    }

    private void Explain(double period)
    {
        warnings.Add(new(
            WarningCode.Interpretation,
            Invariant($"{TimeDependence.Cause(kernels, study.Structure)}, so the model has no equilibria. R0 is the periodic one, ")
            + Invariant($"along the disease-free solution of period {period:G8}.")));
        if (study.Options.Period is not null && !new PeriodSearch(kernels, study.Structure).Holds(period))
        {
            warnings.Add(new(WarningCode.Interpretation, "The model does not repeat with the given period (Period). "
                + "R0 is that of a model which repeats its first period for ever."));
        }
    }

    /// <summary>One Newton step from R0 has the same slope in a parameter as the root itself.</summary>
    private Dictionary<string, double> Indices(PeriodicReproduction periodic, double r0)
    {
        if (study.Options.Indices is null && kernels.StateCount * kernels.Parameters.Length > MostStatesTimesParameters)
        {
            warnings.Add(
                new(WarningCode.Unanswered, "In a model of this size, indices of the periodic R0 are given on request (Indices)."));
            return [];
        }

        const double Step = 1e-4;
        double at = Math.Log(r0), slope = (periodic.Growth(at + Step) - periodic.Growth(at - Step)) / (2 * Step);
        return elasticities.Of([r0], Nearby, cancellation)[0];

        double[]? Nearby(Kernels changed) =>
            PeriodicReproduction.Of(study, changed, cancellation) is { } other ? [r0 * Math.Exp(-other.Growth(at) / slope)] : null;
    }
}
