using EpiDsl.Solving;

namespace EpiDsl.Control;

/// <summary>The cubic through an interval's points: a <see cref="DenseStep"/> from 0 to 1 of the points' weights.</summary>
internal sealed class Interpolant
{
    /// <summary>A whole number of hardware vectors.</summary>
    public const int MostPoints = 8;

    private readonly double[] rows = new double[DenseStep.RowCount * MostPoints];

    /// <param name="weights">The weight of each point, as a cubic in the share of the interval. They add up to 1.</param>
    public Interpolant(params Func<double, double>[] weights)
    {
        Points = weights.Length;
        for (int point = 0; point < Points; point++)
        {
            Func<double, double> weight = weights[point];
            double Bend(double θ) => (weight(θ) - double.Lerp(weight(0), weight(1), θ)) / (θ * (1 - θ));
            double early = Bend(0.25), late = Bend(0.75);
            (rows[point], rows[MostPoints + point]) = (weight(0), weight(1));
            (rows[(2 * MostPoints) + point], rows[(3 * MostPoints) + point]) = ((1.5 * early) - (0.5 * late), 2 * (late - early));
        }
    }

    public int Points { get; }

    public DenseStep Weights => new(0, 1, rows, MostPoints);

    /// <summary>The polynomial that is 1 at one share and 0 at up to three others.</summary>
    public static Func<double, double> Lagrange(double one, params double[] zeros) => θ =>
    {
        double product = 1;
        foreach (double zero in zeros)
        {
            product *= (θ - zero) / (one - zero);
        }

        return product;
    };
}
