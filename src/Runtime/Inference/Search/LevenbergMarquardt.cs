using EpiDsl.Numerics;

namespace EpiDsl.Inference;

internal enum Halt
{
    Minimum,

    /// <summary>No step helps, though the gradient promises that one should: the misfit has a corner or a cliff there.</summary>
    Corner,
    OutOfIterations,
}

/// <summary>Where a search ended.</summary>
internal sealed record Descent(Prediction Point, Halt Halt, int Iterations);

/// <summary>
/// Levenberg–Marquardt within bounds, with the damping rule of Nielsen, "Damping parameter in Marquardt's method" (1999). On a likelihood
/// it is damped Fisher scoring. MathNet's has neither weights that follow the mean, nor points at which the model cannot be solved.
/// </summary>
internal sealed class LevenbergMarquardt(Predictor predictor)
{
    // No value changes by more than a factor e² in a step, lest it leap to where it no longer matters.
    private const double LongestStep = 2;

    // A fall of this share of the variance is a step of about a twentieth of a standard error.
    private const double Insignificant = 1e-3;

    // A search that gains nothing significant in so many iterations is creeping along the floor of a valley.
    private const int Patience = 50;

    private double damping;

    public Linearisation Local { get; } = new(predictor);

    /// <summary>Descends until the minimum is within <paramref name="precision"/> standard errors. Null if it cannot start.</summary>
    public Descent? Minimise(Prediction start, Misfit misfit, double precision, int mostIterations)
    {
        Local.HoldsJumps = false;
        Descent? descent = Descend(start, misfit, precision, mostIterations);
        if (descent is not { Halt: Halt.Corner } || !predictor.MovesJump.Contains(true))
        {
            return descent;
        }

        // A switch that has come to rest on an observation blocks every step, but the other unknowns can still improve.
        Local.HoldsJumps = true;
        return Descend(descent.Point, misfit, precision, mostIterations - descent.Iterations) is { } rest
            ? descent with { Point = rest.Point, Iterations = descent.Iterations + rest.Iterations }
            : descent;
    }

    private Descent? Descend(Prediction start, Misfit misfit, double precision, int mostIterations)
    {
        (Prediction point, double value, double before) = (start, ValueOf(start, misfit), double.PositiveInfinity);
        if (!double.IsFinite(value) || !Local.MoveTo(point, misfit))
        {
            return null;
        }

        damping = 1e-3 * Vectors.MaxNorm(Local.Information);
        double milestone = double.PositiveInfinity;
        for (int iteration = 0; ; iteration++)
        {
            double remaining = Local.Remaining(), variance = 2 * Math.Abs(value) / point.Mean.Length;
            bool isClose = remaining <= (Insignificant * variance) + Local.Noise;
            bool creeps = iteration % Patience == 0 && milestone - value <= Insignificant * variance;
            milestone = iteration % Patience == 0 ? value : milestone;
            if (creeps || remaining <= precision * precision * variance / 2 || (remaining <= Local.Noise && remaining >= 0.999 * before))
            {
                return new(point, Halt.Minimum, iteration);
            }

            if (iteration == mostIterations)
            {
                return new(point, isClose ? Halt.Minimum : Halt.OutOfIterations, iteration);
            }

            // Close to the minimum, damping that is left from far away would pass for a lack of progress.
            damping *= remaining <= Local.Noise ? 1e-3 : 1;
            if (Advance(point, value, misfit) is not { } next || !Local.MoveTo(next.Point, misfit))
            {
                return new(point, isClose ? Halt.Minimum : Halt.Corner, iteration);
            }

            (point, value, before) = (next.Point, next.Value, remaining);
        }
    }

    /// <summary>Damps the step until it lowers the misfit. Null if it shrinks to nothing first.</summary>
    private (Prediction Point, double Value)? Advance(Prediction from, double value, Misfit misfit)
    {
        Unknowns unknowns = predictor.Unknowns;
        double least = 1e-14 * Vectors.MaxNorm(Local.Information);
        for (double growth = 2; double.IsFinite(damping); damping = Math.Max(damping * growth, least) + 1e-300)
        {
            double[] step = Local.Step(damping);
            double length = Vectors.MaxNorm(step), promise = Local.Promise(step);
            if (length < 1e-12)
            {
                break;
            }

            if (length <= LongestStep && promise > 0)
            {
                double[] z = [.. step.Select((change, j) => Snap(from.Z[j] + change, unknowns.Lower[j], unknowns.Upper[j]))];
                Prediction? trial = predictor.Predict(z, from.Tolerance);
                double reached = trial is null ? double.PositiveInfinity : ValueOf(trial, misfit);

                // The gradient still shows the way where the fall is too small for the solve to confirm.
                double gain = Local.Remaining() <= Local.Noise && reached <= value + Local.Noise ? 1 : (value - reached) / promise;
                if (gain > 1e-3)
                {
                    damping *= Math.Max(0.1, 1 - Math.Pow((2 * gain) - 1, 3));
                    return (trial!, reached);
                }

                growth *= 2;
            }
        }

        return null;
    }

    private double ValueOf(Prediction point, Misfit misfit) =>
        misfit.Sum(point.Mean) + (misfit.Unit * predictor.Unknowns.Priors.Penalty(point.Z));

    private static double Snap(double z, double lower, double upper) => z < lower + 1e-13 ? lower : z > upper - 1e-13 ? upper : z;
}
