namespace EpiDsl;

/// <summary>One observed series beside the fitted model. Rows without a value are not in it.</summary>
public sealed class FittedSeries
{
    internal FittedSeries(string name, double[] times, double[] observed, double[] fitted, TimeSeries curve) =>
        (Name, Times, Observed, Fitted, Curve, Residuals) =
            (name, times, observed, fitted, curve, [.. observed.Zip(fitted, (y, μ) => y - μ)]);

    /// <summary>The observed quantity.</summary>
    public string Name { get; }

    /// <summary>Whether it is a flow, so that each value is a count since the previous row.</summary>
    public bool IsFlow { get; internal init; }

    /// <summary>The times, ascending.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The data. One that is known only to lie in a range has the value in that range which is nearest to the model.</summary>
    public IReadOnlyList<double> Observed { get; }

    /// <summary>The model's values.</summary>
    public IReadOnlyList<double> Fitted { get; }

    /// <summary>Observed minus fitted.</summary>
    public IReadOnlyList<double> Residuals { get; }

    /// <summary>Each residual over the standard deviation that the loss gives its observation: Pearson's residuals.</summary>
    public IReadOnlyList<double> StandardResiduals { get; internal init; } = [];

    /// <summary>The model on a fine grid from time 0, for drawing; for a flow, <see cref="Fitted"/>.</summary>
    public TimeSeries Curve { get; }

    /// <summary>The negative binomial's k; infinite if the counts scatter no more than Poisson ones. Null under other losses.</summary>
    public double? Dispersion { get; internal init; }
}
