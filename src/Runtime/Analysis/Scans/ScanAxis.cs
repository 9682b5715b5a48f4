using EpiDsl.CompilerServices;

namespace EpiDsl.Analysis;

/// <summary>A checked <see cref="ScanRange"/>, bound to a model's settings.</summary>
internal sealed class ScanAxis
{
    private const int MostSteps = 100_000;

    private readonly int slot;
    private readonly int count;

    public ScanAxis(Settings settings, ScanRange range, int defaultSteps)
    {
        (slot, count) = settings.Find(range.Name);
        Own = settings[slot];
        (Name, Low, High) = (range.Name.Trim(), Math.Min(range.From, range.To), Math.Max(range.From, range.To));
        if (!double.IsFinite(Width) || Width == 0)
        {
            throw new ModelException(Invariant($"A scan of '{Name}' needs two different, finite ends; not {range.From} and {range.To}."));
        }

        int steps = range.Steps ?? defaultSteps;
        Values = steps is >= 1 and <= MostSteps
            ? [.. Enumerable.Range(0, steps).Select(step => Low + (Width * step / steps)), High]
            : throw new ModelException(Invariant($"A scan takes from 1 to {MostSteps} steps, not {steps}."));
    }

    public string Name { get; }

    /// <summary>The value that the model has.</summary>
    public double Own { get; }

    public double Low { get; }

    public double High { get; }

    public double Width => High - Low;

    /// <summary>Ascending, with both ends.</summary>
    public double[] Values { get; }

    public bool Overlaps(ScanAxis other) => slot < other.slot + other.count && other.slot < slot + count;

    /// <summary>A copy of the given settings, with this one changed.</summary>
    public double[] Set(ReadOnlySpan<double> given, double value)
    {
        double[] changed = given.ToArray();
        changed.AsSpan(slot, count).Fill(value);
        return changed;
    }
}
