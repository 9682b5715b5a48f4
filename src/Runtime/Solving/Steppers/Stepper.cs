namespace EpiDsl.Solving;

/// <summary>One method of taking a step. It neither chooses the step's length nor keeps its result.</summary>
internal abstract class Stepper
{
    /// <summary>The power of the step's length by which its error falls.</summary>
    public const int Order = 5;

    /// <summary>
    /// From <see cref="Row.State"/> and <see cref="Row.Slope"/> at t, fills <see cref="Row.Next"/>, <see cref="Row.NextSlope"/>, the
    /// dense output and <see cref="Row.Error"/>. Returns the <see cref="ErrorNorm"/>, which is of fifth or sixth order in h, or NaN.
    /// </summary>
    public abstract double Attempt(OdeSystem system, in Segment segment, double t, double h);

    /// <summary>After an attempt, an estimate of h·|λ| for the fastest eigenvalue λ of the Jacobian.</summary>
    public abstract double Stiffness(double h);
}
