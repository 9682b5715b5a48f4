using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;
using EpiDsl.Solving;

namespace EpiDsl.Control.Direct;

/// <summary>
/// Derivatives of the model at one point, in its <em>arguments</em>: the state, the free controls and, where nodes move, the time.
/// Second derivatives are differences of the analytic gradient.
/// </summary>
internal sealed class PointDerivatives
{
    private const double RelativeStep = 1e-7;

    private readonly Formulation formulation;
    private readonly Kernels kernels;
    private readonly int n, m;
    private readonly double[] x, u, gu, unit, stepped;
    private double t, timeStep;
    private Event? due;

    public PointDerivatives(Formulation formulation, bool timeMoves)
    {
        (this.formulation, kernels, n, m) = (formulation, formulation.Kernels, formulation.States, formulation.Free.Length);
        Arguments = n + m + (timeMoves ? 1 : 0);
        (x, u, gu, unit) = (new double[n], formulation.NewControls(), new double[kernels.ControlCount], new double[kernels.ControlCount]);
        (Costate, Weights, stepped) = (new double[n], new double[kernels.FunctionalCount], new double[Arguments]);
    }

    /// <summary>What is differentiated.</summary>
    public enum Part
    {
        /// <summary>λ·f + w·Running.</summary>
        Running,

        /// <summary>w·Final.</summary>
        Final,

        /// <summary>λ·(the state after the event that it has moved before).</summary>
        Pulses,
    }

    public int Arguments { get; }

    /// <summary>λ.</summary>
    public double[] Costate { get; }

    /// <summary>w.</summary>
    public double[] Weights { get; }

    /// <summary>The share of its scale within which an argument counts as on a corner; 0 if corners are not looked for.</summary>
    public double CornerWidth { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveTo(Candidate candidate, int k, int point)
    {
        double share = RadauPoints.Share[point];
        candidate.Point(k, point).CopyTo(x);
        candidate.Controls(k, share, u);
        t = candidate.Time(k, share);
        timeStep = (share < 0.5 ? 1 : -1) * double.MinNative(RelativeStep * candidate.End, 0.1 * candidate.Length(k));
    }

    /// <summary>Moves to just before the pulses of a node.</summary>
    public void MoveBefore(Candidate candidate, int node)
    {
        candidate.Arriving(node).CopyTo(x);
        (t, due) = (candidate.Times[node], candidate.Transcription.Nodes[node].Event);
    }

    public void Rhs(Span<double> f) => kernels.Rhs(t, x, u, f);

    public void Running(Span<double> q) => kernels.Running(t, x, u, q);

    /// <summary>The derivative of f in an argument that follows the state.</summary>
    public void RhsSlope(int argument, Span<double> slope)
    {
        Array.Clear(unit);
        if (argument < n + m)
        {
            unit[formulation.Free[argument - n]] = 1;
        }

        kernels.RhsTangent(t, x, u, new(argument < n + m ? 0 : 1, kernels.Zeros(n), unit, kernels.Zeros(kernels.Parameters.Length)), slope);
    }

    /// <summary>The gradient of one functional alone. It overwrites <see cref="Weights"/>.</summary>
    public void Gradient(Part part, int functional, Span<double> gradient)
    {
        Array.Clear(Weights);
        Weights[functional] = 1;
        Gradient(part, kernels.Zeros(n), gradient);
    }

    public void Gradient(Part part, Span<double> gradient) => Gradient(part, Costate, gradient);

    /// <summary>The gradient, and the Hessian by rows.</summary>
    public void Hessian(Part part, Span<double> gradient, Span<double> hessian)
    {
        int size = Arguments;
        Gradient(part, Costate, gradient);
        for (int a = 0; a < size; a++)
        {
            ref double argument = ref a < n ? ref x[a] : ref a < n + m ? ref u[formulation.Free[a - n]] : ref t;
            double value = argument;
            argument += a < n ? RelativeStep * (Math.Abs(value) + (1e-3 * formulation.StateScale[a]))
                : a < n + m ? ControlStep(a - n, value) : timeStep;
            double reciprocal = 1 / (argument - value);
            Gradient(part, Costate, stepped);
            if (CornerWidth > 0 && a < n + m && part == Part.Running)
            {
                reciprocal = 1 / StepAcrossCorner(a, ref argument, value, gradient[a]);
            }

            argument = value;
            for (int b = 0; b < size; b++)
            {
                double entry = (stepped[b] - gradient[b]) * reciprocal;
                hessian[(a * size) + b] = double.IsFinite(entry) ? entry : 0;
            }

            for (int b = 0; b < a; b++)
            {
                hessian[(a * size) + b] = hessian[(b * size) + a] = (hessian[(a * size) + b] + hessian[(b * size) + a]) / 2;
            }
        }
    }

    /// <summary>
    /// Looks for a corner of abs, min or max near an argument, and returns the step that just crosses it, with the gradient there in
    /// <see cref="stepped"/>. That secant gives a parabola above the corner, so Newton's steps close in on it, as in reweighted
    /// least squares.
    /// </summary>
    private double StepAcrossCorner(int a, ref double argument, double value, double slope)
    {
        double scale = a < n ? formulation.StateScale[a] : formulation.ControlScale[a - n];
        double best = argument - value, steepest = Math.Abs((stepped[a] - slope) / best);
        foreach (double sign in (ReadOnlySpan<double>)[1, -1])
        {
            double room = a < n ? Math.Abs(value) : Math.Abs(formulation.Bound(a - n, (int)sign) - value), previous = 0;
            for (double step = Math.Min(0.3 * scale, 0.9 * room); step > CornerWidth * scale; step /= 2)
            {
                argument = value + (sign * step);
                Gradient(Part.Running, Costate, stepped);
                double secant = (stepped[a] - slope) / (sign * step);
                if (!(secant > previous * 1.05))
                {
                    break;
                }

                (best, steepest) = previous > 0 && secant > 1.5 * steepest ? (sign * step, secant / 1.5) : (best, steepest);
                previous = secant;
            }
        }

        argument = value + best;
        Gradient(Part.Running, Costate, stepped);
        return argument - value;
    }

    /// <summary>Away from the nearer bound, beyond which the model may have no value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ControlStep(int c, double value)
    {
        double scale = formulation.ControlScale[c], step = double.MinNative(RelativeStep * (Math.Abs(value) + (1e-2 * scale)), 0.1 * scale);
        return value - formulation.Lower[c] <= formulation.Upper[c] - value ? step : -step;
    }

    private void Gradient(Part part, ReadOnlySpan<double> λ, Span<double> gradient)
    {
        double inTime = 0;
        if (part == Part.Running)
        {
            inTime = kernels.Gradient(t, x, u, λ, Weights, gradient[..n], gu);
        }
        else if (part == Part.Final)
        {
            inTime = kernels.FinalGradient(t, x, Weights, gradient[..n]);
        }
        else
        {
            λ.CopyTo(gradient);
            due!.Adjoint(t, x, gradient[..n]);
        }

        for (int c = 0; c < m; c++)
        {
            gradient[n + c] = part == Part.Running ? gu[formulation.Free[c]] : 0;
        }

        if (Arguments > n + m)
        {
            gradient[n + m] = inTime;
        }
    }
}
