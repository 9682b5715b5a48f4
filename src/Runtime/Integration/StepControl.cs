using System.Runtime.CompilerServices;

namespace EpiDsl.Integration;

/// <summary>Chooses step lengths from errors of fifth order, by proportional-integral control (Hairer and Wanner, IV.2).</summary>
internal struct StepControl
{
    private const float Safety = 0.9f;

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
        float factor = Safety * MathF.Exp((0.03f * lastLogError) - (0.18f * logError));
        factor = float.MinNative(factor, justRejected ? 1 : 10);
        (lastLogError, justRejected) = (logError, false);
        return h * factor;
    }

    public double AfterRejecting(double h, double error)
    {
        justRejected = true;
        return h * (error < 1e5 ? Safety * Math.Pow(error, -0.2) : 0.1);
    }
}
