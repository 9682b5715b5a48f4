using EpiDsl.Numerics;

namespace EpiDsl.Analysis;

/// <summary>The weighted sums of some states that never change: every w with w·f(x) = 0 at all x.</summary>
internal sealed class Conservation
{
    private readonly double[] probe;

    /// <param name="field">The rates.</param>
    /// <param name="states">The states that may take part.</param>
    /// <param name="probes">Arbitrary states; w must be orthogonal to the rates and to the Jacobian's columns at each.</param>
    public Conservation(VectorField field, int[] states, double[][] probes)
    {
        (States, probe) = (states, probes[0]);
        List<double[]> rows = [];
        double[] unit = new double[field.Size];
        foreach (double[] x in probes)
        {
            foreach (int state in states)
            {
                unit[state] = 1;
                AddRow(field.Change(x, unit), field.LargestFlow(x, unit));
                unit[state] = 0;
            }

            AddRow(field.Rates(x), field.LargestFlow(x));
        }

        // A total replaces the equation of its key, and the infected states' equations are the ones worth keeping.
        Laws = NullSpace.Of(rows, Array.ConvertAll(states, i => field.Compartments.QuantityAt(i).IsInfected ? 4.0 : 1));

        void AddRow(double[] rates, double largestFlow)
        {
            double[] row = rates.At(states);
            if (Vectors.MaxNorm(row) is > 0 and < double.PositiveInfinity and var norm)
            {
                double scale = Math.Max(norm, largestFlow);
                rows.Add(Array.ConvertAll(row, entry => entry / scale));
            }
        }
    }

    public int[] States { get; }

    /// <summary>Positions are those within <see cref="States"/>. Each law has the weight 1 on its key, and 0 on the other keys.</summary>
    public List<(int Key, double[] Weights)> Laws { get; }

    /// <summary>Whether the same sums are conserved at other values.</summary>
    public bool HoldFor(VectorField other)
    {
        if (Laws.Count == 0)
        {
            return true;
        }

        double[] rates = other.Rates(probe).At(States);
        double worst = 0;
        foreach ((_, double[] weights) in Laws)
        {
            worst = Math.Max(worst, Math.Abs(Vectors.Dot(weights, rates)));
        }

        return worst <= 1e-13 * Vectors.MaxNorm(rates) || worst <= 1e-13 * other.LargestFlow(probe);
    }

    /// <summary>The Jacobian on the set where the totals are fixed: it lacks one zero eigenvalue for each.</summary>
    public SquareMatrix Reduce(SquareMatrix jacobian)
    {
        SquareMatrix eliminated = jacobian.Copy();
        foreach ((int key, double[] weights) in Laws)
        {
            for (int i = 0; i < jacobian.Size; i++)
            {
                Vectors.AddScaled(eliminated.Row(i), eliminated.Row(i), -jacobian[i, key], weights);
            }
        }

        return eliminated.Principal([.. Enumerable.Range(0, jacobian.Size).Except(Laws.ConvertAll(law => law.Key))]);
    }

    /// <summary>The weights of each total on every state, in the modeller's units.</summary>
    public IEnumerable<double[]> Weights(Units units) => Laws.Select(law => units.Sizes
        .Select((size, state) => Array.IndexOf(States, state) is >= 0 and var i ? law.Weights[i] * units.Sizes[States[law.Key]] / size : 0)
        .ToArray());

    /// <summary>Each total as text, such as "S + I + R".</summary>
    public IEnumerable<string> Describe(Layout compartments, Units units) => Weights(units).Select(weights => string.Join(
        " + ",
        States.Where(state => weights[state] != 0).Select(state =>
            (Math.Abs(weights[state] - 1) > 1e-8 ? Invariant($"{weights[state]:G6} ") : "") + compartments.NameAt(state))));
}
