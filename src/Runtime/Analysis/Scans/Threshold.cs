using EpiDsl.Numerics;

namespace EpiDsl.Analysis;

/// <summary>A value at which R0 passes 1.</summary>
/// <param name="Bifurcation">Where, and in which direction.</param>
/// <param name="Offshoot">A point just along the endemic branch that starts there, if one does.</param>
internal sealed record Threshold(Bifurcation Bifurcation, CurvePoint? Offshoot)
{
    /// <summary>
    /// The shares of the population infected at which an offshoot is tried. The first moves R0 clear of rounding in most models; a rate
    /// that saturates at a few people among billions needs a smaller one.
    /// </summary>
    private static readonly double[] Prevalences = [1e-7, 1e-9, 1e-11, 1e-13, 1e-15];

    /// <summary>The most that log R0 may differ from 0 at an offshoot that shows the branch's direction at its very start.</summary>
    private const double Near = 1e-3;

    public static List<Threshold> Along(ScannedModel model, BranchCorrector corrector, double[] values, double[] numbers)
    {
        List<Threshold> thresholds = [];
        double[] invasion = [.. values.Select((value, i) => double.IsNaN(numbers[i]) ? model.Invasion(value) : numbers[i] - 1)];
        for (int i = 1; i < values.Length; i++)
        {
            if ((invasion[i - 1] > 0) != (invasion[i] > 0)
                && Bracketed.Root(model.Invasion, values[i - 1], values[i]) is { } root
                && Math.Abs(model.Invasion(root)) < 1e-6)
            {
                thresholds.Add(At(model, corrector, root));
            }
        }

        return thresholds;
    }

    /// <summary>The direction is read off the endemic branch itself, which needs no second derivatives.</summary>
    private static Threshold At(ScannedModel model, BranchCorrector corrector, double value)
    {
        double[]? steady = model.DiseaseFreeState(value);
        double[] x = steady ?? model.Study.Linearise(model.At(value)!).State;
        CurvePoint? offshoot = steady is null ? null : Prevalences.Select(prevalence => StepOff(model, corrector, value, x, prevalence))
            .FirstOrDefault(point => point is not null && Math.Abs(model.Invasion(point.Value)) < Near);
        BifurcationKind kind = (offshoot is null ? 0 : model.Invasion(offshoot.Value)) switch
        {
            > 1e-12 => BifurcationKind.Forward,
            < -1e-12 => BifurcationKind.Backward,
            _ => BifurcationKind.Threshold,
        };
        double r0 = double.IsNaN(model.ReproductionNumber(value)) ? double.NaN : 1;
        return new(new(kind, model.Publish(value, x, Stability.Marginal), r0, null), kind == BifurcationKind.Threshold ? null : offshoot);
    }

    private static CurvePoint? StepOff(ScannedModel model, BranchCorrector corrector, double value, double[] x, double prevalence)
    {
        ModelStructure structure = model.Study.Structure;
        SquareMatrix jacobian = model.Study.Field(model.At(value)!).Jacobian(x, structure.Infected);
        double[] shape = Spectrum.TopVector(jacobian, [.. structure.Infected.Select(_ => 1.0)]), guess = [.. x, value];
        double population = structure.Susceptibles.States.Select(i => x[i]).Where(size => size > 0).DefaultIfEmpty(1).Min();
        foreach ((int i, int state) in structure.Infected.Index())
        {
            guess[state] = shape[i] > 1e-14 ? prevalence * population * shape[i] : 0;
        }

        return corrector.Correct(guess, structure.Infected.MaxBy(state => guess[state]));
    }
}
