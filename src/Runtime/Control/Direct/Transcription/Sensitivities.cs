using System.Runtime.CompilerServices;
using EpiDsl.Numerics;
using static EpiDsl.Control.Direct.PointDerivatives;

namespace EpiDsl.Control.Direct;

/// <summary>First derivatives of all that an interval yields, in its vector. The end of the horizon counts as one more interval.</summary>
internal sealed class Sensitivities
{
    private const int Stages = RadauPoints.Last;

    private readonly Transcription transcription;
    private readonly Formulation formulation;
    private readonly Collocation collocation;
    private readonly int n, width, arguments, functionals, inverseSize;
    private readonly double[] inverses, points, transitions, costs, conditions, gradients;
    private readonly double[] forcing, sides, stretch, slope, running, row;

    public Sensitivities(Transcription transcription, Collocation collocation)
    {
        (this.transcription, this.collocation, formulation) = (transcription, collocation, transcription.Formulation);
        At = new(formulation, timeMoves: formulation.FreeEnd || (transcription.Shifts > 0 && formulation.UsesTime));
        (n, width, arguments, functionals) = (transcription.States, transcription.Width, At.Arguments, formulation.Kernels.FunctionalCount);
        int intervals = transcription.Intervals;
        inverseSize = collocation.Equations.InverseSize;
        inverses = new double[intervals * inverseSize];
        points = new double[((intervals * RadauPoints.Count) + 1) * arguments * width];
        gradients = new double[((intervals * RadauPoints.Count) + 1) * functionals * arguments];
        transitions = new double[intervals * transcription.FirstInput * width];
        (costs, conditions) = (new double[(intervals + 1) * width], new double[transcription.Conditions * width]);
        (forcing, sides) = (new double[Stages * n * width], new double[Stages * n * width]);
        (stretch, row, slope, running) = (new double[width], new double[width], new double[arguments], new double[functionals]);
        SetConstantRows();
    }

    public PointDerivatives At { get; }

    /// <summary>About how many numbers are kept of each interval, here and in the Newton step.</summary>
    public static long NumbersPerInterval(Formulation formulation)
    {
        long n = formulation.States, arguments = n + formulation.Free.Length, size =
            arguments + (formulation.Degree * formulation.Free.Length) + formulation.Totals.Length;
        return (9 * n * n) + (4 * arguments * (size + formulation.Limits.Length)) + (size * ((2 * size) + (4 * formulation.Paths.Length)))
            + 400;
    }

    /// <summary>See <see cref="RadauEquations.Invert"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Inverse(int k) => inverses.AsSpan(k * inverseSize, inverseSize);

    /// <summary>A row for each argument of the model at a point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Point(int k, int point) => points.AsSpan(((k * RadauPoints.Count) + point) * arguments * width, arguments * width);

    /// <summary>A row for each state and integral at the interval's end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Transition(int k) =>
        transitions.AsSpan(k * transcription.FirstInput * width, transcription.FirstInput * width);

    /// <summary>The row of the interval's part of the objective.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Cost(int k) => costs.AsSpan(k * width, width);

    /// <summary>The row of a condition's excess, and those that follow it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Condition(int condition) => conditions.AsSpan(condition * width);

    /// <summary>The gradient of a functional's running or final part, in the arguments at a point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Gradient(int k, int point, int functional) =>
        gradients.AsSpan(((((k * RadauPoints.Count) + point) * functionals) + functional) * arguments, arguments);

    /// <summary>The row of an interval's length. It is valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Stretch(int k, out bool stretches)
    {
        ReadOnlySpan<double> start = transcription.Moving.Weights(k), end = transcription.Moving.Weights(k + 1);
        stretches = false;
        for (int slot = 0; slot < start.Length; slot++)
        {
            stretches |= (stretch[transcription.FirstInput + slot] = end[slot] - start[slot]) != 0;
        }

        return stretch;
    }

    /// <summary>False if the collocation equations are singular.</summary>
    public bool Update(Candidate candidate, int k)
    {
        if (!collocation.Invert(candidate, k, Inverse(k)))
        {
            return false;
        }

        if (transcription.Nodes[k].Event is not null)
        {
            UpdatePulses(candidate, k);
        }

        UpdatePoints(candidate, k);
        Point(k, RadauPoints.Last)[..(n * width)].CopyTo(Transition(k));
        UpdateFunctionals(candidate, k);
        return true;
    }

    public void UpdateEnd(Candidate candidate)
    {
        int last = transcription.Intervals;
        At.MoveTo(candidate, last - 1, RadauPoints.Last);
        Project(Part.Final, last, 0, 0);
        row.CopyTo(Cost(last));
        for (int r = 0; r < formulation.Totals.Length; r++)
        {
            Project(Part.Final, last, 0, formulation.Totals[r].Functional);
            row[n + r] = 1;
            SetCondition(transcription.FirstTotal + r, formulation.Totals[r]);
        }
    }

