using System.Runtime.CompilerServices;
using EpiDsl.Integration;

namespace EpiDsl.Fitting;

/// <summary>Reads the observed quantities off a solve as it goes. At a pulse it takes the value after it.</summary>
internal sealed class Sampler : IStepObserver
{
    private readonly ObservedSystem system;
    private readonly double[] result;
    private readonly long mostSteps;
    private readonly Cursor[] cursors;
    private readonly double[] state;

    /// <summary>Prepares to fill <paramref name="result"/> with one series after another, and to give up after so many steps.</summary>
    public Sampler(ObservedSystem system, double[] result, long mostSteps)
    {
        (this.system, this.result, this.mostSteps) = (system, result, mostSteps);
        (state, Peaks, cursors) = (new double[system.Size], new double[system.Width], new Cursor[system.Series.Count]);
        for (int s = 0, start = 0, count = system.Model.Size; s < cursors.Length; start += system.Series[s++].Times.Length)
        {
            Observable series = system.Series[s];
            cursors[s] = new(series, start, series.Kind == ObservableKind.Flow ? count..++count : series.Range);
        }
    }

    /// <summary>The largest size of each compartment and count.</summary>
    public double[] Peaks { get; }

    public long Steps { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Observe(in DenseStep step)
    {
        for (int i = 0; i < Peaks.Length; i++)
        {
            Peaks[i] = double.MaxNative(Peaks[i], double.MaxNative(Math.Abs(step.First[i]), Math.Abs(step.Last[i])));
        }

        foreach (Cursor cursor in cursors)
        {
            // A count's start is noted first, and its end is then measured from that.
            (double[] times, double[] since) = (cursor.Series.Times, cursor.Series.Since);
            for (; cursor.NextStart < since.Length && since[cursor.NextStart] <= step.End; cursor.NextStart++)
            {
                result[cursor.Offset + cursor.NextStart] = Read(cursor, step, since[cursor.NextStart]);
            }

            // A time at the very end of a step waits for the next, which knows of any pulse there. Pulses do not change counts.
            bool isCount = since.Length > 0;
            for (int row = cursor.Next; row < times.Length && times[row] <= step.End; row++)
            {
                ref double value = ref result[cursor.Offset + row];
                value = Read(cursor, step, times[row]) - (isCount ? value : 0);
                cursor.Next = isCount || times[row] < step.End ? row + 1 : cursor.Next;
            }
        }

        return ++Steps < mostSteps;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Read(Cursor cursor, in DenseStep step, double t)
    {
        if (cursor.Series.Kind == ObservableKind.Let)
        {
            step.At(t, state);
            return system.Let(cursor.Series, t, state);
        }

        double sum = 0;
        for (int i = cursor.Components.Start.Value; i < cursor.Components.End.Value; i++)
        {
            sum += step.At(t, system.ResultOffset + i);
        }

        return sum;
    }

    private sealed record Cursor(Observable Series, int Offset, Range Components)
    {
        public int Next { get; set; }

        public int NextStart { get; set; }
    }
}
