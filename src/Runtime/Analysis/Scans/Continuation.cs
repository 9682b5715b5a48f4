using EpiDsl.Numerics;

namespace EpiDsl.Analysis;

/// <summary>
/// Follows a branch of equilibria one way from a point, by predictor and corrector. A step is measured against the range for the scanned
/// value and against each state's own size, so that small compartments are followed as closely as large ones.
/// </summary>
internal sealed class Continuation
{
    private const int MostPoints = 5000;

    private readonly BranchCorrector corrector;
    private readonly ScanAxis axis;
    private readonly ScannedModel model;
    private readonly double[] peaks;
    private readonly double longestStep;

    public Continuation(ScannedModel model, BranchCorrector corrector, ScanAxis axis, CurvePoint start)
    {
        (this.model, this.corrector, this.axis) = (model, corrector, axis);
        double largest = start.X.Max();
        peaks = Array.ConvertAll(start.X, x => x > 0 ? x : (1e-3 * largest) + 1e-100);
        longestStep = Math.Clamp(1.0 / (axis.Values.Length - 1), 1e-3, 0.02);
        Points = [start];
    }

    public enum End
    {
        /// <summary>It reached an end of the range.</summary>
        LeftRange,

        /// <summary>An infection or a species died out: the last point is where it meets a branch without it.</summary>
        Vanished,

        /// <summary>It came back to its start.</summary>
        Closed,

        Lost,
    }

    public List<CurvePoint> Points { get; }

    public End Follow(CancellationToken cancellationToken)
    {
        for (double h = longestStep / 4; h > 1e-12 && Points.Count < MostPoints;)
        {
            cancellationToken.ThrowIfCancellationRequested();
            CurvePoint here = Points[^1];
            double[] scales = Scales(here.Z), direction = Direction(here, scales);
            double edge = direction[^1] > 0 ? axis.High : axis.Low, toEdge = direction[^1] == 0 ? 1 : (edge - here.Value) / direction[^1];
            double toExtinction = here.X.Select((x, i) => x > 0 && direction[i] < 0 ? x / -direction[i] : 1).Min();
            if (toEdge <= 0)
            {
                return End.LeftRange;
            }

            if (toExtinction < 1e-4 && toExtinction < 1.01 * toEdge && Extinct(here.Z, direction, toExtinction) is { } end)
            {
                Points.Add(here with { Z = end });
                return End.Vanished;
            }

            if (toExtinction < 1e-13)
            {
                return End.Lost;
            }

            // A state may empty just at the edge, where the rate that fills it is 0.
            bool lands = toEdge < 1e-4 && toEdge < 1.01 * toExtinction;
            double step = Math.Min(h, lands ? toEdge : Math.Min(0.9 * toExtinction, toEdge));
            if (Step(here, direction, scales, step, landing: step == toEdge ? edge : null) is not { } next)
            {
                h = step / 2;
                continue;
            }

            Accept(next);
            h = Math.Min(1.5 * h, longestStep);
            if (Points.Count > 4 && Spans(here.Z, next.Z, Points[0].Z, scales, slack: 0))
            {
                Points[^1] = Points[0] with { Held = next.Held };
                return End.Closed;
            }
        }

        return End.Lost;
    }

    /// <summary>Whether a point lies on the part of the branch that has been followed.</summary>
    public bool Passes(double[] z) =>
        Points.Zip(Points.Skip(1)).Any(segment => Spans(segment.First.Z, segment.Second.Z, z, Scales(segment.First.Z), slack: 0.1));

    /// <summary>Whether z is as near the chord from a to b as the branch between them can be.</summary>
    private static bool Spans(double[] a, double[] b, double[] z, double[] scales, double slack)
    {
        double[] chord = Scaled(a, b, scales), offset = Scaled(a, z, scales);
        double length = Vectors.Dot(chord, chord), along = Vectors.Dot(chord, offset) / length;
        return along >= -slack && along <= 1 + slack && Vectors.Dot(offset, offset) - (along * along * length) <= 0.02 * length;
    }

    private static double[] Scaled(double[] from, double[] to, double[] scales) =>
        [.. scales.Select((scale, i) => (to[i] - from[i]) / scale)];

    /// <summary>The tangent whose largest scaled component is ±1.</summary>
    private static double[] Direction(CurvePoint point, double[] scales)
    {
        double length = point.Tangent.Select((slope, i) => Math.Abs(slope) / scales[i]).Max();
        return Array.ConvertAll(point.Tangent, slope => slope / length);
    }

    /// <summary>A step of 0.01 changes no state by more than 5% of its size, nor the value by more than 1% of the range.</summary>
    private double[] Scales(double[] z) => [.. peaks.Select((peak, i) => Math.Max(5 * z[i], peak)), axis.Width];

    /// <summary>Where the tangent empties some states; null unless they would stay empty, as a strain or a species does.</summary>
    private double[]? Extinct(double[] z, double[] direction, double step)
    {
        double value = Math.Clamp(z[^1] + (step * direction[^1]), axis.Low, axis.High);
        double[] x = [.. z[..^1].Select((state, i) => state + (step * direction[i]))];
        int[] emptied = [.. Enumerable.Range(0, x.Length).Where(i => x[i] <= 0.05 * z[i]).Intersect(model.Study.Structure.Active)];
        int[] staying = model.At(value) is { } kernels ? model.Study.Field(kernels).StayingEmpty(x, emptied) : emptied;
        return Array.Exists(staying, i => z[i] > 0) ? [.. x.With(emptied, 0), value] : null;
    }

    private CurvePoint? Step(CurvePoint here, double[] direction, double[] scales, double step, double? landing)
    {
        double[] guess = [.. here.Z.Select((z, i) => z + (step * direction[i]))];
        guess[^1] = landing ?? guess[^1];
        IEnumerable<int> moving = Enumerable.Range(0, guess.Length)
            .Where(i => direction[i] != 0)
            .OrderByDescending(i => Math.Abs(direction[i]) / scales[i]);

        // A corner in the rates is a corner in the branch. No step is short enough to round it, and any coordinate may turn back there.
        bool atCorner = step < 1e-6;
        foreach (int held in landing is null ? moving.Take(atCorner ? 8 : 1) : [guess.Length - 1])
        {
            if (corrector.Correct(guess, held) is { } next && next.Value >= axis.Low && next.Value <= axis.High
                && Vectors.MaxNorm(Scaled(guess, next.Z, scales)) <= (atCorner ? 1e-4 : 0.1 * step))
            {
                return direction[held] > 0 ? next : next.Reversed();
            }
        }

        return null;
    }

    private void Accept(CurvePoint point)
    {
        Points.Add(point);
        for (int i = 0; i < peaks.Length; i++)
        {
            peaks[i] = Math.Max(peaks[i], point.Z[i]);
        }
    }
}
