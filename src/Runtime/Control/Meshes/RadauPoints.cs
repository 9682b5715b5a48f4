using static EpiDsl.Control.Interpolant;

namespace EpiDsl.Control;

/// <summary>
/// Collocation at three Radau points (Radau IIA; Hairer and Wanner, Solving Ordinary Differential Equations II, IV.5): order 5, L-stable.
/// An interval has four <em>points</em>: its start, and then those three stages, of which the last is its end.
/// </summary>
internal static class RadauPoints
{
    public const int Count = 4;
    public const int Last = Count - 1;

    private const double Root6 = 2.449489742783178, A = (4 - Root6) / 10, B = (4 + Root6) / 10;

    /// <summary>Where each point lies, as a share of the interval.</summary>
    public static ReadOnlySpan<double> Share => [0, A, B, 1];

    /// <summary>The quadrature weight of each point.</summary>
    public static ReadOnlySpan<double> Weight => [0, (16 - Root6) / 36, (16 + Root6) / 36, 1.0 / 9];

    /// <summary>The Butcher matrix a, by rows.</summary>
    public static ReadOnlySpan<double> Butcher =>
    [
        (88 - (7 * Root6)) / 360, (296 - (169 * Root6)) / 1800, (-2 + (3 * Root6)) / 225,
        (296 + (169 * Root6)) / 1800, (88 + (7 * Root6)) / 360, (-2 - (3 * Root6)) / 225,
        (16 - Root6) / 36, (16 + Root6) / 36, 1.0 / 9,
    ];

    /// <summary>W, the inverse of a.</summary>
    public static ReadOnlySpan<double> InverseButcher =>
    [
        2 + (Root6 / 2), -1.2 + (29 * Root6 / 30), 0.4 - (4 * Root6 / 15),
        -1.2 - (29 * Root6 / 30), 2 - (Root6 / 2), 0.4 + (4 * Root6 / 15),
        -1 + (8 * Root6 / 3), -1 - (8 * Root6 / 3), 5,
    ];

    public static Interpolant States { get; } = new(Lagrange(0, A, B, 1), Lagrange(A, 0, B, 1), Lagrange(B, 0, A, 1), Lagrange(1, 0, A, B));

    /// <summary>The parabola through the stages alone.</summary>
    public static Interpolant Stages { get; } = new(Lagrange(A, B, 1), Lagrange(B, A, 1), Lagrange(1, A, B));

    /// <summary>
    /// From the costates at the start, at the stages and at the next node. Those of the stages lie on a parabola that misses the last.
    /// Adding the cubic that closes the gap, and vanishes at the mirrored points, gains an order.
    /// </summary>
    public static Interpolant Costates { get; } = new(
        _ => 0, Lagrange(A, B, 1), Lagrange(B, A, 1), θ => Lagrange(1, A, B)(θ) - Gap(θ), Gap);

    private static double Gap(double θ) => Lagrange(1, 0, 1 - B, 1 - A)(θ);
}
