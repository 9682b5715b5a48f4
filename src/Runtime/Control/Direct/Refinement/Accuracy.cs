using EpiDsl.Numerics;

namespace EpiDsl.Control.Direct;

/// <summary>
/// Judges a solution by simulating its control again with steps half as long, and says where the mesh must be finer. That second
/// simulation is some thirty times as accurate, so it is also the one reported.
/// </summary>
internal sealed class Accuracy
{
    /// <summary>The share of its scale by which a constraint may be broken.</summary>
    public const double Feasibility = 4e-7;

    // What halving the steps gains at the nodes, of order 5, and between them, of order 4.
    private const double NodeGain = 31, CubicGain = 15;

    private readonly InteriorPoint solved;
    private readonly Candidate coarse;
    private readonly Transcription transcription;
    private readonly Formulation formulation;
    private readonly double[] objectiveErrors, stateErrors, cubicErrors, clearanceErrors;
    private readonly double predictedGain;
    private double stateDrift, trust = 1;

    private Accuracy(InteriorPoint solved, Candidate fine)
    {
        (this.solved, coarse, Fine) = (solved, solved.Current, fine);
        (transcription, formulation) = (coarse.Transcription, coarse.Transcription.Formulation);
        int intervals = transcription.Intervals;
        (objectiveErrors, stateErrors, cubicErrors) = (new double[intervals], new double[intervals], new double[intervals]);
        MeasureLocalErrors();
        ControlErrors = ControlGain.Measure(solved);
        clearanceErrors =
            [.. Enumerable.Range(0, intervals).Select(k => formulation.Paths.Sum(path => ControlGain.OfClearance(solved, path, k)))];
        predictedGain = ControlErrors.Sum();
    }

    public Candidate Fine { get; }

    /// <summary>What a control that is free to bend would gain in each interval.</summary>
    public double[] ControlErrors { get; private set; }

    /// <summary>The relative error of <see cref="Fine"/>'s objective as the optimum.</summary>
    public double Estimate => (objectiveErrors.Sum() + clearanceErrors.Sum() + ControlErrors.Sum()) / (2 * solved.Magnitude);

    /// <summary>Null if the second simulation fails.</summary>
    public static Accuracy? Of(InteriorPoint solved, Collocation collocation)
    {
        Candidate coarse = solved.Current;
        Node[] halved = Mesh.Halved(coarse.Nodes());
        var fine = new Candidate(new(coarse.Transcription.Formulation, halved, coarse.Transcription.Ends));
        for (int k = 0; k < fine.Transcription.Intervals; k++)
        {
            for (int c = 0; c < fine.Transcription.Controls; c++)
            {
                // De Casteljau's halving.
                double left = coarse.Left(k / 2, c), right = coarse.Right(k / 2, c), line = (left + right) / 2, bulge =
                    coarse.Bulge(k / 2, c);
                (left, right) = coarse.Length(k / 2) == 0 ? (left, right)
                    : k % 2 == 0 ? (left, line + (bulge / 2)) : (line + (bulge / 2), right);
                fine.Set(k, c, left, ((left + right) / 2) + (bulge / 4), right);
            }
        }

        collocation.Equations.Tolerance = 1e-12;
        return collocation.Simulate(fine, coarse) < 0 ? new(solved, fine) : null;
    }

    /// <summary>
    /// Corrects the <see cref="ControlErrors"/> of the next mesh by what it has really gained. Along a constraint or a corner they
    /// can be far too high.
    /// </summary>
    public void Calibrate(Accuracy next)
    {
        bool isTelling = (formulation.Paths.Length > 0 || formulation.SeeksCorners) && predictedGain > 3 * next.predictedGain;
        next.trust = isTelling ? Math.Clamp(3 * Math.Abs(Fine.Objective - next.Fine.Objective) / predictedGain, 1e-3, 1)
            : next.predictedGain <= predictedGain ? trust : 1;
        next.ControlErrors = Array.ConvertAll(next.ControlErrors, error => next.trust * error);
    }

    /// <summary>Asks for the parts that bring the errors of integration within a tolerance.</summary>
    public void AskForIntegration(Span<int> parts, double tolerance)
    {
        double stateTolerance = Math.Max(tolerance, 1e-6);
        Mesh.AskForSum(parts, objectiveErrors, tolerance * solved.Magnitude, 5);
        Mesh.AskForSum(parts, clearanceErrors, tolerance * solved.Magnitude, formulation.Degree == 2 ? 3 : 2.5);
        AskForDrift(parts, stateDrift / (NodeGain * stateTolerance));
        for (int k = 0; k < parts.Length; k++)
        {
            Mesh.Ask(ref parts[k], cubicErrors[k] / (CubicGain * 10 * stateTolerance), 4);
        }
    }

