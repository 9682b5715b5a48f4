using System.Runtime.Intrinsics;
using EpiDsl.CompilerServices;
using EpiDsl.Solving;

namespace EpiDsl.Simulations;

/// <summary>
/// Integrates each named flow from one output time to the next. Each count is summed afresh, since a difference of two running totals
/// would lose the digits of a small count late in a large epidemic.
/// </summary>
internal sealed class FlowCounts : IStepObserver
{
    private readonly StepReader reader;
    private readonly RunningMeasures<Vector128<double>> measures;
    private readonly double[] times;
    private readonly int[] flows;

    /// <summary>A row for each time that has passed, laid out as <see cref="ModelInfo.Outputs"/>.</summary>
    private readonly List<double[]> rows = [];
    private readonly int rowLength;

    public FlowCounts(Kernels kernels, ControlFunction? controls, double[] times)
    {
        Layout outputs = kernels.Info.Outputs;
        (reader, this.times, rowLength) = (new(kernels, controls), times, outputs.Size);
        flows = [.. outputs.Where(output => output.IsNamedFlow).SelectMany(flow => Enumerable.Range(flow.Offset, flow.Count))];
        Observable[] rates = Array.ConvertAll(flows, flow => new Observable(outputs.NameAt(flow), Source.Outputs, (flow, 1)));
        measures = new(rates, new bool[rates.Length], Tolerances.DefaultRelative);
        measures.Begin();
    }

    public double[] Of(Observable flow) => [.. rows.Select(row => flow.In(row))];

    public bool Observe(in DenseStep step)
    {
        StepReader.Curve curve = reader.Over(step);
        for (double from = step.Start; rows.Count < times.Length; from = times[rows.Count - 1])
        {
            double due = times[rows.Count];
            measures.Step(ref curve, Vector128.Create(from), Vector128.Create(Math.Min(due, step.End)), StepReader.Both);
            if (due > step.End)
            {
                break;
            }

            CloseInterval();
        }

        return true;
    }

    private void CloseInterval()
    {
        double[] row = new double[rowLength];
        for (int i = 0; i < flows.Length; i++)
        {
            row[flows[i]] = measures.Results[i][0];
        }

        rows.Add(row);
        measures.Results.Clear();
    }
}
