using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EpiDsl.Solving;

/// <summary>
/// The L-stable collocation method Radau IIA of order 9, with dense output of order 5, solved by a simplified Newton iteration as in
/// Hairer and Wanner, "Stiff differential equations solved by Radau methods" (1999).
/// </summary>
internal sealed class Radau(Workspace work, ErrorNorm norm, IStageSolver matrix) : Stepper
{
    private const int MostIterations = 9;

    // The error to report for a step that Newton's iteration cannot solve; it halves the step.
    private const double Unsolved = 20;

    // Halfway between the second and third stages, where the collocation polynomial strays most.
    private const double Probe = 0.43;

    private readonly Component[] components = new Component[work.Size];
    private readonly ComplexLanes[] unknowns = new ComplexLanes[work.Size];

    // The step that the components' polynomials belong to; of length 0 if there is none.
    private (double Start, double Length) known;

    /// <inheritdoc cref="IStageSolver.Cost"/>
    public double Cost => matrix.Cost;

    /// <summary>Drops what earlier steps taught it.</summary>
    public void Forget() => known = default;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Attempt(OdeSystem system, in Segment segment, double t, double h)
    {
        Predict(t, h, fromLast: t > segment.Start && t <= known.Start + (1.001 * known.Length) && h <= 10 * known.Length);

        // In mid-step, the Jacobian is nearer to that of every stage than at the start, which saves a third of the iterations.
        ComplexLanes shift = (1 / h) * RadauTableau.Eigenvalues;
        matrix.Prepare(system, segment.Inside(t + (RadauTableau.C[2] * h)), work[Row.Stage + 2], shift);

        double enough = Math.Max(0.03 * norm.StiffSlack, 2e-15 / norm.Relative), last = 0;
        for (int iteration = 1; iteration <= MostIterations; iteration++)
        {
            double change = Iterate(system, segment, t, h, shift);
            if (change <= enough || (change < last && change * change <= enough * (last - change)))
            {
                known = (t, h);

                // The floor keeps the next step within reach of the prediction, and of the iteration.
                return Math.Max(Conclude(system, segment, t, h) / norm.StiffSlack, iteration > 6 || matrix.IsStrained ? 0.5 : 1e-3);
            }

            if (!double.IsFinite(change) || (iteration > 3 && change >= last))
            {
                break;
            }

            last = change;
        }

        return double.IsNaN(norm.Of(Row.Error)) ? double.NaN : Unsolved;
    }

    public override double Stiffness(double h) => h * matrix.FastestOutflow();

    /// <summary>Starts the stages on the last step's polynomial, or else at the state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Predict(double t, double h, bool fromLast)
    {
        double start = fromLast ? (t - known.Start) / known.Length : 0, scale = fromLast ? h / known.Length : 0;
        Vector256<double> inner = Vector256.Create(start) + (scale * Vector256.Create(RadauTableau.C));
        Vector256<double> ends = Vector256.Create(start, start + scale, 0, 0);
        ComplexLanes[] toModes = RadauTableau.ToModes;
        for (int i = 0; i < components.Length; i++)
        {
            ref Component c = ref components[i];
            Vector256<double> atEnds = fromLast ? c.ChangeAt(ends) : default;
            (c.Inner, c.Last) = (fromLast ? c.ChangeAt(inner) - Vector256.Create(atEnds[0]) : default, atEnds[1] - atEnds[0]);
            c.Modes = (c.Last * toModes[4]).Plus(c.Inner[0], toModes[0]).Plus(c.Inner[1], toModes[1])
                .Plus(c.Inner[2], toModes[2]).Plus(c.Inner[3], toModes[3]);
            PlaceStages(i, c);
        }
    }

    /// <summary>One Newton iteration. Returns the norm of its correction, which it leaves in <see cref="Row.Error"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Iterate(OdeSystem system, in Segment segment, double t, double h, in ComplexLanes shift)
    {
        Workspace w = work;
        (double[] times, ComplexLanes[] toModes, Vector256<double>[] toStages) =
            (RadauTableau.C, RadauTableau.ToModes, RadauTableau.ToStages);
        for (int s = 0; s < times.Length; s++)
        {
            system.Rhs(segment.Inside(t + (times[s] * h)), w[s < 4 ? Row.Stage + s : Row.Next], w[Row.Stage + 4 + s]);
        }

        for (int i = 0; i < components.Length; i++)
        {
            unknowns[i] = default(ComplexLanes).Minus(shift, components[i].Modes)
                .Plus(w.At(Row.Stage + 4, i), toModes[0]).Plus(w.At(Row.Stage + 5, i), toModes[1]).Plus(w.At(Row.Stage + 6, i), toModes[2])
                .Plus(w.At(Row.Stage + 7, i), toModes[3]).Plus(w.At(Row.Stage + 8, i), toModes[4]);
        }

        if (!matrix.Solve(unknowns))
        {
            return double.PositiveInfinity;
        }

        for (int i = 0; i < components.Length; i++)
        {
            ref Component c = ref components[i];
            ref ComplexLanes δ = ref unknowns[i];
            Vector256<double> inner = Mix(toStages, δ.Re[0], δ.Re[1], δ.Re[2], δ.Im[1], δ.Im[2]);
            double last = δ.Re[0] + δ.Re[1] + δ.Re[2];
            (c.Modes, c.Inner, c.Last) = (c.Modes + δ, c.Inner + inner, c.Last + last);
            PlaceStages(i, c);
            w.At(Row.Error, i) = 0.4 * (Vector256.Sum(Vector256.Abs(inner)) + Math.Abs(last));
        }

        return norm.Of(Row.Error);
    }

