using System.Runtime.CompilerServices;
using EpiDsl.Numerics;
using static EpiDsl.Control.Direct.PointDerivatives;

namespace EpiDsl.Control.Direct;

/// <summary>The costates of the discrete problem, and with them the Hessian of each interval's part of the Lagrangian.</summary>
internal sealed class Lagrangian
{
    private const int Stages = RadauPoints.Last;

    private readonly Transcription transcription;
    private readonly Formulation formulation;
    private readonly Sensitivities first;
    private readonly PointDerivatives at;
    private readonly int n, width, size, arguments;
    private readonly double[] hessians, costates, stageCostates, controlSlopes, controlCurvatures;
    private readonly double[] weights, side, multipliers, gradient, hessian, product, cross;

    public Lagrangian(Transcription transcription, Sensitivities sensitivities, int inverseWidth)
    {
        (this.transcription, formulation, first, at) = (transcription, transcription.Formulation, sensitivities, sensitivities.At);
        (n, width, size, arguments) = (transcription.States, transcription.Width, transcription.Size, at.Arguments);
        int intervals = transcription.Intervals, controls = intervals * RadauPoints.Count * transcription.Controls;
        (hessians, costates) = (new double[(intervals + 1) * size * width], new double[(intervals + 1) * n]);
        (stageCostates, controlSlopes, controlCurvatures) =
            (new double[intervals * Stages * n], new double[controls], new double[controls]);
        (weights, side, multipliers) = (new double[formulation.Kernels.FunctionalCount], new double[inverseWidth], new double[Stages * n]);
        (gradient, hessian) = (new double[arguments], new double[arguments * arguments]);
        (product, cross) = (new double[arguments * width], new double[width]);
    }

    /// <summary>The Hessian in an interval's vector, by padded rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Hessian(int k) => hessians.AsSpan(k * size * width, size * width);

    /// <summary>The costate of the state that arrives at a node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Costate(int node) => costates.AsSpan(node * n, n);

    /// <summary>The costate at a collocation point, times its quadrature weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> WeightedCostate(int k, int point) => stageCostates.AsSpan(((k * Stages) + point - 1) * n, n);

    /// <summary>The first and second derivative of the Lagrangian in a control at one point alone.</summary>
    public (double Slope, double Curvature) InControl(int k, int point, int control)
    {
        int index = (((k * RadauPoints.Count) + point) * transcription.Controls) + control;
        return (controlSlopes[index], controlCurvatures[index]);
    }

    /// <summary>The derivative of the Lagrangian in a control throughout an interval.</summary>
    public double InControl(int k, int control) =>
        InControl(k, 0, control).Slope + InControl(k, 1, control).Slope + InControl(k, 2, control).Slope + InControl(k, 3, control).Slope;

    /// <summary>Differentiates at a trajectory, given the multiplier of each condition. False where that is not possible.</summary>
    public bool Update(Candidate candidate, ReadOnlySpan<double> y)
    {
        Array.Clear(hessians);
        UpdateEnd(candidate, y);
        for (int k = transcription.Intervals - 1; k >= 0; k--)
        {
            formulation.Problem.Cancellation.ThrowIfCancellationRequested();
            if (!first.Update(candidate, k))
            {
                return false;
            }

            UpdateCostates(candidate, k, y);
            for (int j = formulation.Paths.Length > 0 ? 0 : 1; j < RadauPoints.Count; j++)
            {
                AddPoint(candidate, k, j, y);
            }

            if (transcription.Nodes[k].Event is not null)
            {
                AddPulses(candidate, k);
            }
        }

        return true;
    }

    private void UpdateEnd(Candidate candidate, ReadOnlySpan<double> y)
    {
        int last = transcription.Intervals;
        first.UpdateEnd(candidate);
        weights[0] = 1;
        for (int r = 0; r < formulation.Totals.Length; r++)
        {
            weights[formulation.Totals[r].Functional] = formulation.Totals[r].Sign * y[transcription.FirstTotal + r];
        }

        weights.CopyTo(at.Weights, 0);
        at.Hessian(Part.Final, gradient, hessian);
        gradient.AsSpan(0, n).CopyTo(Costate(last));
        AddCongruence(last, 0);
    }

    /// <summary>The weight of each functional's running part at a point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Weigh(double quadrature, int k, int point, ReadOnlySpan<double> y)
    {
        Limit[] paths = formulation.Paths;
        for (int f = 0; f < weights.Length; f++)
        {
            at.Weights[f] = quadrature * weights[f];
        }

        for (int p = 0; !y.IsEmpty && p < paths.Length; p++)
        {
            at.Weights[paths[p].Functional] =
                paths[p].Sign * Bezier.OnPoint(y[((k * transcription.PathsPerInterval) + p)..], paths.Length, point);
        }
    }

