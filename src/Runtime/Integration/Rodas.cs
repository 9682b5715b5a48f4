using System.Numerics;
using System.Runtime.CompilerServices;

namespace EpiDsl.Integration;

/// <summary>
/// Rodas5P: the L-stable, stiffly accurate Rosenbrock pair of orders 5 and 4, with dense output of order 4, of Steinebach,
/// "Construction of Rosenbrock-Wanner method Rodas5P and numerical benchmarks within the Julia Differential Equations package" (2023).
/// Stage i solves (I/(γh) − J) kᵢ = f(t + cᵢh, x + Σ aᵢⱼkⱼ) + Σ gᵢⱼkⱼ/h + dᵢh ∂f/∂t.
/// </summary>
internal sealed class Rodas(Workspace work, ErrorNorm norm) : Stepper
{
    private const double Gamma = 0.21193756319429014;

    private static readonly double[] C = [0, 0.6358126895828704, 0.4095798393397535, 0.9769306725060716, 0.4288403609558664, 1, 1, 1];

    private static readonly double[] D = [Gamma, -0.42387512638858027, -0.3384627126235924, 1.8046452872882734, 2.325825639765069, 0, 0, 0];

    private static readonly double[] Sixth =
        [-7.502846399306121, 2.561846144803919, -11.627539656261098, -0.18268767659942256, 0.030198172008377946];

    // The last row gives the solution, so the last stage is the error estimate.
    private static readonly double[][] A =
    [
        [],
        [3],
        [2.849394379747939, 0.45842242204463923],
        [-6.954028509809101, 2.489845061869568, -10.358996098473584],
        [2.8029986275628964, 0.5072464736228206, -0.3988312541770524, -0.04721187230404641],
        Sixth,
        [.. Sixth, 1],
        [.. Sixth, 1, 1],
        [.. Sixth, 1, 1, 1],
    ];

    private static readonly double[][] G =
    [
        [],
        [-14.155112264123755],
        [-17.97296035885952, -2.859693295451294],
        [147.12150275711716, -1.41221402718213, 71.68940251302358],
        [165.43517024871676, -0.4592823456491126, 42.90938336958603, -5.961986721573306],
        [24.854864614690072, -3.0009227002832186, 47.4931110020768, 5.5814197821558125, -0.6610691825249471],
        [30.91273214028599, -3.1208243349937974, 77.79954646070892, 34.28646028294783, -19.097331116725623, -28.087943162872662],
        [
            37.80277123390563, -3.2571969029072276, 112.26918849496327, 66.9347231244047, -40.06618937091002, -54.66780262877968,
            -9.48861652309627,
        ],
    ];

    private static readonly double[][] Dense =
    [
        [
            25.948786856663858, -2.5579724845846235, 10.433815404888879, -2.3679251022685204, 0.524948541321073, 1.1241088310450404,
            0.4272876194431874, -0.17202221070155493,
        ],
        [
            -9.91568850695171, -0.9689944594115154, 3.0438037242978453, -24.495224566215796, 20.176138334709044, 15.98066361424651,
            -6.789040303419874, -6.710236069923372,
        ],
        [
            11.419903575922262, 2.8879645146136994, 72.92137995996029, 80.12511834622643, -52.072871366152654, -59.78993625266729,
            -0.15582684282751913, 4.883087185713722,
        ],
    ];

