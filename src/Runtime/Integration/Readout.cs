namespace EpiDsl.Integration;

/// <summary>
/// Works out a finished run's compartments, outputs and controls at one time after another. One thread uses one instance.
/// </summary>
internal sealed class Readout(SimulationRun run)
{
    private readonly double[] x = new double[run.Kernels.StateCount];
    private readonly double[] u = run.Kernels.Baseline.ToArray();
    private readonly double[] y = new double[run.Kernels.Info.Outputs.Size];

    public static Table Tabulate(SimulationRun run, IReadOnlyList<double> times)
    {
        ModelInfo info = run.Kernels.Info;

        // A flow without a name goes by its route.
        IEnumerable<Quantity> named = info.Outputs.Where(output => !output.Name.Contains("->"));
        int[] outputs = [.. named.SelectMany(output => Enumerable.Range(output.Offset, output.Count))];
        int controls = run.Controls is null ? 0 : info.Controls.Size;
        return new(
            ["time", .. info.Compartments.Names, .. outputs.Select(info.Outputs.NameAt), .. info.Controls.Names.Take(controls)], Rows());

        IEnumerable<IReadOnlyList<object?>> Rows()
        {
            var readout = new Readout(run);
            foreach (double t in times)
            {
                readout.MoveTo(t, withOutputs: outputs.Length > 0);
                yield return [t, .. readout.x, .. outputs.Select(i => readout.y[i]), .. readout.u.Take(controls)];
            }
        }
    }

    /// <summary>One name as a function of time.</summary>
    public Func<double, double> Of(string name)
    {
        ModelInfo info = run.Kernels.Info;
        foreach ((Layout layout, double[] values) in new[] { (info.Compartments, x), (info.Outputs, y), (info.Controls, u) })
        {
            if (layout.Find(name) is var (offset, count))
            {
                int[] positions = Positions(layout, offset, count, adds: values == x);
                return t =>
                {
                    MoveTo(t, withOutputs: values == y);
                    return positions.Sum(i => values[i]);
                };
            }
        }

        throw Layout.Unknown(name, "compartment, let, flow or control", info.Compartments, info.Outputs, info.Controls);
    }

    private static int[] Positions(Layout layout, int offset, int count, bool adds)
    {
        Quantity found = layout.QuantityAt(offset);
        if (count > 1 && !adds && !found.IsFlow)
        {
            throw new ModelException($"'{found}' has several groups. Name one of them, such as '{found.ElementName(0)}'.");
        }

        // Several flows may share a route.
        return count < found.Count
            ? [offset]
            : [.. layout.Where(other => other.Name == found.Name).SelectMany(other => Enumerable.Range(other.Offset, other.Count))];
    }

    private void MoveTo(double t, bool withOutputs)
    {
        run.Solution.At(t, x);
        run.Controls?.Invoke(t, u);
        if (withOutputs)
        {
            run.Kernels.Outputs(t, x, u, y);
        }
    }
}
