namespace EpiDsl;

/// <summary>One estimated value, and how well the data determine it.</summary>
public sealed class Estimate
{
    internal Estimate(string name, double value, double standardError, (double, double) interval, bool isOnBound) =>
        (Name, Value, StandardError, Interval, IsOnBound) = (name, value, standardError, interval, isOnBound);

    /// <summary>Such as <c>beta</c> or <c>I[child]</c>.</summary>
    public string Name { get; }

    /// <summary>The best value.</summary>
    public double Value { get; }

    /// <summary>From the expected information. Infinite if the data do not determine it; NaN if they leave no residuals.</summary>
    public double StandardError { get; }

    /// <summary>The interval at <see cref="FitOptions.Confidence"/>, cut at the bounds: Wald's, unless a profile was asked for.</summary>
    public (double Low, double High) Interval { get; }

    /// <summary>Whether a bound holds the value.</summary>
    public bool IsOnBound { get; }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Name} = {Value:G6} ± {StandardError:G3}");
}