    private readonly StageMatrix matrix = new(work.Size);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Attempt(OdeSystem system, in Segment segment, double t, double h)
    {
        Workspace w = work;
        system.Jacobian(segment.Inside(t), w[Row.State], matrix.Jacobian);
        if (!matrix.Factor(1 / (Gamma * h)))
        {
            return double.NaN;
        }

        DifferentiateInTime(system, segment, t, h);
        (double[][] a, double[][] g, double[] c, double[] d) = (A, G, C, D);
        for (int s = 0; s < g.Length; s++)
        {
            if (s > 0)
            {
                w.Combine(Row.Argument, Row.State, 1, a[s]);
                system.Rhs(segment.Inside(t + (c[s] * h)), w[Row.Argument], w[Row.Spare]);
            }

            for (int i = 0; i < w.Stride; i += Vector<double>.Count)
            {
                Vector<double> known = ((1 / h) * w.Sum(g[s], i)) + (d[s] * h * w.Lanes(Row.TimeDerivative, i));
                w.Lanes(Row.Stage + s, i) = known + w.Lanes(s > 0 ? Row.Spare : Row.Slope, i);
            }

            matrix.Solve(w[Row.Stage + s]);
        }

        w.Combine(Row.Next, Row.State, 1, a[^1]);
        system.Rhs(segment.Inside(t + h), w[Row.Next], w[Row.NextSlope]);
        Interpolate(system, segment.Inside(t + (h / 2)), h);
        return norm.Of(Row.Error);
    }

    /// <summary>By Gershgorin's theorem, the fastest rate of a compartmental system is within a factor 2 of its fastest outflow.</summary>
    public override double Stiffness(double h) => h * matrix.LargestDiagonal();

    /// <summary>A one-sided difference of second order, well inside the step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DifferentiateInTime(OdeSystem system, in Segment segment, double t, double h)
    {
        double from = segment.Inside(t), δ = from + (1e-4 * h) - from;
        if (system.IsAutonomous || δ == 0 || from + (2 * δ) > segment.Last)
        {
            work[Row.TimeDerivative].Clear();
            return;
        }

        system.Rhs(from + δ, work[Row.State], work[Row.Spare]);
        system.Rhs(from + (2 * δ), work[Row.State], work[Row.Argument]);
        for (int i = 0; i < work.Stride; i += Vector<double>.Count)
        {
            Vector<double> near = work.Lanes(Row.Spare, i) - work.Lanes(Row.Slope, i), far = work.Lanes(Row.Argument, i) - work.Lanes(Row.Slope, i);
            work.Lanes(Row.TimeDerivative, i) = ((4 * near) - far) / (2 * δ);
        }
    }

    /// <summary>
    /// Fills the dense output and the error. A very stiff component ends right after a step of any length, so the pair's estimate says
    /// nothing of its interpolation. The defect in mid-step, passed through the stage matrix, does; the larger of the two counts.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Interpolate(OdeSystem system, double middle, double h)
    {
        Workspace w = work;
        double[][] dense = Dense;
        for (int i = 0; i < w.Stride; i += Vector<double>.Count)
        {
            Vector<double> d1 = w.Sum(dense[0], i), d2 = w.Sum(dense[1], i), d3 = w.Sum(dense[2], i);
            Vector<double> change = w.Lanes(Row.Next, i) - w.Lanes(Row.State, i);
            (w.Lanes(Row.Dense1, i), w.Lanes(Row.Dense2, i), w.Lanes(Row.Dense3, i)) = (d1, d2, d3);
            w.Lanes(Row.Argument, i) = w.Lanes(Row.State, i) + (0.5 * change) + (0.25 * d1) + (0.125 * d2) + (0.0625 * d3);
            w.Lanes(Row.Error, i) = (1 / h) * (change + (0.25 * (d2 + d3)));
        }

        system.Rhs(middle, w[Row.Argument], w[Row.Spare]);
        for (int i = 0; i < w.Stride; i += Vector<double>.Count)
        {
            w.Lanes(Row.Error, i) -= w.Lanes(Row.Spare, i);
        }

        matrix.Solve(w[Row.Error]);
        for (int i = 0; i < w.Stride; i += Vector<double>.Count)
        {
            Vector<double> worse = Vector.Max(Vector.Abs(w.Lanes(Row.Error, i)), Vector.Abs(w.Lanes(Row.Stage + 7, i)));

            // The product is NaN where the next slope is not finite, which refuses the step.
            w.Lanes(Row.Error, i) = worse + (0 * w.Lanes(Row.NextSlope, i));
        }
    }
}
