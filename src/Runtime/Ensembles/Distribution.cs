using System.Globalization;
using EpiDsl.Common;
using MathNet.Numerics;
using MathNet.Numerics.RootFinding;
using Gaussian = MathNet.Numerics.Distributions.Normal;

namespace EpiDsl;

/// <summary>What is believed about an uncertain value. Each factory throws <see cref="ModelException"/> for impossible arguments.</summary>
public sealed class Distribution
{
    private static readonly string[] Forms =
    [
        "uniform(min, max)", "loguniform(min, max)", "normal(mean, sd)", "normal(mean, sd, min, max)", "lognormal(meanlog, sdlog)",
        "triangular(min, mode, max)", "gamma(shape, scale)", "beta(a, b)",
    ];

    private readonly string text;
    private readonly Func<double, double> quantile;
    private readonly Func<double, (double Log, double Slope)> density;

    private Distribution(
        string text, bool valid, string needs, Func<double, double> quantile, (double, double) range, Func<double,
            (double, double)> density)
    {
        this.text = valid ? text : throw new ModelException($"{text} is not a distribution: it needs {needs}.");
        (this.quantile, Support, this.density) = (quantile, range, density);
    }

    /// <summary>The least and the greatest value that it gives.</summary>
    internal (double Min, double Max) Support { get; }

    /// <summary>Every value of a range is equally likely.</summary>
    public static Distribution Uniform(double min, double max) => new(
        Invariant($"uniform({min}, {max})"),
        IsPositive(max - min),
        "finite limits with min < max",
        p => min + (p * (max - min)),
        (min, max),
        _ => (0, 0));

    /// <summary>Every order of magnitude of a range is equally likely.</summary>
    public static Distribution LogUniform(double min, double max) => new(
        Invariant($"loguniform({min}, {max})"),
        IsPositive(min) && IsPositive(max - min),
        "finite limits with 0 < min < max",
        p => Math.Exp(double.Lerp(Math.Log(min), Math.Log(max), p)),
        (min, max),
        x => (-Math.Log(x), -1 / x));

    /// <summary>The normal distribution with a mean and a standard deviation.</summary>
    public static Distribution Normal(double mean, double sd) => new(
        Invariant($"normal({mean}, {sd})"),
        double.IsFinite(mean) && IsPositive(sd),
        "a finite mean and sd > 0",
        p => Gaussian.InvCDF(mean, sd, p),
        (double.NegativeInfinity, double.PositiveInfinity),
        x => Bell(x, mean, sd));

    /// <summary>The part of a normal distribution that lies within a range. Either limit may be infinite.</summary>
    public static Distribution Normal(double mean, double sd, double min, double max)
    {
        // Probabilities near 0 keep their digits and those near 1 do not, so a range above the mean is mirrored.
        double scale = min > mean ? -sd : sd;
        double first = Gaussian.CDF(0, 1, (min - mean) / scale), last = Gaussian.CDF(0, 1, (max - mean) / scale);
        return new(
            Invariant($"normal({mean}, {sd}, {min}, {max})"),
            double.IsFinite(mean) && IsPositive(sd) && min < max && first != last,
            "a finite mean, sd > 0, and a range from min to max that holds some probability",
            p => Math.Clamp(mean + (scale * Gaussian.InvCDF(0, 1, double.Lerp(first, last, p))), min, max),
            (min, max),
            x => Bell(x, mean, sd));
    }

    /// <summary>A value whose natural logarithm is normal, with this mean and standard deviation.</summary>
    public static Distribution LogNormal(double meanLog, double sdLog) => new(
        Invariant($"lognormal({meanLog}, {sdLog})"),
        double.IsFinite(meanLog) && IsPositive(sdLog),
        "a finite meanlog and sdlog > 0",
        p => Math.Exp(Gaussian.InvCDF(meanLog, sdLog, p)),
        (0, double.PositiveInfinity),
        x => Bell(Math.Log(x), meanLog, sdLog) is var (log, slope) ? (log - Math.Log(x), (slope - 1) / x) : default);

    /// <summary>A density that rises in a straight line from the least value to the likeliest, and falls to the greatest.</summary>
    public static Distribution Triangular(double min, double mode, double max) => new(
        Invariant($"triangular({min}, {mode}, {max})"),
        IsPositive(max - min) && min <= mode && mode <= max,
        "finite values in the order min, mode, max, with min < max",
        p => MathNet.Numerics.Distributions.Triangular.InvCDF(min, max, mode, p),
        (min, max),
        x => (x < mode || mode == max ? min : max) is var end ? (Math.Log((x - end) / (mode - end)), 1 / (x - end)) : default);

