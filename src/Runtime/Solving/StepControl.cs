using System.Runtime.CompilerServices;

namespace EpiDsl.Solving;

/// <summary>Proportional-integral control of the step (Hairer and Wanner, IV.2). An error of 1 is just acceptable.</summary>
/// <param name="order">The power of the step's length by which the error falls.</param>
internal struct StepControl(int order)
{
    /// <summary>A step is stretched by up to this factor to land on a break.</summary>
    public const double Landing = 1.01;

    /// <summary>A step below this share of the one proposed was cut short to land, and says little about the next.</summary>
    public const double CutShort = 0.9;

    private const float Safety = 0.9f;
    private const float Proportional = 0.9f, Integral = 0.15f;

    private readonly float perOrder = 1f / order;
    private float lastLogError;
    private bool justRejected;

    /// <summary>A first step, short enough that the state changes little. It errs on the short side, since steps grow fast.</summary>
    public static double First(Workspace work, double span)
    {
        double size = Numerics.Vectors.MaxNorm(work[Row.State]), speed = Numerics.Vectors.MaxNorm(work[Row.Slope]);
        return size > 0 && speed > 0 ? Math.Min(0.01 * size / speed, 0.01 * span) : 1e-6 * span;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double AfterAccepting(double h, double error)
    {
        float logError = MathF.Log(float.MaxNative((float)error, 1e-6f));
        float factor = Safety * MathF.Exp(perOrder * ((Integral * lastLogError) - (Proportional * logError)));
        factor = float.MinNative(factor, justRejected ? 1 : 10);
        (lastLogError, justRejected) = (logError, false);
        return h * factor;
    }

    public double AfterRejecting(double h, double error)
    {
        justRejected = true;
        return h * double.MaxNumber(Safety * Math.Pow(error, -perOrder), 0.1);
    }
}
