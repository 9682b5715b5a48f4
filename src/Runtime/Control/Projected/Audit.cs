using EpiDsl.Control.Direct;
using EpiDsl.Control.Sweeps;

namespace EpiDsl.Control.Projected;

/// <summary>The same wishes simulated with much shorter steps: the course that is reported, and the judge of the constraints.</summary>
internal sealed class Audit
{
    private const int Parts = 8;

    /// <summary>The first fine step of each coarse one, and then their number.</summary>
    private readonly int[] firsts;

    /// <summary>The running parts at the end of each coarse step, under that step's controls.</summary>
    private readonly double[][] ends;

    private Audit(Allocation coarse, Allocation fine)
    {
        Fine = fine;
        SweptControl swept = fine.Swept;
        firsts = [.. coarse.Swept.Nodes[..^1].Select(node => Array.IndexOf(swept.States.Times, node.Time)), swept.Steps];
        ends = Array.ConvertAll(firsts[1..], next =>
        {
            int stage = (next * Allocation.Stages) - 1;
            double[] values = new double[swept.Kernels.FunctionalCount];
            swept.Kernels.Running(swept.Times[stage], swept.States.Last(next - 1), swept.ControlsAt(stage), values);
            foreach (Supply supply in fine.Formulation.IsStepwise ? [] : fine.Supplies.All)
            {
                values[supply.Limit.Functional] = fine.Scheme.ValuesAt(stage)[supply.Limit.Functional];
            }

            return values;
        });
        Violation = fine.Formulation.Limits.Where(limit => !limit.IsPeak).Select(Breach).DefaultIfEmpty().Max();
        PeakCost = fine.Formulation.Limits.Where(limit => limit.IsPeak).Sum(peak => peak.Weight * Worst(peak).Excess);
    }

    public Allocation Fine { get; }

    public double PeakCost { get; }

    public double Objective => Fine.Swept.Objective + PeakCost;

    /// <summary>The worst <see cref="Breach"/>.</summary>
    public double Violation { get; }

    /// <summary>Null if the model cannot be integrated.</summary>
    public static Audit? Of(Allocation coarse)
    {
        Allocation fine = coarse.On(Mesh.Divide(coarse.Swept.Nodes, [.. Enumerable.Repeat(Parts, coarse.Swept.Steps)]), keepsBlocks: true);
        return fine.Simulate() ? new(coarse, fine) : null;
    }

    /// <summary>By what share of its scale a constraint is broken.</summary>
    public double Breach(Limit limit) => limit.Violation(Worst(limit).Excess) / limit.Scale;

    public (double Excess, double Time) Worst(Limit limit) => limit.HoldsAlways
        ? Enumerable.Range(0, ends.Length).Select(step => (Peak(limit, step), Fine.Swept.Nodes[firsts[step]].Time))
            .Concat(limit.IsEquality ? Troughs(limit) : [])
            .MaxBy(peak => limit.IsEquality ? Math.Abs(peak.Item1) : peak.Item1)
        : (limit.Excess(Fine.Totals[limit.Functional]), Fine.Swept.Nodes[^1].Time);

    /// <summary>A ceiling's excess at one end of a coarse step, raised by as much as it bulges above both ends.</summary>
    public double Bound(Limit path, int step, int end)
    {
        (double first, double last) = (Sample(path, step, firsts[step]), Sample(path, step, firsts[step + 1]));
        return (end == 0 ? first : last) + (path.IsEquality ? 0 : Peak(path, step) - Math.Max(first, last));
    }

    private IEnumerable<(double, double)> Troughs(Limit path) =>
        from step in Enumerable.Range(0, ends.Length)
        select (Math.Min(Sample(path, step, firsts[step]), Sample(path, step, firsts[step + 1])), Fine.Swept.Nodes[firsts[step]].Time);

    private double Sample(Limit path, int step, int node) => path.Excess(
        node == firsts[step + 1] ? ends[step][path.Functional] : Fine.Scheme.ValuesAt(node * Allocation.Stages)[path.Functional]);

    /// <summary>
    /// The largest excess in a coarse step, by parabolas through its samples. What is rationed has corners, and needs none.
    /// </summary>
    private double Peak(Limit path, int step)
    {
        bool isSmooth = Fine.Formulation.IsStepwise || !Fine.Supplies.Keeps(path);
        double peak = Math.Max(Sample(path, step, firsts[step]), Sample(path, step, firsts[step + 1]));
        for (int node = firsts[step] + 1; node < firsts[step + 1]; node++)
        {
            (double before, double here, double after) =
                (Sample(path, step, node - 1), Sample(path, step, node), Sample(path, step, node + 1));
            (double slope, double bend) = ((after - before) / 2, (2 * here) - before - after);
            peak = Math.Max(peak, isSmooth && Math.Abs(slope) < bend ? here + (slope * slope / (2 * bend)) : here);
        }

        return peak;
    }
}
