using EpiDsl.Control.Sweeps;
using EpiDsl.Numerics;

namespace EpiDsl.Control.Projected;

/// <summary>
/// RK4 and its exact adjoint on one mesh, for controls that <see cref="Supplies"/> makes from wishes as the state goes. The wishes are
/// constant on <em>blocks</em> of steps. Stepwise controls are rationed once a block, and others at every stage.
/// </summary>
internal sealed class RationedScheme : Scheme
{
    private readonly Supplies supplies;
    private readonly bool isStepwise;
    private readonly int[] blockOf;
    private readonly int n, m;
    private readonly double[] values, draws, cuts, slope, inControls, owed, weights;

    /// <param name="supplies">The supplies.</param>
    /// <param name="penalties">The prices of the other constraints.</param>
    /// <param name="nodes">The mesh.</param>
    /// <param name="starts">The time at which each block starts.</param>
    public RationedScheme(Supplies supplies, Penalties penalties, Node[] nodes, double[] starts)
        : base(penalties.Formulation.Kernels, Rk4Scheme.Classical)
    {
        (this.supplies, Penalties, isStepwise) = (supplies, penalties, penalties.Formulation.IsStepwise);
        (n, m) = (Kernels.StateCount, Kernels.ControlCount);
        blockOf = [.. nodes[..^1].Select(node => BlockAt(starts, node.Time))];
        int stages = blockOf.Length * Stages;
        (values, draws) = (new double[stages * Kernels.FunctionalCount], new double[stages * m]);
        (cuts, slope, weights) = (new double[stages * supplies.All.Length], new double[n], new double[Kernels.FunctionalCount]);
        (inControls, owed) = (new double[m], new double[m]);
        (Wishes, Gradient) = (new double[starts.Length * m], new double[starts.Length * m]);
        Prices = new double[starts.Length * supplies.All.Length];
    }

    public override bool IsImplicit => false;

    public Penalties Penalties { get; }

    /// <summary>Of each control, block after block.</summary>
    public double[] Wishes { get; }

    /// <summary>
    /// What raising a control through a block would add to the cost, with what it takes from others. Added to, going back.
    /// </summary>
    public double[] Gradient { get; }

    /// <summary>What one more of a supply through a block would save. Added to, going back.</summary>
    public double[] Prices { get; }

    public static int BlockAt(double[] starts, double t) => Array.BinarySearch(starts, t) is var at && at >= 0 ? at : Math.Max(~at - 1, 0);

    public int BlockOf(int step) => blockOf[step];

    /// <summary>The running part of each functional at a stage.</summary>
    public Span<double> ValuesAt(int stage) => values.AsSpan(stage * weights.Length, weights.Length);

    public Span<double> DrawsAt(int stage) => draws.AsSpan(stage * m, m);

    public Span<double> CutsAt(int stage) => cuts.AsSpan(stage * supplies.All.Length, supplies.All.Length);

    public override void WeighFinals(Span<double> weights) => Penalties.TotalWeights.CopyTo(weights);

    public override bool Forward(SweptControl swept, int from, int to)
    {
        for (int k = from; k < to; k++)
        {
            Span<double> x = swept.States.Point(k, 0), sum = swept.States.Last(k);
            (k > from ? swept.States.Last(k - 1) : x).CopyTo(x);
            x.CopyTo(sum);
            (double h, double cost) = (swept.Width(k), 0);
            for (int i = 0, stage = k * Stages; i < Stages; i++, stage++)
            {
                Span<double> here = swept.States.Point(k, i), u = swept.ControlsAt(stage);
                Decide(swept, stage, here);
                Kernels.Rhs(swept.Times[stage], here, u, slope);
                Kernels.Running(swept.Times[stage], here, u, ValuesAt(stage));
                cost += Tableau.Weights[i] * ValuesAt(stage)[0];
                Vectors.AddScaled(sum, sum, h * Tableau.Weights[i], slope);
                if (i + 1 < Stages)
                {
                    Vectors.AddScaled(swept.States.Point(k, i + 1), x, h * Rk4Scheme.Reaches[i], slope);
                }
            }

            swept.Costs[k] = h * cost;
        }

        return true;
    }