    /// <summary>
    /// Fills the dense output, and measures its error by its defect x' − f, which the real stage matrix turns into an error of the state.
    /// The defect at the start shows what happens before the first stage; that at the probe, what a very stiff component does between
    /// stages. They travel through the matrix as one complex number.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Conclude(OdeSystem system, in Segment segment, double t, double h)
    {
        Workspace w = work;
        Vector256<double>[] toDense = RadauTableau.ToDense;
        Vector256<double> powers = Vector256.Create(1, Probe, Probe * Probe, Probe * Probe * Probe);
        Vector256<double> slopes = powers * (Vector256.Create(1.0, 2, 3, 4) - (Probe * Vector256.Create(2.0, 3, 4, 5)));
        for (int i = 0; i < components.Length; i++)
        {
            ref Component c = ref components[i];
            (c.Change, c.Bend) = (c.Last, Mix(toDense, c.Inner[0], c.Inner[1], c.Inner[2], c.Inner[3], c.Last));
            Scatter(c.Bend, Row.Dense, i);
            w.At(Row.Argument, i) = w.At(Row.State, i) + (Probe * (c.Change + ((1 - Probe) * Vector256.Dot(c.Bend, powers))));
        }

        system.Rhs(segment.Inside(t + (Probe * h)), w[Row.Argument], w[Row.Spare]);
        system.Rhs(segment.Inside(t + h), w[Row.Next], w[Row.NextSlope]);
        for (int i = 0; i < components.Length; i++)
        {
            ref Component c = ref components[i];
            double atProbe = ((1 / h) * (c.Change + Vector256.Dot(c.Bend, slopes))) - w.At(Row.Spare, i);
            double atStart = ((1 / h) * (c.Change + c.Bend[0])) - w.At(Row.Slope, i);
            unknowns[i] = new(Vector256.CreateScalar(atProbe), Vector256.CreateScalar(0.25 * atStart));
        }

        if (!matrix.Solve(unknowns))
        {
            return Unsolved * norm.StiffSlack;
        }

        for (int i = 0; i < components.Length; i++)
        {
            // The product is NaN where the next slope is not finite, which refuses the step.
            w.At(Row.Error, i) = double.MaxNative(Math.Abs(unknowns[i].Re[0]), Math.Abs(unknowns[i].Im[0])) + (0 * w.At(Row.NextSlope, i));
        }

        return norm.Of(Row.Error);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Mix(Vector256<double>[] columns, double a, double b, double c, double d, double e) =>
        (e * columns[4]) + ((a * columns[0]) + (b * columns[1])) + ((c * columns[2]) + (d * columns[3]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PlaceStages(int i, in Component c)
    {
        double x = work.At(Row.State, i);
        Scatter(Vector256.Create(x) + c.Inner, Row.Stage, i);
        work.At(Row.Next, i) = x + c.Last;
    }

    /// <summary>Puts each lane into a row of its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Scatter(Vector256<double> lanes, Row first, int i)
    {
        Workspace w = work;
        w.At(first, i) = lanes[0];
        w.At(first + 1, i) = lanes[1];
        w.At(first + 2, i) = lanes[2];
        w.At(first + 3, i) = lanes[3];
    }

    /// <summary>One component of the state within a step.</summary>
    private struct Component
    {
        /// <summary>z₁ to z₄.</summary>
        public Vector256<double> Inner;

        /// <summary>z₅.</summary>
        public double Last;

        /// <summary>The same as w.</summary>
        public ComplexLanes Modes;

        /// <summary>x₁ − x₀ of the last step that was solved.</summary>
        public double Change;

        /// <summary>d₁ to d₄ of that step.</summary>
        public Vector256<double> Bend;

        /// <summary>x(θ) − x₀ of that step.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Vector256<double> ChangeAt(Vector256<double> θ)
        {
            Vector256<double> high = Vector256.Create(Bend[2]) + (θ * Bend[3]);
            Vector256<double> bend = Vector256.Create(Bend[0]) + (θ * (Vector256.Create(Bend[1]) + (θ * high)));
            return θ * (Vector256.Create(Change) + ((Vector256<double>.One - θ) * bend));
        }
    }
}
