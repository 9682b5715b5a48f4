using EpiDsl.Analysis;
using EpiDsl.Numerics;

namespace EpiDsl;

/// <summary>R0, and the matrices behind it. Each is given by rows, in the order of <see cref="Compartments"/>.</summary>
public sealed class NextGenerationMatrix
{
    internal NextGenerationMatrix(NextGeneration parts, IEnumerable<string> compartments, double[] diseaseFreeState, double[] sizes)
    {
        (ReproductionNumber, Compartments, DiseaseFreeState) = (parts.Radius(), [.. compartments], diseaseFreeState);
        (F, V, K) = (Actual(parts.F), Actual(parts.V), Actual(parts.Matrix()));

        double[][] Actual(SquareMatrix scaled) =>
            [.. sizes.Select((row, i) => sizes.Select((column, j) => scaled[i, j] * row / column).ToArray())];
    }

    /// <summary>R0: the spectral radius of <see cref="K"/>.</summary>
    public double ReproductionNumber { get; }

    /// <summary>The infected compartments.</summary>
    public IReadOnlyList<string> Compartments { get; }

    /// <summary>The state at which the matrices are taken, laid out as <see cref="ModelInfo.Compartments"/>.</summary>
    public IReadOnlyList<double> DiseaseFreeState { get; }

    /// <summary>F[i][j] is the rate at which one member of j causes new infections in i.</summary>
    public IReadOnlyList<IReadOnlyList<double>> F { get; }

    /// <summary>All other movement: V[j][j] is the rate of leaving j, and −V[i][j] that of moving from j to i.</summary>
    public IReadOnlyList<IReadOnlyList<double>> V { get; }

    /// <summary>F V⁻¹: K[i][j] is the number of new infections in i that one case starting in j causes in all.</summary>
    public IReadOnlyList<IReadOnlyList<double>> K { get; }
}
