using System.Runtime.Intrinsics;

namespace EpiDsl.Solving;

/// <summary>Takes peaks and integrals from a lone solve, as its steps go by.</summary>
internal sealed class CourseMeasures : IStepObserver
{
    private readonly StepReader reader;
    private readonly Observable[] probes;
    private readonly RunningMeasures<Vector128<double>> measures;
    private readonly double end;

    public CourseMeasures(StepReader reader, double end, Observable[] peaks, Observable[] integrals)
    {
        (this.reader, this.end, probes) = (reader, end, [.. peaks, .. integrals]);
        measures = new(probes, [.. probes.Select((_, q) => q < peaks.Length)], Tolerances.DefaultRelative);
        measures.Begin();
    }

    /// <summary>The peak or the integral of one of the quantities, and for a peak its time.</summary>
    public (double Time, double Value) this[Observable probe] => ResultAt(Array.FindIndex(probes, other => ReferenceEquals(other, probe)));

    public bool Observe(in DenseStep step)
    {
        StepReader.Curve curve = reader.Over(step);
        measures.Step(ref curve, Vector128.Create(step.Start), Vector128.Create(step.End), StepReader.Both);
        if (step.End >= end)
        {
            measures.End(ref curve, Vector128.Create(end), StepReader.Both);
        }

        return true;
    }

    private (double Time, double Value) ResultAt(int q) => (measures.PeakTimes[q][0], measures.Results[q][0]);
}
