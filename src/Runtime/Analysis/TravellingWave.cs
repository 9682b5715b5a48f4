using EpiDsl.Analysis;

namespace EpiDsl;

/// <summary>The front with which infection spreads into a disease-free population, as its linearisation predicts.</summary>
public sealed class TravellingWave
{
    internal TravellingWave(ModelStudy study)
    {
        ModelInfo info = study.Kernels.Info;
        if (!info.HasDiffusion || study.Structure.AllInfected.Length == 0)
        {
            throw new ModelException(
                "A wave needs an infected compartment that moves. "
                + "Declare Infected = true on it, and [Diffusion(\"I\", 1)] with its coefficient.");
        }

        VectorField field = study.Field(study.Steady(study.Kernels));
        var caveats = new Caveats(study);
        DiseaseFreeState = study.DiseaseFreeState(field, study.Structure);
        ReproductionNumber = study.ReproductionNumberOrNaN(study.Kernels) is var r0 && double.IsNaN(r0) ? null : r0;
        List<Dispersion> growing = Dispersion.Growing(field, study.Structure, DiseaseFreeState);
        foreach (Dispersion strain in growing.Where(strain => strain.Diffusion.Max() > 0))
        {
            if (strain.Slowest() is var (speed, decayRate) && !(speed <= Speed))
            {
                (Leading, Speed, DecayRate) = (strain, speed, decayRate);
            }
        }

        Obstacle = Leading is not null ? null
            : growing is [var first, ..]
                ? $"There is no front: infection grows in {info.Compartments.Listed(first.States)}, and none of these diffuses. "
                    + "Give one a Diffusion above 0."
            : ReproductionNumber is { } number
                ? Invariant($"There is no front: R0 = {number:G6} is not above 1, so a little infection dies out.")
            : "There is no front: a little infection dies out.";
        CodedWarnings = [.. WarningCode.Unanswered.For(Obstacle), .. caveats.Warnings];
    }

    /// <summary>c*, the least speed of a front, which is that of an outbreak that starts in one place. Null if there is no front.</summary>
    public double? Speed { get; }

    /// <summary>q: ahead of that front, infection falls off as exp(−q x). Null if there is no front.</summary>
    public double? DecayRate { get; }

    /// <summary>R0, if the model declares its infections as flows.</summary>
    public double? ReproductionNumber { get; }

    /// <summary>Why there is no front, and whatever else a reader should know.</summary>
    public IReadOnlyList<ModelWarning> CodedWarnings { get; }

    /// <summary>The text of each of <see cref="CodedWarnings"/>.</summary>
    public IReadOnlyList<string> Warnings => CodedWarnings.Texts();

    internal double[] DiseaseFreeState { get; }

    internal Dispersion? Leading { get; }

    internal string? Obstacle { get; }

    /// <summary>s(q)/q: the speed of a front whose leading edge falls off as exp(−q x). NaN if there is no front.</summary>
    public double SpeedAt(double decayRate) => decayRate is > 0 and < double.PositiveInfinity
        ? Leading?.Growth(decayRate) / decayRate ?? double.NaN
        : throw new ModelException(Invariant($"A decay rate must be above 0 and finite, not {decayRate}."));

    /// <summary>The speed against the decay rate, from a fifth of <see cref="DecayRate"/> to three times it.</summary>
    public Table ToTable() => new(
        ["decayRate", "speed"],
        Enumerable.Range(10, DecayRate is null ? 0 : 141)
            .Select(step => step / 50.0 * DecayRate!.Value)
            .Select(q => new object?[] { q, SpeedAt(q) }));
}
