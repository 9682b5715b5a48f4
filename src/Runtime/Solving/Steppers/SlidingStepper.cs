using System.Numerics;
using System.Runtime.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Solving;

/// <summary>
/// Moves along a threshold that the rates push the state towards from both sides, where no error estimate is of use. Many tiny Euler
/// steps cross it back and forth, and tend to the sliding motion of Filippov, "Differential Equations with Discontinuous Righthand
/// Sides" (1988). They count as one step, interpolated through its quarters.
/// </summary>
internal sealed class SlidingStepper(Workspace work, ErrorNorm norm) : Stepper
{
    /// <summary>The Euler steps that count as one.</summary>
    public const int EulerSteps = 4096;

    private const int StepsPerQuarter = EulerSteps / 4;
    private const int Watched = 256;

    // d₁, d₂ and d₃ from the changes of the state after one to four quarters.
    private static readonly double[][] Dense =
        [[16, -12, 16.0 / 3, -2], [-160.0 / 3, 64, -32, 16.0 / 3], [128.0 / 3, -64, 128.0 / 3, -32.0 / 3]];

    /// <summary>Whether the rates still jumped back and forth at the end of the last step.</summary>
    public bool IsChattering { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Attempt(OdeSystem system, in Segment segment, double t, double h)
    {
        Span<double> x = work[Row.Next], slope = work[Row.NextSlope];
        double tiny = h / EulerSteps;
        work.Copy(Row.State, Row.Next);
        work.Copy(Row.Slope, Row.NextSlope);
        for (int step = 1; step <= EulerSteps; step++)
        {
            for (int i = 0; i < x.Length; i++)
            {
                x[i] += tiny * slope[i];
            }

            system.Rhs(segment.Inside(t + (step * tiny)), x, slope);
            if (step >= EulerSteps - Watched)
            {
                Watch(isFirst: step == EulerSteps - Watched);
            }

            if (step % StepsPerQuarter == 0)
            {
                Vectors.AddScaled(work[Row.Stage + (step / StepsPerQuarter) - 1], x, -1, work[Row.State]);
            }
        }

        work[Row.Dense + 3].Clear();
        for (int i = 0; i < work.Stride; i += Vector<double>.Count)
        {
            for (int d = 0; d < Dense.Length; d++)
            {
                work.Lanes(Row.Dense + d, i) = work.Sum(Dense[d], i);
            }
        }

        return double.IsNaN(norm.Of(Row.NextSlope)) ? double.NaN : 0;
    }

    public override double Stiffness(double h) => 0;

    /// <summary>A slope chatters if it jumps both up and down within the last few Euler steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Watch(bool isFirst)
    {
        Span<double> slope = work[Row.NextSlope], last = work[Row.Spare], lastChange = work[Row.Argument];
        IsChattering &= !isFirst;
        for (int i = 0; i < slope.Length; i++)
        {
            double change = isFirst ? 0 : slope[i] - last[i];
            bool jumps = Math.Abs(change) > 1e-3 * (Math.Abs(slope[i]) + Math.Abs(last[i]));
            IsChattering |= jumps && change * lastChange[i] < 0;
            (last[i], lastChange[i]) = (slope[i], jumps || isFirst ? change : lastChange[i]);
        }
    }
}
