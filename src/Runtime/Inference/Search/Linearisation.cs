using EpiDsl.Numerics;

namespace EpiDsl.Inference;

/// <summary>The gradient g and the Gauss–Newton matrix H of a misfit in z, at one point after another.</summary>
internal sealed class Linearisation(Predictor predictor)
{
    private readonly int p = predictor.Unknowns.Count;
    private readonly double[][] columns =
        [.. Enumerable.Range(0, predictor.Unknowns.Count).Select(_ => new double[predictor.Data.Values.Length])];
    private readonly double[] slopes = new double[predictor.Data.Values.Length];
    private readonly double[] weights = new double[predictor.Data.Values.Length];
    private readonly double[] weighted = new double[predictor.Data.Values.Length];
    private Prediction? point;

    public double[] Gradient { get; } = new double[predictor.Unknowns.Count];

    /// <summary>H by rows; for a likelihood, the expected information.</summary>
    public double[] Information { get; } = new double[predictor.Unknowns.Count * predictor.Unknowns.Count];

    /// <summary>Σ w μ²: the information about a factor on the whole prediction, against which others are large or small.</summary>
    public double Signal { get; private set; }

    /// <summary>How much of the misfit may be the error of the solve.</summary>
    public double Noise { get; private set; }

    /// <summary>Whether steps leave alone the unknowns that move a jump.</summary>
    public bool HoldsJumps { get; set; }

    /// <summary>An unknown that steps leave alone, as in a profile.</summary>
    public int? Held { get; set; }

    /// <summary>False if the model cannot be differentiated there.</summary>
    public bool MoveTo(Prediction at, Misfit misfit)
    {
        bool known = ReferenceEquals(at, point);
        point = null;
        if (!known && !Enumerable.Range(0, p).All(j => predictor.Differentiate(at, j, columns[j])))
        {
            return false;
        }

        point = at;
        misfit.Linearise(at.Mean, slopes, weights);
        for (int j = 0; j < p; j++)
        {
            Gradient[j] = Vectors.Dot(slopes, columns[j]);
            Weigh(columns[j]);
            for (int k = 0; k <= j; k++)
            {
                Information[(j * p) + k] = Information[(k * p) + j] = Vectors.Dot(weighted, columns[k]);
            }
        }

        predictor.Unknowns.Priors.AddTo(at.Z, misfit.Unit, Gradient, Information);
        Weigh(at.Mean);
        Signal = Vectors.Dot(weighted, at.Mean);
        Noise = (1e-15 + (100 * at.Tolerance * at.Tolerance)) * Signal;
        for (int i = 0; i < slopes.Length; i++)
        {
            Noise += 10 * at.Tolerance * Math.Abs(slopes[i] * at.Mean[i]);
        }

        return Vectors.FirstNotFinite(Information) < 0 && Vectors.FirstNotFinite(Gradient) < 0;
    }

    /// <summary>The fall of the misfit that the quadratic model promises for a step.</summary>
    public double Promise(double[] step) =>
        -Enumerable.Range(0, p).Sum(j => step[j] * (Gradient[j] + (Vectors.Dot(step, Information.AsSpan(j * p, p)) / 2)));

    /// <summary>Solves (H + damping·I) step = −g within the bounds. Coordinates that run into one stop there, and the rest adapt.</summary>
    public double[] Step(double damping)
    {
        (double[] z, double[] lower, double[] upper) = (point!.Z, predictor.Unknowns.Lower, predictor.Unknowns.Upper);
        double[] step = new double[p];
        List<int> free = Free();
        while (free.Count > 0)
        {
            free.ForEach(j => step[j] = 0);
            double[] solution = SolveFor(free, step, damping);
            double Reach(int i) => ((solution[i] < 0 ? lower[free[i]] : upper[free[i]]) - z[free[i]]) / solution[i];
            int first = Enumerable.Range(0, free.Count).Where(i => solution[i] != 0 && Reach(i) < 1).OrderBy(Reach).FirstOrDefault(-1);
            for (int i = 0; i < free.Count; i++)
            {
                step[free[i]] = i == first ? Reach(i) * solution[i] : solution[i];
            }

            if (first < 0)
            {
                break;
            }

            free.RemoveAt(first);
        }

        return step;
    }

    /// <summary>The undamped step's promise, with the coordinates held that press on a bound: how far the minimum still is.</summary>
    public double Remaining()
    {
        List<int> free = Free();
        double[] step = SolveFor(free, new double[p], 1e-18 * Signal);
        return -free.Select((j, i) => Gradient[j] * step[i]).Sum() / 2;
    }

    private List<int> Free() =>
    [
        .. Enumerable.Range(0, p).Where(j => j != Held && !(HoldsJumps && predictor.MovesJump[j]))
            .Where(j => Gradient[j] > 0 ? point!.Z[j] > predictor.Unknowns.Lower[j] : point!.Z[j] < predictor.Unknowns.Upper[j]),
    ];

    private double[] SolveFor(List<int> free, double[] fixedStep, double damping)
    {
        double[] matrix = [.. free.SelectMany(j => free.Select(k => Information[(j * p) + k]))];
        double[] solution = [.. free.Select(j => -Gradient[j] - Vectors.Dot(fixedStep, Information.AsSpan(j * p, p)))];
        for (int i = 0; i < matrix.Length; i += free.Count + 1)
        {
            // The small factor keeps the matrix regular where the data cannot tell unknowns apart.
            matrix[i] = (matrix[i] * (1 + 1e-11)) + damping + 1e-300;
        }

        int[] pivots = new int[free.Count];
        if (!Lu.Factor(matrix, pivots))
        {
            return new double[free.Count];
        }

        Lu.Solve(matrix, pivots, solution);
        return solution;
    }

    private void Weigh(double[] column)
    {
        for (int i = 0; i < column.Length; i++)
        {
            weighted[i] = weights[i] * column[i];
        }
    }
}
