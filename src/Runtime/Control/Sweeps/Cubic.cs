using System.Runtime.CompilerServices;

namespace EpiDsl.Control.Sweeps;

/// <summary>A + B θ + C θ² + D θ³: the weight of one stored vector in an interpolant, at a share θ of the step.</summary>
internal readonly record struct Cubic(double A, double B, double C, double D)
{
    /// <summary>The cubic of 1 − θ.</summary>
    public Cubic Mirrored => new(A + B + C + D, -B - (2 * C) - (3 * D), C + (3 * D), -D);

    public static Cubic operator +(Cubic p, Cubic q) => new(p.A + q.A, p.B + q.B, p.C + q.C, p.D + q.D);

    public static Cubic operator *(double scale, Cubic p) => new(scale * p.A, scale * p.B, scale * p.C, scale * p.D);

    /// <summary>The Lagrange polynomial that is 1 at one point and 0 at up to three others.</summary>
    public static Cubic Lagrange(double one, params ReadOnlySpan<double> zeros)
    {
        var product = new Cubic(1, 0, 0, 0);
        foreach (double zero in zeros)
        {
            product = 1 / (one - zero) * (new Cubic(0, product.A, product.B, product.C) + (-zero * product));
        }

        return product;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double θ) =>
        double.MultiplyAddEstimate(double.MultiplyAddEstimate(D, θ, C), θ * θ, double.MultiplyAddEstimate(B, θ, A));
}
