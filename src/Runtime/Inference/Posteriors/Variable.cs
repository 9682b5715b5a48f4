namespace EpiDsl.Inference;

/// <summary>One value of a posterior, as a function of a coordinate w without bounds: a logit, a logarithm, or the value itself.</summary>
/// <param name="Name">What results call it.</param>
/// <param name="Min">Its least value.</param>
/// <param name="Max">Its greatest value.</param>
/// <param name="Typical">Its likely size.</param>
/// <param name="Prior">Null for a knot that follows another.</param>
/// <param name="IsDefault">Whether the prior was chosen for the user.</param>
internal sealed record Variable(string Name, double Min, double Max, double Typical, Distribution? Prior, bool IsDefault)
{
    // A default prior holds 95% within a factor of about 130 of the guess.
    private const double DefaultSpread = 2.5;

    // A start that a bound holds is moved inside by this share of its size.
    private const double Inside = 1e-3;

    public static Variable Of(Unknowns.Element unknown)
    {
        (double min, double max, double typical) = (unknown.Min, unknown.Max, unknown.Typical);
        Distribution Default() =>
            double.IsFinite(max - min) ? Distribution.Uniform(min, max)
            : min == 0 ? Around(typical)
            : Distribution.Normal(unknown.Guess, 10 * typical, min, max);
        bool isDefault = unknown is { Prior: null, FollowsKnot: false };
        return new(unknown.Name, min, max, typical, isDefault ? Default() : unknown.Prior, isDefault);
    }

    /// <summary>The standard deviation of a series, about that of its residuals.</summary>
    public static Variable Deviation(string series, double fitted) =>
        new($"sd({series})", 0, double.PositiveInfinity, fitted, Around(fitted), IsDefault: true);

    /// <summary>One over the negative binomial's k.</summary>
    public static Variable Overdispersion(string series, Distribution? given)
    {
        Distribution prior = given ?? Distribution.Gamma(1, 1);
        return new($"1/k({series})", Math.Max(prior.Support.Min, 0), prior.Support.Max, 1, prior, given is null);
    }

    /// <summary>The value, its derivative in w, and the derivative of that one's logarithm.</summary>
    public (double Value, double Stretch, double Bend) At(double w)
    {
        if (double.IsFinite(Min) && double.IsFinite(Max))
        {
            (double share, double rest) = (1 / (1 + Math.Exp(-w)), 1 / (1 + Math.Exp(w)));
            return (Min + ((Max - Min) * share), (Max - Min) * share * rest, rest - share);
        }

        return double.IsFinite(Min) ? (Min + Math.Exp(w), Math.Exp(w), 1)
            : double.IsFinite(Max) ? (Max - Math.Exp(-w), Math.Exp(-w), -1)
            : (Typical * w, Typical, 0);
    }

    public double Coordinate(double value)
    {
        double margin = Inside * Math.Min(Typical, Max - Min);
        (double above, double below) = (value > Min ? value - Min : margin, value < Max ? Max - value : margin);
        return double.IsFinite(Min) || double.IsFinite(Max)
            ? (double.IsFinite(Min) ? Math.Log(above) : 0) - (double.IsFinite(Max) ? Math.Log(below) : 0)
            : value / Typical;
    }

    private static Distribution Around(double size) => Distribution.LogNormal(Math.Round(Math.Log(size), 2), DefaultSpread);
}
