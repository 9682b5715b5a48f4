namespace EpiDsl;

/// <summary>How much a measure depends on one varied value, with a 95% confidence interval. NaN where it is undefined.</summary>
public readonly record struct SensitivityIndex
{
    internal SensitivityIndex(double value, double lower, double upper) => (Value, Lower, Upper) = (value, lower, upper);

    /// <summary>The estimate.</summary>
    public double Value { get; }

    /// <summary>The lower end of the interval.</summary>
    public double Lower { get; }

    /// <summary>The upper end of the interval.</summary>
    public double Upper { get; }

    internal static SensitivityIndex Undefined => new(double.NaN, double.NaN, double.NaN);
}
