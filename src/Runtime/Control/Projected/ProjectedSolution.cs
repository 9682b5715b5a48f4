using EpiDsl.CompilerServices;
using EpiDsl.Control.Direct;
using EpiDsl.Solving;

namespace EpiDsl.Control.Projected;

/// <summary>The controls of a projected sweep at any time: its wishes, rationed along the course of its audit.</summary>
internal sealed class ProjectedSolution
{
    /// <summary>The share of a supply by which a straight line between two rows of a table may draw more than the controls do.</summary>
    private const double Straightness = 4e-7;

    private const double JustBefore = 1e-9;
    private const int MostHalvings = 10;

    private readonly Supplies supplies;
    private readonly Trajectory states;
    private readonly double[] starts, wishes;
    private readonly int n, m;

    /// <summary>Whether the wishes are the controls already.</summary>
    private readonly bool isConstant;

    private ProjectedSolution(Allocation fine)
    {
        (supplies, states, starts, wishes) = (fine.Supplies, fine.Swept.States, fine.Starts, [.. fine.Scheme.Wishes]);
        (n, m) = (fine.Formulation.States, supplies.Lower.Length);
        isConstant = fine.Formulation.IsStepwise || supplies.All.Length == 0;
        for (int step = 0; isConstant && step < fine.Swept.Steps; step++)
        {
            fine.Swept.ControlsAt(step * Allocation.Stages).CopyTo(wishes.AsSpan(fine.Scheme.BlockOf(step) * m));
        }
    }

    public static ControlSolution From(Level level, List<Iterate> history, double estimate, SolverException? failure)
    {
        (Allocation solved, Audit audit) = (level.Allocation, level.Audit);
        var controls = new ProjectedSolution(audit.Fine);
        Limit[] limits = solved.Formulation.Limits;
        solved.Differentiate();
        return new(ControlMethod.ProjectedSweep, solved.Scheme.Tableau.Name, controls.states, solved.Swept.Costates, controls.At, history)
        {
            Objective = audit.Objective,
            Residual = level.Remainder,
            ErrorEstimate = estimate,
            Failure = failure,
            ConstraintValues = Array.ConvertAll(limits, limit => limit.Value + (limit.Sign * audit.Worst(limit).Excess)),
            Multipliers = Array.ConvertAll(limits, solved.Multiplier),
            Knots = controls.Knots(),
        };
    }

    private void At(double t, Span<double> u)
    {
        using var draws = new Scratch(m);
        At(t, u, draws.Span);
    }

    private void At(double t, Span<double> u, Span<double> draws)
    {
        int block = RationedScheme.BlockAt(starts, t);
        ReadOnlySpan<double> wished = wishes.AsSpan(block * m, m);
        if (isConstant)
        {
            wished.CopyTo(u);
            return;
        }

        using var memory = new Scratch(n + supplies.All.Length);
        Span<double> x = memory.Span[..n], cuts = memory.Span.Slice(n, supplies.All.Length);
        t = new Segment(starts[block], EndOf(block)).Inside(t);
        states.At(t, x);
        cuts.Clear();
        supplies.Ration(t, x, wished, u, draws, cuts);
    }

    private double EndOf(int block) => block + 1 < starts.Length ? starts[block + 1] : states.Times[^1];

    private IEnumerable<double> Knots() => starts.SelectMany((start, block) =>
    {
        double last = Math.Max(start, EndOf(block) - (JustBefore * states.Times[^1]));
        return (double[])[start, .. Between(start, last, isConstant ? MostHalvings : 0), last];
    });

    private IEnumerable<double> Between(double from, double to, int halvings)
    {
        double middle = (from + to) / 2;
        return halvings == MostHalvings || IsStraight(from, to)
            ? []
            : [.. Between(from, middle, halvings + 1), middle, .. Between(middle, to, halvings + 1)];
    }

    private bool IsStraight(double from, double to)
    {
        double[] first = new double[m], last = new double[m], middle = new double[m], draws = new double[m];
        At(from, first, draws);
        At(to, last, draws);
        At((from + to) / 2, middle, draws);
        return Array.TrueForAll(supplies.All, supply =>
            supply.Controls.Sum(i => Math.Abs(draws[i] * (((first[i] + last[i]) / 2) - middle[i]))) <= Straightness * supply.Limit.Scale);
    }
}