    private void UpdateCostates(Candidate candidate, int k, ReadOnlySpan<double> y)
    {
        Span<double> λ = Costate(k), inverse = first.Inverse(k);
        λ.Clear();
        Array.Clear(side);
        Costate(k + 1).CopyTo(side.AsSpan((Stages - 1) * n));
        for (int j = formulation.Paths.Length > 0 ? 0 : 1; j < RadauPoints.Count; j++)
        {
            Span<double> target = j == 0 ? λ : side.AsSpan((j - 1) * n, n);
            Weigh(candidate.Length(k) * RadauPoints.Weight[j], k, j, y);
            for (int f = 0; f < weights.Length; f++)
            {
                ReadOnlySpan<double> slopes = first.Gradient(k, j, f);
                for (int i = 0; i < target.Length; i++)
                {
                    target[i] += at.Weights[f] * slopes[i];
                }
            }
        }

        for (int i = 0; i < multipliers.Length; i++)
        {
            multipliers[i] = Blocks.Dot(inverse[(i * side.Length)..], side, side.Length);
        }

        ReadOnlySpan<double> a = RadauPoints.Butcher;
        Span<double> stages = stageCostates.AsSpan(k * Stages * n, Stages * n);
        for (int i = 0; i < n; i++)
        {
            double ν0 = multipliers[i], ν1 = multipliers[n + i], ν2 = multipliers[(2 * n) + i];
            λ[i] += ν0 + ν1 + ν2;
            for (int j = 0; j < Stages; j++)
            {
                stages[(j * n) + i] = (a[j] * ν0) + (a[Stages + j] * ν1) + (a[(2 * Stages) + j] * ν2);
            }
        }
    }

    private void AddPoint(Candidate candidate, int k, int j, ReadOnlySpan<double> y)
    {
        double h = candidate.Length(k);
        at.MoveTo(candidate, k, j);
        for (int i = 0; i < n; i++)
        {
            at.Costate[i] = j == 0 ? 0 : h * WeightedCostate(k, j)[i];
        }

        Weigh(h * RadauPoints.Weight[j], k, j, y);
        at.Hessian(Part.Running, gradient, hessian);
        AddCongruence(k, j);
        for (int c = 0, index = ((k * RadauPoints.Count) + j) * transcription.Controls; c < transcription.Controls; c++, index++)
        {
            (controlSlopes[index], controlCurvatures[index]) = (gradient[n + c], hessian[(n + c) * (arguments + 1)]);
        }

        // The length multiplies the Hamiltonian, which adds the product of their derivatives.
        ReadOnlySpan<double> dh = first.Stretch(k, out bool stretches);
        if (stretches && j > 0)
        {
            WeightedCostate(k, j).CopyTo(at.Costate);
            Weigh(RadauPoints.Weight[j], k, j, default);
            at.Gradient(Part.Running, gradient);
            Array.Clear(cross);
            Blocks.AddProduct(cross, gradient, (0, 1), first.Point(k, j), 1, arguments, width);
            Blocks.AddProduct(Hessian(k), dh, (1, 0), cross, size, 1, width);
            Blocks.AddProduct(Hessian(k), cross, (1, 0), dh, size, 1, width);
        }
    }

    private void AddPulses(Candidate candidate, int k)
    {
        at.MoveBefore(candidate, k);
        Costate(k).CopyTo(at.Costate);
        at.Hessian(Part.Pulses, gradient, hessian);
        gradient.AsSpan(0, n).CopyTo(Costate(k));
        for (int i = 0; i < n; i++)
        {
            Span<double> row = Hessian(k).Slice(i * width, n);
            Numerics.Vectors.AddScaled(row, row, 1, hessian.AsSpan(i * arguments));
        }
    }

    /// <summary>Carries the Hessian in a point's arguments over to the interval's vector.</summary>
    private void AddCongruence(int k, int point)
    {
        if (hessian.AsSpan().ContainsAnyExcept(0.0))
        {
            Span<double> rows = first.Point(k, point);
            Array.Clear(product);
            Blocks.AddProduct(product, hessian, (arguments, 1), rows, arguments, arguments, width);
            Blocks.AddProduct(Hessian(k), rows, (1, width), product, size, arguments, width);
        }
    }
}
