using EpiDsl.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Control.Direct;

/// <summary>Simulates a candidate by the <see cref="RadauEquations"/>, one interval at a time, and evaluates its functionals.</summary>
internal sealed class Collocation(Formulation formulation)
{
    private const int Stages = RadauPoints.Last;

    private readonly Kernels kernels = formulation.Kernels;
    private readonly double[] u = formulation.NewControls(), functionals = new double[formulation.Kernels.FunctionalCount];
    private readonly double[] stageTimes =
        new double[Stages], stageControls = [.. Enumerable.Repeat(formulation.NewControls(), Stages).SelectMany(all => all)];
    private double[]? freshInverse;

    public RadauEquations Equations { get; } = new(formulation.Kernels) { Scales = formulation.StateScale };

    /// <summary>
    /// Solves every interval, from the states of an earlier trajectory if there is one. Returns the first that fails, or −1.
    /// </summary>
    public int Simulate(Candidate candidate, Candidate? earlier)
    {
        for (int k = 0; k < candidate.Transcription.Intervals; k++)
        {
            Begin(candidate, k);
            if (!(earlier is not null && SolveFrom(earlier, candidate, k)) && !SolveFrom(null, candidate, k))
            {
                return k;
            }
        }

        return Finish(candidate) ? -1 : candidate.Transcription.Intervals - 1;
    }

    /// <summary>Sets an interval's end time from its shifts, and its first point from the interval before.</summary>
    public static void Begin(Candidate candidate, int k)
    {
        Transcription transcription = candidate.Transcription;
        ReadOnlySpan<double> weights = transcription.Moving.Weights(k + 1);
        double end = transcription.Nodes[k + 1].Time;
        for (int slot = 0; slot < weights.Length; slot++)
        {
            end += weights[slot] * candidate.Inputs[(k * transcription.Inputs) + slot];
        }

        candidate.Times[k + 1] = end;
        candidate.Arriving(k).CopyTo(candidate.Point(k, 0));
        // An amount that is not finite fails the interval.
        transcription.Nodes[k].Event?.TryJump(candidate.Times[k], candidate.Point(k, 0));
    }

    /// <summary>Corrects the points of an interval, with the given inverse for as long as that serves.</summary>
    public bool Solve(Candidate candidate, int k, ReadOnlySpan<double> inverse) =>
        Equations.Solve(Interval(candidate, k), inverse, freshInverse ??= new double[Equations.InverseSize]) && Accumulate(candidate, k);

    /// <summary>Adds the final parts of the functionals. False if one is not finite.</summary>
    public bool Finish(Candidate candidate)
    {
        int last = candidate.Transcription.Intervals;
        Span<double> integrals = candidate.IntegralsAt(last), totals = candidate.Excess.AsSpan(candidate.Transcription.FirstTotal);
        kernels.Final(candidate.End, candidate.Arriving(last), functionals);
        candidate.Objective = integrals[0] + functionals[0];
        for (int r = 0; r < totals.Length; r++)
        {
            totals[r] = formulation.Totals[r].Excess(integrals[1 + r] + functionals[formulation.Totals[r].Functional]);
        }

        return double.IsFinite(candidate.Objective) && Vectors.FirstNotFinite(totals) < 0;
    }

    public bool Invert(Candidate candidate, int k, Span<double> inverse) => Equations.Invert(Interval(candidate, k), inverse);

    public bool SolveFrom(Candidate? earlier, Candidate candidate, int k)
    {
        for (int j = 1; j < RadauPoints.Count; j++)
        {
            candidate.Point(k, 0).CopyTo(candidate.Point(k, j));
            earlier?.States.At(candidate.Time(k, RadauPoints.Share[j]), candidate.Point(k, j));
        }

        return Solve(candidate, k, default);
    }

    private RadauInterval Interval(Candidate candidate, int k)
    {
        for (int j = 0; j < Stages; j++)
        {
            stageTimes[j] = candidate.Time(k, RadauPoints.Share[j + 1]);
            candidate.Controls(k, RadauPoints.Share[j + 1], stageControls.AsSpan(j * u.Length));
        }

        return new(candidate.Length(k), stageTimes, stageControls, candidate.States.Points(k));
    }

    private bool Accumulate(Candidate candidate, int k)
    {
        Limit[] paths = formulation.Paths, totals = formulation.Totals;
        Span<double> integrals = candidate.IntegralsAt(k + 1);
        candidate.IntegralsAt(k).CopyTo(integrals);
        double check = 0;
        for (int j = paths.Length > 0 ? 0 : 1; j < RadauPoints.Count; j++)
        {
            double share = RadauPoints.Share[j], weight = candidate.Length(k) * RadauPoints.Weight[j];
            candidate.Controls(k, share, u);
            kernels.Running(candidate.Time(k, share), candidate.Point(k, j), u, functionals);
            for (int r = 0; j > 0 && r < integrals.Length; r++)
            {
                check += integrals[r] += weight * functionals[r == 0 ? 0 : totals[r - 1].Functional];
            }

            for (int p = 0; p < paths.Length; p++)
            {
                check += candidate.Excess[(((k * RadauPoints.Count) + j) * paths.Length) + p] = paths[p].Excess(
                    functionals[paths[p].Functional]);
            }
        }

        Bezier.FromPoints(candidate.Excess.AsSpan(k * RadauPoints.Count * paths.Length), paths.Length);
        return double.IsFinite(check);
    }
}
