namespace EpiDsl.Inference;

/// <summary>A quantity, and the times at which it is wanted.</summary>
/// <param name="Quantity">A flow is counted over an interval; anything else is read at a time.</param>
/// <param name="Times">Ascending, from 0.</param>
internal sealed record ObservedSeries(Observable Quantity, double[] Times)
{
    public string Name => Quantity.Name;

    /// <summary>For a flow, the time from which each count runs.</summary>
    public double[] Since { get; init; } = [];
}
