using EpiDsl.Numerics;

namespace EpiDsl.Solving;

/// <summary>Works out why a solve cannot go on, and says so with the remedy.</summary>
internal static class Failures
{
    public const string GuardRemedy = "Look for 0/0, or the logarithm or root of a number that is not positive, and guard it with if(...).";

    /// <summary>Throws unless a slope is finite.</summary>
    public static void RequireFinite(OdeSystem system, double t, ReadOnlySpan<double> x, ReadOnlySpan<double> slope)
    {
        if (Vectors.FirstNotFinite(slope) is >= 0 and int component)
        {
            throw system.NotFinite(t, x, component);
        }
    }

    /// <summary>No step from t succeeds, however short: the state runs away, or a rate has no value just ahead.</summary>
    public static SolverException Stalled(
        OdeSystem system, Workspace work, ErrorNorm norm, in Segment segment, double t, double initialSize)
    {
        ReadOnlySpan<double> x = work[Row.State], slope = work[Row.Slope];
        double size = Vectors.MaxNorm(x);
        int largest = Math.Max(x.IndexOf(size), x.IndexOf(-size));
        if (size > 1e3 * initialSize && Math.Abs(slope[largest]) / size * Math.Abs(t) > 100)
        {
            string name = system.NameOf(largest);
            return new(
                Invariant($"'{name}' grows without bound near t = {t:G6}, where it has reached {x[largest]:G3}. ")
                + "Check the signs of its rates, or end before that time.",
                t,
                name);
        }

        for (double ahead = 1e-15; ahead < 1e-5; ahead *= 10)
        {
            double h = ahead * Math.Max(Math.Abs(t), 1e-9 * (segment.End - t)), then = segment.Inside(t + h);
            Vectors.AddScaled(work[Row.Argument], x, h, slope);
            system.Rhs(then, work[Row.Argument], work[Row.Spare]);
            if (Vectors.FirstNotFinite(work[Row.Spare]) is >= 0 and int component)
            {
                return system.NotFinite(then, work[Row.Argument], component);
            }
        }

        string fastest = system.NameOf(norm.Worst(Row.Slope));
        return new(
            Invariant($"'{fastest}' changes too fast to follow at t = {t:G6}. ")
            + "Look for a rate that divides by a number nearing 0 there, or loosen the tolerances.",
            t,
            fastest);
    }

    public static SolverException TooSlow(OdeSystem system, double t, double h, int component, bool tooLargeForStiff)
    {
        string name = system.NameOf(component);
        string remedy = tooLargeForStiff
            ? Invariant($"The model is stiff, and the stiff method takes at most {DenseStages.MostRows} states here. ")
                + "Use fewer groups, or slow the fastest rates."
            : "Shorten the run, loosen the tolerances, or look for a rate that swings very fast.";
        return new(Invariant($"At t = {t:G6}, '{name}' holds the step to {h:G2}, too short to reach the end. {remedy}"), t, name);
    }
}
