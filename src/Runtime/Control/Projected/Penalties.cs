using EpiDsl.Control.Direct;

namespace EpiDsl.Control.Projected;

/// <summary>
/// The augmented Lagrangian of the constraints that rationing does not keep, on one mesh. A total is one <em>condition</em>, and a
/// ceiling is one at each end of each step. Each has a margin, for what a finer simulation has shown the mesh to miss.
/// </summary>
internal sealed class Penalties
{
    /// <summary>
    /// The share of its scale by which an inequality is aimed inside its limit, so that the last digits need not converge.
    /// </summary>
    private const double Inset = 2e-6;

    private readonly Supplies supplies;
    private readonly Condition[] conditions;
    private readonly int perStep;

    public Penalties(Formulation formulation, Supplies supplies, Node[] nodes)
    {
        (Formulation, this.supplies) = (formulation, supplies);
        Limit[] paths = Array.FindAll(formulation.Paths, path => formulation.IsStepwise || !supplies.Keeps(path));
        perStep = 2 * paths.Length;
        conditions =
        [
            .. from k in Enumerable.Range(0, nodes.Length - 1)
               from end in (int[])[0, 1]
               from path in paths
               select new Condition(path, k, end, (nodes[k + 1].Time - nodes[k].Time) / (2 * nodes[^1].Time)),
            .. formulation.Totals.Select(total => new Condition(total, 0, 0, 1)),
        ];
        (TotalWeights, Heights) = (new double[formulation.Kernels.FunctionalCount], new double[formulation.Limits.Length]);
    }

    public Formulation Formulation { get; }

    public bool IsEmpty => conditions.Length == 0;

    /// <summary>Twice what breaking a constraint by its whole scale, at all times, would cost.</summary>
    public double Stiffness { get; set; }

    /// <summary>The derivative of the penalised cost in the objective and in each total.</summary>
    public double[] TotalWeights { get; }

    /// <summary>For each peak, the ceiling that costs least; 0 for any other constraint.</summary>
    public double[] Heights { get; }

    /// <summary>What the peaks and the constraints add to the cost of a simulation. It also sets their weights.</summary>
    public double Charge(Allocation allocation)
    {
        double charge = 0;
        TotalWeights[0] = 1;
        foreach (Limit peak in Formulation.Paths.Where(path => path.IsPeak))
        {
            Heights[peak.Index] = BestHeight(allocation, peak);
            charge += peak.Weight * Heights[peak.Index];
        }

        allocation.Swept.LeastMagnitude = Math.Abs(charge);
        foreach (Condition condition in conditions)
        {
            Limit limit = condition.Limit;
            double inset = limit.IsEquality || limit.IsPeak || supplies.Keeps(limit) ? 0 : Inset;
            double excess = ((Excess(allocation, condition) + condition.Margin - Heights[limit.Index]) / limit.Scale) + inset;
            double pull = condition.Multiplier + (Stiffness * excess);
            condition.Pull = limit.IsEquality ? pull : Math.Max(pull, 0);
            charge += condition.Share * (condition.Pull - condition.Multiplier) * (condition.Pull + condition.Multiplier) / (2 * Stiffness);
            TotalWeights[limit.Functional] = limit.HoldsAlways ? 0 : condition.Weight;
        }

        return charge;
    }

    /// <summary>The weight of each running part in the Hamiltonian of a stage.</summary>
    public void Weigh(int stage, double duration, Span<double> weights)
    {
        TotalWeights.CopyTo(weights);
        (int step, int place) = Math.DivRem(stage, Allocation.Stages);
        if (place is 0 or Allocation.Stages - 1)
        {
            foreach (Condition condition in conditions.AsSpan((step * perStep) + (place == 0 ? 0 : perStep / 2), perStep / 2))
            {
                weights[condition.Limit.Functional] = condition.Weight / duration;
            }
        }
    }

    /// <summary>The derivative of the penalised cost in a constraint's value, at all times at once.</summary>
    public double WeightOf(Limit limit) => conditions.Where(c => ReferenceEquals(c.Limit, limit)).Sum(c => c.Weight);

    /// <summary>Takes the latest pulls as the multipliers, and the margins from a finer simulation of the same wishes.</summary>
    public void Learn(Allocation coarse, Audit audit)
    {
        foreach (Condition condition in conditions)
        {
            Limit limit = condition.Limit;
            double truth = limit.HoldsAlways ? audit.Bound(limit, condition.Step, condition.End) : audit.Worst(limit).Excess;
            (condition.Multiplier, condition.Margin) = (condition.Pull, truth - Excess(coarse, condition));
        }
    }

    /// <summary>Starts from the multipliers of a mesh with steps twice as long.</summary>
    public void Inherit(Penalties coarse, double mostStiffness)
    {
        Stiffness = Math.Min(coarse.Stiffness, mostStiffness);
        foreach ((int i, Condition condition) in conditions.Index())
        {
            condition.Multiplier = condition.Limit.HoldsAlways
                ? coarse.conditions[(condition.Step / 2 * perStep) + (condition.Step % 2 * perStep / 2) + (i % (perStep / 2))].Pull
                : coarse.conditions[^(conditions.Length - i)].Pull;
        }
    }

    private static double Excess(Allocation allocation, Condition condition) => condition.Limit.Excess(condition.Limit.HoldsAlways
        ? allocation.Scheme.ValuesAt(condition.Stage)[condition.Limit.Functional]
        : allocation.Totals[condition.Limit.Functional]);

    /// <summary>The pulls on a ceiling fall as it is raised; it is best where together they equal its weight.</summary>
    private double BestHeight(Allocation allocation, Limit peak)
    {
        (double Reach, double Share)[] pulls =
        [
            .. from condition in conditions
               where ReferenceEquals(condition.Limit, peak)
               select (Excess(allocation, condition) + condition.Margin + (condition.Multiplier * peak.Scale / Stiffness), condition.Share),
        ];
        Array.Sort(pulls);
        (double sum, double shares) = (-peak.Weight * peak.Scale * peak.Scale / Stiffness, 0);
        for (int i = pulls.Length - 1; i >= 0 && (shares == 0 || pulls[i].Reach > sum / shares); i--)
        {
            (sum, shares) = (sum + (pulls[i].Share * pulls[i].Reach), shares + pulls[i].Share);
        }

        return sum / shares;
    }

    private sealed record Condition(Limit Limit, int Step, int End, double Share)
    {
        public int Stage => (Step * Allocation.Stages) + (End * (Allocation.Stages - 1));

        public double Multiplier { get; set; }

        public double Margin { get; set; }

        /// <summary>The multiplier, with what the present excess adds to it.</summary>
        public double Pull { get; set; }

        public double Weight => Share * Pull * Limit.Sign / Limit.Scale;
    }
}
