using System.Globalization;

namespace EpiDsl.Tool.Derivations;

/// <summary>A number that remembers whether it was written as a fraction: A/2 stays so, and 0.05 does not become 1/20.</summary>
internal readonly record struct Coefficient(double Top, double Bottom = 1)
{
    private const int LongestDecimal = 10;
    private const int LargestPlainBottom = 12;
    private const double LargestRecoveredBottom = 1e5;

    public static Coefficient One => new(1);

    public double Value => Top / Bottom;

    public static Coefficient operator -(Coefficient a) => a with { Top = -a.Top };

    public static Coefficient operator *(Coefficient a, Coefficient b) => Reduced(a.Top * b.Top, a.Bottom * b.Bottom);

    public static Coefficient operator /(Coefficient a, Coefficient b) => Reduced(a.Top * b.Bottom, a.Bottom * b.Top);

    public static Coefficient operator +(Coefficient a, Coefficient b) => Math.Abs(a.Value + b.Value) < 1e-14 * Math.Abs(a.Value)
        ? new(0)
        : Reduced((a.Top * b.Bottom) + (b.Top * a.Bottom), a.Bottom * b.Bottom);

    /// <summary>The number without its rounding noise, or the small fraction that was folded into it, such as 1/7.</summary>
    public static Coefficient Of(double value) =>
        Shortened(value) is { } plain ? new(plain) : Fraction(value) ?? new(value);

    public Coefficient Power(int exponent) =>
        exponent < 0 ? One / Power(-exponent) : Reduced(Math.Pow(Top, exponent), Math.Pow(Bottom, exponent));

    private static double? Shortened(double value) =>
        double.Parse(value.ToString(Invariant($"G{LongestDecimal}"), CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            is var rounded
        && !(Math.Abs(rounded - value) > 1e-14 * Math.Abs(value)) ? rounded : null;

    /// <summary>By continued fractions.</summary>
    private static Coefficient? Fraction(double value)
    {
        (double top, double bottom, double lastTop, double lastBottom) = (Math.Floor(value), 1, 1, 0);
        for (double rest = value; bottom <= LargestRecoveredBottom && Math.Abs(top) <= 10 * LargestRecoveredBottom;)
        {
            if (Math.Abs((top / bottom) - value) <= 1e-15 * Math.Abs(value))
            {
                return new(top, bottom);
            }

            rest = 1 / (rest - Math.Floor(rest));
            (top, bottom, lastTop, lastBottom) =
                ((Math.Floor(rest) * top) + lastTop, (Math.Floor(rest) * bottom) + lastBottom, top, bottom);
        }

        return null;
    }

    private static Coefficient Reduced(double top, double bottom)
    {
        (top, bottom) = bottom < 0 ? (-top, -bottom) : (top, bottom);
        if (bottom != 0 && IsSmallInteger(top) && IsSmallInteger(bottom))
        {
            double divisor = (double)System.Numerics.BigInteger.GreatestCommonDivisor((long)top, (long)bottom);
            bool isDecimal = Math.Abs(top) != divisor && bottom > LargestPlainBottom * divisor && Shortened(top / bottom) is not null;
            return isDecimal ? Of(top / bottom) : new(top / divisor, bottom / divisor);
        }

        return bottom != 0 && (Shortened(top / bottom) is not null || Shortened(top) is null || Shortened(bottom) is null)
            ? Of(top / bottom)
            : new(Shortened(top) ?? top, Shortened(bottom) ?? bottom);

        static bool IsSmallInteger(double value) => double.IsInteger(value) && Math.Abs(value) < 1e15;
    }
}
