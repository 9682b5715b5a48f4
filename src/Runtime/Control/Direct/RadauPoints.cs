namespace EpiDsl.Control.Direct;

/// <summary>
/// Collocation at three Radau points (Radau IIA; Hairer and Wanner, Solving Ordinary Differential Equations II, IV.5): order 5, L-stable.
/// An interval has four <em>points</em>: its start, and then those three, of which the last is its end.
/// </summary>
internal static class RadauPoints
{
    public const int Count = 4;
    public const int Last = Count - 1;
    private const double Root6 = 2.449489742783178;

    /// <summary>Where each point lies, as a share of the interval.</summary>
    public static ReadOnlySpan<double> Share => [0, (4 - Root6) / 10, (4 + Root6) / 10, 1];

    /// <summary>The quadrature weight of each point.</summary>
    public static ReadOnlySpan<double> Weight => [0, (16 - Root6) / 36, (16 + Root6) / 36, 1.0 / 9];

    /// <summary>The Butcher matrix, by rows.</summary>
    public static ReadOnlySpan<double> Butcher =>
    [
        (88 - (7 * Root6)) / 360, (296 - (169 * Root6)) / 1800, (-2 + (3 * Root6)) / 225,
        (296 + (169 * Root6)) / 1800, (88 + (7 * Root6)) / 360, (-2 - (3 * Root6)) / 225,
        (16 - Root6) / 36, (16 + Root6) / 36, 1.0 / 9,
    ];

    /// <summary>The cubics through four vectors, which stand one after another, at a share of the interval.</summary>
    public static void Interpolate(ReadOnlySpan<double> points, double share, Span<double> result)
    {
        const double C1 = (4 - Root6) / 10, C2 = (4 + Root6) / 10;
        double d1 = share - C1, d2 = share - C2, d3 = share - 1;
        double l1 = share * d2 * d3 * (1 / (C1 * (C1 - C2) * (C1 - 1))), l2 = share * d1 * d3 * (1 / (C2 * (C2 - C1) * (C2 - 1)));
        double l3 = share * d1 * d2 * (1 / ((1 - C1) * (1 - C2)));
        int n = result.Length;
        for (int i = 0; i < n; i++)
        {
            double start = points[i];
            result[i] =
                start + (l1 * (points[n + i] - start)) + (l2 * (points[(2 * n) + i] - start)) + (l3 * (points[(3 * n) + i] - start));
        }
    }
}