    public override void Backward(SweptControl swept, int from, int to)
    {
        for (int k = to - 1; k >= from; k--)
        {
            Span<double> λ = swept.Costates.Last(k), sum = swept.Costates.Point(k, 0);
            (k < to - 1 ? swept.Costates.Point(k + 1, 0) : λ).CopyTo(λ);
            λ.CopyTo(sum);
            double h = swept.Width(k);
            for (int i = Stages - 1, stage = (k * Stages) + i; i >= 0; i--, stage--)
            {
                if (h > 0)
                {
                    Differentiate(swept, stage, h * Tableau.Weights[i]);
                }

                Vectors.AddScaled(sum, sum, h * Tableau.Weights[i], slope);
                if (i > 0)
                {
                    Vectors.AddScaled(swept.CostateAt(stage - 1), λ, h * Rk4Scheme.Reaches[Stages - 1 - i], slope);
                }
            }
        }
    }

    private bool Decides(int stage) =>
        (!isStepwise && supplies.All.Length > 0) || stage == 0 || blockOf[stage / Stages] != blockOf[(stage - 1) / Stages];

    private void Decide(SweptControl swept, int stage, ReadOnlySpan<double> x)
    {
        CutsAt(Math.Max(stage - 1, 0)).CopyTo(CutsAt(stage));
        if (Decides(stage))
        {
            ReadOnlySpan<double> wishes = Wishes.AsSpan(blockOf[stage / Stages] * m, m);
            supplies.Ration(swept.Times[stage], x, wishes, swept.ControlsAt(stage), DrawsAt(stage), CutsAt(stage));
        }
        else
        {
            swept.ControlsAt(stage - 1).CopyTo(swept.ControlsAt(stage));
            DrawsAt(stage - 1).CopyTo(DrawsAt(stage));
        }
    }

    /// <summary>Leaves ∂H/∂x in the slope. Where a supply binds, the controls follow the state, and its price enters H.</summary>
    private void Differentiate(SweptControl swept, int stage, double duration)
    {
        ReadOnlySpan<double> x = swept.StateAt(stage), u = swept.ControlsAt(stage), λ = swept.CostateAt(stage);
        Penalties.Weigh(stage, duration, weights);
        Kernels.Gradient(swept.Times[stage], x, u, λ, weights, slope, inControls);
        Vectors.AddScaled(owed, owed, duration, inControls);
        if (!Decides(stage))
        {
            return;
        }

        (int block, bool binds) = (blockOf[stage / Stages], false);
        ReadOnlySpan<double> drawn = DrawsAt(stage);
        for (int j = 0; j < supplies.All.Length; j++)
        {
            (Direct.Limit limit, int[] controls) = supplies.All[j];
            if ((CutsAt(stage)[j] != 0 || limit.IsEquality) && Price(controls, u, drawn) is var price and not 0)
            {
                foreach (int i in controls)
                {
                    owed[i] += price * drawn[i];
                }

                weights[limit.Functional] += limit.Sign * price / duration;
                Prices[(block * supplies.All.Length) + j] += price;
                binds = true;
            }
        }

        if (binds)
        {
            Kernels.Gradient(swept.Times[stage], x, u, λ, weights, slope, inControls);
        }

        Span<double> gradient = Gradient.AsSpan(block * m, m);
        Vectors.AddScaled(gradient, gradient, 1, owed);
        Array.Clear(owed);
    }

    /// <summary>What the controls between their bounds, which would take one more of the supply, would save with it.</summary>
    private double Price(int[] controls, ReadOnlySpan<double> u, ReadOnlySpan<double> drawn)
    {
        (double saved, double taken) = (0, 0);
        foreach (int i in controls)
        {
            if (u[i] > supplies.Lower[i] && u[i] < supplies.Upper[i])
            {
                (saved, taken) = (saved - (owed[i] * supplies.Yields[i]), taken + (drawn[i] * supplies.Yields[i]));
            }
        }

        return taken > 0 ? saved / taken : 0;
    }
}
