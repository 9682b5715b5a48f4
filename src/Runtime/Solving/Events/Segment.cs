using System.Runtime.CompilerServices;

namespace EpiDsl.Solving;

/// <summary>The time between two neighbouring breaks.</summary>
internal readonly struct Segment
{
    /// <summary>The relative distance within which two times are one but for rounding.</summary>
    public const double Rounding = 4e-15;

    public Segment(double start, double end)
    {
        (Start, End, First, Last) = (start, end, start + Margin(start), end - Margin(end));
        if (First > Last)
        {
            First = Last = start + ((end - start) / 2);
        }
    }

    public double Start { get; }

    public double End { get; }

    /// <summary>Just after the start: here both <c>t &gt; Start</c> and <c>t &gt;= Start</c> hold, however they are rounded.</summary>
    public double First { get; }

    /// <summary>Just before the end.</summary>
    public double Last { get; }

    /// <summary>The time at which to evaluate a stage, so that conditions and stepwise inputs take this segment's branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Inside(double t) => double.MinNative(double.MaxNative(t, First), Last);

    private static double Margin(double t) => (2 * Rounding * Math.Abs(t)) + 1e-100;
}
