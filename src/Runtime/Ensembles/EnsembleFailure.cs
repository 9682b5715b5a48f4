using EpiDsl.Ensembles;

namespace EpiDsl;

/// <summary>A member that could not be solved. It has no part in any band, quantile or index.</summary>
public sealed class EnsembleFailure
{
    private readonly Design design;

    internal EnsembleFailure(Design design, int member, string cause) => (this.design, Member, Cause) = (design, member, cause);

    /// <summary>Its number, from 0.</summary>
    public int Member { get; }

    /// <summary>Its varied values, by name.</summary>
    public IReadOnlyDictionary<string, double> Values => design.ValuesOf(Member);

    /// <summary>What went wrong.</summary>
    public string Cause { get; }

    /// <summary>The member, its values and the cause, as a sentence.</summary>
    public override string ToString() => $"{design.Describe(Member)}: {Cause}";
}