    /// <summary>Asks for the parts that make the constraints hold in the second simulation, between its points too.</summary>
    public void AskForFeasibility(Span<int> parts)
    {
        foreach (Limit limit in formulation.Limits)
        {
            double allowed = (Feasibility * limit.Scale) + coarse.Violation(limit);
            if (!limit.HoldsAlways)
            {
                AskForDrift(parts, Fine.Violation(limit) / allowed);
                continue;
            }

            for (int k = 0; k < parts.Length; k++)
            {
                double worst = Math.Max(Fine.Peak(limit, 2 * k).Excess, Fine.Peak(limit, FineNode(k + 1) - 1).Excess);
                int start = k * transcription.PathsPerInterval;
                double drift = Fine.Excess[limit.Rank + (2 * start)] - coarse.Excess[limit.Rank + start];
                if (worst > allowed && drift > 0.3 * worst)
                {
                    AskForDrift(parts, Math.Max(worst, drift) / allowed);
                }

                // Once an interval nearly needs dividing, its neighbours' new shape may tip it over.
                Mesh.Ask(
                    ref parts[k],
                    worst > allowed ? (worst - Math.Max(drift, 0)) / (0.5 * allowed) : 0,
                    1.5 + Math.Max(formulation.Degree, 1));
            }
        }
    }

    private void AskForDrift(Span<int> parts, double factor)
    {
        if (factor > 1)
        {
            Mesh.AskForSum(parts, stateErrors, stateErrors.Sum() / factor, 5);
        }
    }

    private int FineNode(int node) => Math.Min(2 * node, Fine.Transcription.Intervals);

    /// <summary>What each interval adds to the difference of the two simulations, beyond what it passes on.</summary>
    private void MeasureLocalErrors()
    {
        int n = transcription.States, width = transcription.Width;
        double[] before = new double[width], middle = new double[n];
        for (int k = 0; k < transcription.Intervals; k++)
        {
            ReadOnlySpan<double> x = coarse.Arriving(k + 1), exact = Fine.Arriving(FineNode(k + 1)), rows =
                solved.Sensitivities.Transition(k);
            coarse.States.At(k, 0.5, middle);
            double weighted = 0;
            for (int i = 0; i < n; i++)
            {
                double local = exact[i] - x[i] - Blocks.Dot(rows[(i * width)..], before, width), scale = formulation.StateScale[i];
                weighted += solved.Lagrangian.Costate(k + 1)[i] * local;
                stateErrors[k] =
                    Math.Max(stateErrors[k], Math.Abs(local) / (Math.Abs(x[i]) + (Defect.Floor(coarse.Point(k, 0)[i], x[i]) * scale)));
                stateDrift = Math.Max(stateDrift, Math.Abs(exact[i] - x[i]) / scale);
                double bulge =
                    Fine.Arriving((2 * k) + 1)[i] - middle[i] - ((Fine.Point(2 * k, 0)[i] - coarse.Point(k, 0)[i] + exact[i] - x[i]) / 2);
                cubicErrors[k] = Math.Max(cubicErrors[k], Math.Abs(bulge) / scale);
            }

            weighted += LocalIntegralError(k, 0, solved.Sensitivities.Cost(k), before);
            foreach (Limit total in formulation.Totals)
            {
                double local = LocalIntegralError(k, 1 + total.Rank, rows[((n + total.Rank) * width)..], before);
                weighted += total.Sign * solved.Multipliers[transcription.FirstTotal + total.Rank] * local;
                stateErrors[k] = Math.Max(stateErrors[k], Math.Abs(local) / total.Scale);
            }

            objectiveErrors[k] = Math.Abs(weighted);
            for (int i = 0; i < n; i++)
            {
                before[i] = exact[i] - x[i];
            }
        }
    }

    private double LocalIntegralError(int k, int integral, ReadOnlySpan<double> row, double[] before) =>
        Fine.IntegralsAt(FineNode(k + 1))[integral] - Fine.IntegralsAt(2 * k)[integral]
        - (coarse.IntegralsAt(k + 1)[integral] - coarse.IntegralsAt(k)[integral]) - Blocks.Dot(row, before, before.Length);
}