    /// <summary>The gamma distribution, whose mean is shape × scale.</summary>
    public static Distribution Gamma(double shape, double scale) => new(
        Invariant($"gamma({shape}, {scale})"),
        IsPositive(shape) && IsPositive(scale),
        "shape > 0 and scale > 0",
        p => scale * Invert(x => GammaCumulative(shape, x), p, shape + (40 * Math.Sqrt(shape)) + 40),
        (0, double.PositiveInfinity),
        x => (((shape - 1) * Math.Log(x)) - (x / scale), ((shape - 1) / x) - (1 / scale)));

    /// <summary>The beta distribution on 0 to 1, whose mean is a / (a + b).</summary>
    public static Distribution Beta(double a, double b) => new(
        Invariant($"beta({a}, {b})"),
        IsPositive(a) && IsPositive(b),
        "a > 0 and b > 0",
        p => Invert(x => SpecialFunctions.BetaRegularized(a, b, x), p, 1),
        (0, 1),
        x => (((a - 1) * Math.Log(x)) + ((b - 1) * Math.Log(1 - x)), ((a - 1) / x) - ((b - 1) / (1 - x))));

    /// <summary>Reads a range, <c>0.1..0.5</c>, or a named distribution, <c>normal(1/7, 0.01)</c>.</summary>
    /// <exception cref="ModelException">The text is neither.</exception>
    public static Distribution Parse(string text)
    {
        if (text.Trim().Split('(', 2) is not [string name, [.. string arguments, ')']])
        {
            return text.Split("..") is [string min, string max] && !max.StartsWith('.')
                ? Uniform(Number(min), Number(max))
                : throw Unreadable(text, "");
        }

        name = name.Trim().Replace("-", "", StringComparison.Ordinal).ToLowerInvariant();
        return (name, Array.ConvertAll(arguments.Split([",", ".."], StringSplitOptions.None), Number)) switch
        {
            ("uniform", [double min, double max]) => Uniform(min, max),
            ("loguniform", [double min, double max]) => LogUniform(min, max),
            ("normal", [double mean, double sd]) => Normal(mean, sd),
            ("normal", [double mean, double sd, double min, double max]) => Normal(mean, sd, min, max),
            ("lognormal", [double mean, double sd]) => LogNormal(mean, sd),
            ("triangular", [double min, double mode, double max]) => Triangular(min, mode, max),
            ("gamma", [double shape, double scale]) => Gamma(shape, scale),
            ("beta", [double a, double b]) => Beta(a, b),
            _ => throw Unreadable(text, Spelling.Suggest(name, Forms.Select(form => form.Split('(')[0]))),
        };
    }

    /// <summary>The value below which a share of the distribution lies.</summary>
    /// <param name="probability">The share, from 0 to 1.</param>
    public double Quantile(double probability) => quantile(Ensembles.Quantiles.RequireProbability(probability));

    /// <summary>A text that <see cref="Parse"/> reads back exactly.</summary>
    public override string ToString() => text;

    /// <summary>Inside the <see cref="Support"/>: the logarithm of the density, but for a constant, and its derivative.</summary>
    internal (double Log, double Slope) LogDensity(double value) => density(value);

    private static (double Log, double Slope) Bell(double x, double mean, double sd) =>
        (-(x - mean) / sd * (x - mean) / sd / 2, (mean - x) / sd / sd);

    private static bool IsPositive(double value) => value > 0 && double.IsFinite(value);

    /// <summary>MathNet takes a tiny x for 0, so there the first term of the series stands in.</summary>
    private static double GammaCumulative(double shape, double x) => x < 1e-13
        ? Math.Exp((shape * Math.Log(x)) - SpecialFunctions.GammaLn(shape + 1))
        : SpecialFunctions.GammaLowerRegularized(shape, x);

    /// <summary>Solves in the logarithm: MathNet's own inverses stop at an absolute error, which loses the quantiles near 0.</summary>
    private static double Invert(Func<double, double> cumulative, double p, double greatest)
    {
        const double LogOfLeast = -700;
        double Excess(double log) => cumulative(Math.Min(Math.Exp(log), greatest)) - p;
        return Excess(LogOfLeast) >= 0 ? 0
            : Excess(Math.Log(greatest)) <= 0 ? greatest
            : Math.Exp(Brent.FindRoot(Excess, LogOfLeast, Math.Log(greatest), accuracy: 1e-15, maxIterations: 500));
    }

    private static double Number(string text) => text.Trim().Replace('−', '-') switch
    {
        "inf" => double.PositiveInfinity,
        "-inf" => double.NegativeInfinity,
        string plain when double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) => value,
        string ratio when ratio.Split('/') is [string top, string bottom] => Number(top) / Number(bottom),
        _ => throw new ModelException($"'{text.Trim()}' is not a number. Write it as 0.25, 2.5e-1 or 1/4."),
    };

    private static ModelException Unreadable(string text, string suggestion) =>
        new($"'{text}' is not a range or a distribution.{suggestion} Write min..max, or one of: {string.Join(", ", Forms)}.");
}
