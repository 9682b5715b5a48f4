using EpiDsl.Analysis;

namespace EpiDsl;

/// <summary>How R0 and the equilibria change with one setting: the numbers of a bifurcation diagram.</summary>
public sealed class ParameterScan
{
    internal ParameterScan(
        ModelInfo info,
        ScanAxis axis,
        double[] numbers,
        List<Branch> branches,
        List<Bifurcation> found,
        IReadOnlyList<ModelWarning> warnings)
    {
        (Info, Name, Values, ReproductionNumbers) = (info, axis.Name, axis.Values, numbers);
        (Branches, Bifurcations, CodedWarnings) = (branches, found, warnings);
    }

    /// <summary>What the model declares.</summary>
    public ModelInfo Info { get; }

    /// <summary>The scanned setting.</summary>
    public string Name { get; }

    /// <summary>Equally spaced values, ascending.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>R0 at each of <see cref="Values"/>; NaN where there is none.</summary>
    public IReadOnlyList<double> ReproductionNumbers { get; }

    /// <summary>The disease-free branch, then the endemic ones.</summary>
    public IReadOnlyList<Branch> Branches { get; }

    /// <summary>By ascending value.</summary>
    public IReadOnlyList<Bifurcation> Bifurcations { get; }

    /// <summary>Why a part is missing, and whatever else a reader should know.</summary>
    public IReadOnlyList<ModelWarning> CodedWarnings { get; }

    /// <summary>The text of each of <see cref="CodedWarnings"/>.</summary>
    public IReadOnlyList<string> Warnings => CodedWarnings.Texts();

    /// <summary>A row for R0 at each of <see cref="Values"/>, and then one for each point of each branch.</summary>
    public Table ToTable() => new(
        [Name, "R0", "branch", "kind", "stability", "bifurcation", .. Info.Compartments.Names],
        Values.Select((value, i) => (object?[])[value, ReproductionNumbers[i], .. new object?[4 + Info.Compartments.Size]])
            .Concat(Branches.SelectMany((branch, i) => branch.Points.Select(point => Row(i + 1, branch.Kind, point)))));

    private object?[] Row(int branch, EquilibriumKind kind, BranchPoint point)
    {
        Bifurcation? here = Bifurcations.FirstOrDefault(bifurcation => bifurcation.Point == point);
        string?[] words = [Words.Of(kind), Words.Of(point.Stability), Words.Of(here?.Kind)];
        return [point.Value, here?.ReproductionNumber, branch, .. words, .. point.State];
    }
}
