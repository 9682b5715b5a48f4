using EpiDsl.Numerics;

namespace EpiDsl.Control.Projected;

/// <summary>Lowers the penalised cost of an allocation by L-BFGS on the face that each iterate lies on.</summary>
internal sealed class Descent(Allocation allocation, List<Iterate> history)
{
    private const int Memory = 8;
    private const int MostTrials = 6;
    private const double Shrink = 0.3, LongestLength = 1e6;

    /// <summary>Progress is judged over the last third of the iterations, but over at least this many.</summary>
    private const int Window = 10;

    private readonly Face face = new(allocation);
    private readonly int size = allocation.Scheme.Wishes.Length;
    private readonly List<Pair> pairs = [];
    private readonly double[] direction = new double[allocation.Scheme.Wishes.Length];
    private double length = 1;

    /// <summary>What the last iterations gained, as a share of the objective: about what is left to gain.</summary>
    public double Remainder { get; private set; }

    /// <summary>Iterates until little is left to gain, or no step gains at all. False if the history grows to its limit first.</summary>
    public bool Run(double tolerance, int limit)
    {
        List<double> costs = [allocation.Cost];
        for (Remainder = 0; history.Count < limit;)
        {
            allocation.Formulation.Problem.Cancellation.ThrowIfCancellationRequested();
            bool gains = Step() || Restart();
            costs.Add(allocation.Cost);
            int span = Math.Min(costs.Count - 1, Math.Max(Window, costs.Count / 3));
            double recent = costs[^(1 + (gains ? span : Math.Min(span, 2)))] - allocation.Cost;
            Remainder = recent > 0 ? recent / allocation.Swept.Magnitude : 0;
            history.Add(new(allocation.Cost, Remainder));
            if (!gains || (span >= Window && Remainder <= tolerance))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Forgets the curvature, and tries the gradient alone, from a long step down to a very short one.</summary>
    private bool Restart()
    {
        const int Attempts = 3;
        pairs.Clear();
        length = Math.Max(length, 1);
        for (int attempt = 0; attempt < Attempts; attempt++, length *= Math.Pow(Shrink, MostTrials))
        {
            if (Step())
            {
                return true;
            }
        }

        return false;
    }

    private bool Step()
    {
        double cost = allocation.Cost, share = 1;
        double[] wishes = [.. allocation.Scheme.Wishes];
        Aim();
        for (int trial = 0; trial < MostTrials; trial++, share *= Shrink)
        {
            face.Move(direction, share, length);
            if (allocation.Evaluate() < cost)
            {
                length = Math.Min(trial == 0 ? length / Shrink : length * share, LongestLength);
                Remember();
                return true;
            }
        }

        wishes.CopyTo(allocation.Scheme.Wishes, 0);
        allocation.Evaluate();
        return false;
    }

    private void Remember()
    {
        Pair pair = pairs.Count == Memory ? pairs[0] : new(new double[size], new double[size], new double[size], new double[size]);
        pairs.Remove(pair);
        face.Means.CopyTo(pair.Step, 0);
        face.Gradient.CopyTo(pair.Change, 0);
        face.Read();
        Vectors.AddScaled(pair.Step, face.Means, -1, pair.Step);
        Vectors.AddScaled(pair.Change, face.Gradient, -1, pair.Change);
        pairs.Add(pair);
    }

    /// <summary>The two-loop recursion, with the pairs that show a positive curvature on this face.</summary>
    private void Aim()
    {
        const double LeastCosine = 1e-4;
        Span<double> q = direction.AsSpan(0, face.Count);
        Span<double> curvatures = stackalloc double[Memory], shares = stackalloc double[Memory];
        face.ShortenGradient(face.Gradient, q);
        bool isScaled = false;
        for (int p = pairs.Count - 1; p >= 0; p--)
        {
            Span<double> s = pairs[p].ShortStep.AsSpan(0, q.Length), y = pairs[p].ShortChange.AsSpan(0, q.Length);
            face.ShortenStep(pairs[p].Step, s);
            face.ShortenGradient(pairs[p].Change, y);
            (double curvature, double ss, double yy) = (Vectors.Dot(s, y), 0, 0);
            for (int f = 0; f < q.Length; f++)
            {
                double metric = face.Metric[face.Free[f]];
                (ss, yy) = (ss + (s[f] * s[f] / metric), yy + (y[f] * y[f] * metric));
            }

            curvatures[p] = curvature > LeastCosine * Math.Sqrt(ss * yy) ? curvature : 0;
            if (curvatures[p] > 0)
            {
                (length, isScaled) = (isScaled ? length : curvature / yy, true);
                shares[p] = Vectors.Dot(s, q) / curvature;
                Vectors.AddScaled(q, q, -shares[p], y);
            }
        }

        for (int f = 0; f < q.Length; f++)
        {
            q[f] *= -length * face.Metric[face.Free[f]];
        }

        for (int p = 0; p < pairs.Count; p++)
        {
            if (curvatures[p] > 0)
            {
                Vectors.AddScaled(q, q, -shares[p] - (Vectors.Dot(q, pairs[p].ShortChange) / curvatures[p]), pairs[p].ShortStep);
            }
        }
    }

    /// <summary>A change of the controls, the change of the gradient with it, and room for their short forms.</summary>
    private sealed record Pair(double[] Step, double[] Change, double[] ShortStep, double[] ShortChange);
}
