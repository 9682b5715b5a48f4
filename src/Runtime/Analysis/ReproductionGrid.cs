using EpiDsl.Analysis;
using EpiDsl.CompilerServices;

namespace EpiDsl;

/// <summary>R0 at every pair of values of two settings.</summary>
public sealed class ReproductionGrid
{
    private const long MostPoints = 4_000_000;

    private readonly double[][] numbers;

    internal ReproductionGrid(
        Settings settings,
        ScanRange firstRange,
        ScanRange secondRange,
        AnalysisOptions? options,
        IProgress<SolverProgress>? progress,
        CancellationToken cancellationToken)
    {
        ScanAxis first = new(settings, firstRange, defaultSteps: 40), second = new(settings, secondRange, defaultSteps: 40);
        if (first.Overlaps(second))
        {
            throw new ModelException($"'{first.Name}' and '{second.Name}' are the same setting. A grid needs two different ones.");
        }

        if ((long)first.Values.Length * second.Values.Length > MostPoints)
        {
            throw new ModelException($"A grid has at most {MostPoints} points. Ask for fewer steps.");
        }

        NextGeneration.RequireInfection(settings.Kernels.Info);
        var family = new ScannedModel(settings, options, first, second);
        numbers = new double[first.Values.Length][];
        foreach ((int i, double value) in first.Values.Index())
        {
            progress?.Report(new("R0 over the grid", (double)i / numbers.Length));
            numbers[i] = Array.ConvertAll(second.Values, other =>
            {
                cancellationToken.ThrowIfCancellationRequested();
                return family.ReproductionNumber(value, other);
            });
        }

        (FirstName, FirstValues, SecondName, SecondValues) = (first.Name, first.Values, second.Name, second.Values);
        CodedWarnings = family.Caveats.Warnings;
    }

    /// <summary>The setting that the first index runs over.</summary>
    public string FirstName { get; }

    /// <summary>Its values, ascending.</summary>
    public IReadOnlyList<double> FirstValues { get; }

    /// <summary>The setting that the second index runs over.</summary>
    public string SecondName { get; }

    /// <summary>Its values, ascending.</summary>
    public IReadOnlyList<double> SecondValues { get; }

    /// <summary>R0 at <c>FirstValues[i]</c> and <c>SecondValues[j]</c> is at <c>[i][j]</c>. NaN where there is none.</summary>
    public IReadOnlyList<IReadOnlyList<double>> ReproductionNumbers => numbers;

    /// <summary>Why some numbers are missing, and whatever else a reader should know.</summary>
    public IReadOnlyList<ModelWarning> CodedWarnings { get; }

    /// <summary>The text of each of <see cref="CodedWarnings"/>.</summary>
    public IReadOnlyList<string> Warnings => CodedWarnings.Texts();

    /// <summary>One row a point.</summary>
    public Table ToTable() => new(
        [FirstName, SecondName, "R0"],
        FirstValues.SelectMany((first, i) => SecondValues.Select((second, j) => new object?[] { first, second, numbers[i][j] })));
}