    private void SetConstantRows()
    {
        int first = transcription.FirstInput, m = transcription.Controls;
        for (int index = 0; index <= transcription.Intervals * RadauPoints.Count; index++)
        {
            (int k, int j) = Math.DivRem(index, RadauPoints.Count);
            Span<double> rows = Point(k, j);
            double share = RadauPoints.Share[j];
            for (int i = 0; j == 0 && i < n; i++)
            {
                rows[(i * width) + i] = 1;
            }

            for (int c = 0; c < m; c++)
            {
                double bulge = formulation.Degree == 2 ? share * (1 - share) : 0;
                Span<double> coefficients = rows[(((n + c) * width) + first + transcription.Shifts + c)..];
                coefficients[0] += 1 - share - bulge;
                coefficients[formulation.Degree / 2 * m] += 2 * bulge;
                coefficients[formulation.Degree * m] += share - bulge;
            }

            for (int slot = 0; arguments > n + m && slot < transcription.Shifts; slot++)
            {
                double start = transcription.Moving.Weights(k)[slot];
                rows[((n + m) * width) + first + slot] = j == 0
                    ? start
                    : double.Lerp(start, transcription.Moving.Weights(k + 1)[slot], share);
            }
        }
    }

    private void UpdatePulses(Candidate candidate, int k)
    {
        At.MoveBefore(candidate, k);
        for (int i = 0; i < n; i++)
        {
            Array.Clear(At.Costate);
            At.Costate[i] = 1;
            At.Gradient(Part.Pulses, slope);
            slope.AsSpan(0, n).CopyTo(Point(k, 0)[(i * width)..]);
        }
    }

    /// <summary>Solves (I − h a ⊗ ∂f/∂x) dX = dx + a ⊗ (h ∂f/∂u du + h ∂f/∂t dt + f dh).</summary>
    private void UpdatePoints(Candidate candidate, int k)
    {
        int block = n * width;
        double h = candidate.Length(k);
        ReadOnlySpan<double> dh = Stretch(k, out bool stretches);
        Span<double> f = slope.AsSpan(0, n);
        Array.Clear(forcing);
        for (int j = 0; j < Stages; j++)
        {
            At.MoveTo(candidate, k, j + 1);
            Span<double> target = forcing.AsSpan(j * block, block), rows = Point(k, j + 1);
            for (int argument = n; argument < arguments; argument++)
            {
                At.RhsSlope(argument, f);
                for (int i = 0; i < n; i++)
                {
                    Blocks.AddRow(target[(i * width)..], h * f[i], rows[(argument * width)..], width);
                }
            }

            if (stretches)
            {
                At.Rhs(f);
                Blocks.AddProduct(target, f, (1, 0), dh, n, 1, width);
            }

            Point(k, 0)[..block].CopyTo(sides.AsSpan(j * block));
        }

        Blocks.AddProduct(sides, RadauPoints.Butcher, (Stages, 1), forcing, Stages, Stages, block);
        Array.Clear(forcing);
        Blocks.AddProduct(forcing, Inverse(k), (1, collocation.Equations.Width), sides, Stages * n, Stages * n, width);
        for (int j = 0; j < Stages; j++)
        {
            forcing.AsSpan(j * block, block).CopyTo(Point(k, j + 1));
        }
    }

    private void UpdateFunctionals(Candidate candidate, int k)
    {
        Limit[] paths = formulation.Paths, totals = formulation.Totals;
        ReadOnlySpan<double> dh = Stretch(k, out bool stretches);
        Span<double> cost = Cost(k), integrals = Transition(k).Slice(n * width, totals.Length * width);
        cost.Clear();
        integrals.Clear();
        for (int j = paths.Length > 0 ? 0 : 1; j < RadauPoints.Count; j++)
        {
            At.MoveTo(candidate, k, j);
            if (stretches)
            {
                At.Running(running);
            }

            for (int r = -1; j > 0 && r < totals.Length; r++)
            {
                int functional = r < 0 ? 0 : totals[r].Functional;
                Span<double> target = r < 0 ? cost : integrals[(r * width)..];
                Project(Part.Running, k, j, functional);
                Blocks.AddRow(target, candidate.Length(k) * RadauPoints.Weight[j], row, width);
                Blocks.AddRow(target, running[functional] * RadauPoints.Weight[j], dh, width);
            }

            for (int p = 0; p < paths.Length; p++)
            {
                Project(Part.Running, k, j, paths[p].Functional);
                SetCondition((((k * RadauPoints.Count) + j) * paths.Length) + p, paths[p]);
            }
        }

        Bezier.FromPoints(Condition(k * transcription.PathsPerInterval), paths.Length * width);
        for (int r = 0; r < totals.Length; r++)
        {
            integrals[(r * width) + n + r] = 1;
        }
    }

    /// <summary>Puts the derivative of a functional at a point, in the interval's vector, into <see cref="row"/>.</summary>
    private void Project(Part part, int k, int point, int functional)
    {
        Span<double> gradient = Gradient(k, point, functional), rows = Point(k, point);
        At.Gradient(part, functional, gradient);
        Array.Clear(row);
        for (int a = 0; a < gradient.Length; a++)
        {
            // As in the Jacobian, an infinite slope at an empty compartment is left out.
            gradient[a] = double.IsFinite(gradient[a]) ? gradient[a] : 0;
            if (gradient[a] != 0)
            {
                Blocks.AddRow(row, gradient[a], rows[(a * width)..], width);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetCondition(int condition, Limit limit)
    {
        Condition(condition)[..width].Clear();
        Blocks.AddRow(Condition(condition), limit.Sign, row, width);
    }
}
