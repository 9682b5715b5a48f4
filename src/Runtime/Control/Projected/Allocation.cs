using EpiDsl.Control.Direct;
using EpiDsl.Control.Sweeps;
using EpiDsl.Numerics;

namespace EpiDsl.Control.Projected;

/// <summary>Wishes on one mesh, with the course, the cost and the gradient that follow from them.</summary>
internal sealed class Allocation
{
    public const int Stages = 4;

    /// <param name="formulation">The problem.</param>
    /// <param name="supplies">Its supplies.</param>
    /// <param name="nodes">The mesh.</param>
    /// <param name="starts">The time at which each block starts; by default, each piece or else each step is one.</param>
    public Allocation(Formulation formulation, Supplies supplies, Node[] nodes, double[]? starts = null)
    {
        (Formulation, Supplies) = (formulation, supplies);
        Starts = starts ?? [.. nodes.Where(StartsBlock).Select(node => node.Time)];
        Scheme = new(supplies, new(formulation, supplies, starts is null ? nodes : nodes[..1]), nodes, Starts);
        (Swept, Totals) = (new(Scheme, nodes), new double[formulation.Kernels.FunctionalCount]);

        bool StartsBlock(Node node, int k) =>
            node.Time < nodes[^1].Time && (k == 0 || !formulation.IsStepwise || node.Role.HasFlag(NodeRole.PieceEdge));
    }

    public Formulation Formulation { get; }

    public Supplies Supplies { get; }

    public double[] Starts { get; }

    public RationedScheme Scheme { get; }

    public SweptControl Swept { get; }

    public Penalties Penalties => Scheme.Penalties;

    /// <summary>The value of each functional that is a total.</summary>
    public double[] Totals { get; }

    /// <summary>The objective with the penalties; NaN if the model cannot be integrated.</summary>
    public double Cost { get; private set; }

    public Span<double> WishesAt(double t) =>
        Scheme.Wishes.AsSpan(RationedScheme.BlockAt(Starts, t) * Supplies.Lower.Length, Supplies.Lower.Length);

    public double Length(int block) => (block + 1 < Starts.Length ? Starts[block + 1] : Swept.Nodes[^1].Time) - Starts[block];

    public void Follow(Solving.ControlFunction wishes)
    {
        for (int block = 0; block < Starts.Length; block++)
        {
            wishes(Starts[block] + (Length(block) / 2), WishesAt(Starts[block]));
        }
    }

    /// <summary>The same wishes on a finer mesh, with blocks of its own or with these.</summary>
    public Allocation On(Node[] nodes, bool keepsBlocks)
    {
        var other = new Allocation(Formulation, Supplies, nodes, keepsBlocks ? Starts : null);
        other.Follow((t, wishes) => WishesAt(t).CopyTo(wishes));
        return other;
    }

    /// <summary>Computes the course and the totals. False if they are not finite.</summary>
    public bool Simulate()
    {
        if (!Swept.Forward())
        {
            return false;
        }

        Formulation.Kernels.Final(Swept.Nodes[^1].Time, Swept.States.Last(Swept.Steps - 1), Totals);
        for (int stage = 0; Formulation.Totals.Length > 0 && stage < Swept.Times.Length; stage++)
        {
            Vectors.AddScaled(Totals, Totals, Duration(stage), Scheme.ValuesAt(stage));
        }

        return true;
    }

    public double Evaluate() => Cost = Simulate() ? Swept.Objective + Penalties.Charge(this) : double.NaN;

    public void Differentiate()
    {
        Array.Clear(Scheme.Gradient);
        Array.Clear(Scheme.Prices);
        Swept.Backward();
    }

    /// <summary>The time that a stage stands for.</summary>
    public double Duration(int stage) => Swept.Width(stage / Stages) * Scheme.Tableau.Weights[stage % Stages];

    /// <summary>The derivative of the least cost in a constraint's limit.</summary>
    public double Multiplier(Limit limit)
    {
        int supply = Array.FindIndex(Supplies.All, other => ReferenceEquals(other.Limit, limit));
        return limit.IsPeak
            ? limit.Weight
            : -Penalties.WeightOf(limit) - (limit.Sign * Scheme.Prices.Where((_, i) => i % Supplies.All.Length == supply).Sum());
    }
}
