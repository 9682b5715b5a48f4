using EpiDsl.CompilerServices;
using EpiDsl.Control.Sweeps;
using EpiDsl.Solving;

namespace EpiDsl.Control;

/// <summary>Holds a local optimum against simple rules: constant controls, and a single switch between the bounds.</summary>
internal sealed class Rivals
{
    private const int RoughSteps = 12, MostTriedAlone = 4, MostPromising = 2;

    /// <summary>The factor by which the infected fall, and then rise, between two waves.</summary>
    private const double Wave = 2;

    /// <summary>How much worse than the optimum a rival may be, as a share of it, and still lead to a better one.</summary>
    private const double Handicap = 1;

    /// <summary>The share of the objective within which rough simulations cannot tell two controls apart.</summary>
    private const double Noise = 5e-4;

    private static readonly double[] Levels = [0, 0.1, 0.5, 1], SwitchTimes = [0.03, 0.125, 0.3, 0.5, 0.75];

    /// <summary>The shares of the way from a rival to the optimum at which a ridge is looked for.</summary>
    private static readonly double[] Blends = [0.15, 0.6];

    private readonly ControlProblem problem;
    private readonly ControlSolution optimum;
    private readonly Kernels kernels;
    private readonly Scheme scheme;
    private readonly Node[] mesh;
    private readonly double[] other;

    private Rivals(ControlProblem problem, ControlSolution optimum)
    {
        (this.problem, this.optimum, kernels) = (problem, optimum, problem.Kernels);
        (scheme, other) = (Rk4Scheme.For(kernels), new double[kernels.ControlCount]);
        mesh = Mesh.Even(Mesh.Anchors(kernels, optimum.End), RoughSteps);
    }

    /// <summary>The rivals that beat the optimum, or that a ridge parts from it, the best first; and if waves recur, the bounds.</summary>
    public static IEnumerable<ControlFunction> Promising(ControlProblem problem, ControlSolution optimum) =>
        new Rivals(problem, optimum).Promising();

    private IEnumerable<ControlFunction> Promising()
    {
        double least = optimum.Objective, size = Math.Abs(least);
        IEnumerable<Rule> promising =
            from rule in Rules()
            let merit = Merit(rule.Controls, rule.Switch)
            where merit < least + (Handicap * size)
            orderby merit
            where merit < least - (Noise * size) || IsBeyondRidge(rule, merit, Noise * size)
            select rule;
        IEnumerable<Rule> bounds = optimum.Method != ControlMethod.ProjectedSweep && WavesRecur()
            ? ((double[][])[Constant(_ => 1), Constant(_ => 0)]).Select(values => new Rule(values, 0, values))
            : [];
        return promising.Take(MostPromising).Concat(bounds).Select(rule => (ControlFunction)rule.Controls);
    }

    /// <summary>
    /// Whether the infected fall and then rise again. A later wave can be put off or let come, and each way may be an optimum.
    /// </summary>
    private bool WavesRecur()
    {
        Quantity[] infected = [.. kernels.Info.Compartments.Where(compartment => compartment.IsInfected)];
        (double highest, double trough) = (0, double.PositiveInfinity);
        for (int k = 0; k < optimum.States.Intervals; k++)
        {
            double total = 0;
            foreach (Quantity compartment in infected)
            {
                for (int i = 0; i < compartment.Count; i++)
                {
                    total += optimum.States.Last(k)[compartment.Offset + i];
                }
            }

            highest = Math.Max(highest, total);
            trough = total > 0 && total * Wave < highest ? Math.Min(trough, total) : trough;
            if (total > Wave * trough && total > Noise * highest)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Within one valley, the way from a rival to the optimum leads downhill.</summary>
    private bool IsBeyondRidge(Rule rule, double merit, double noise) => Array.Exists(
        Blends, share => Merit((t, u) => Blend(rule, share, t, u), rule.Switch) > Math.Max(merit, optimum.Objective) + noise);

    private void Blend(Rule rule, double share, double t, Span<double> u)
    {
        rule.Controls(t, u);
        optimum.Controls(t, other);
        for (int i = 0; i < u.Length; i++)
        {
            u[i] += share * (other[i] - u[i]);
        }
    }

    private IEnumerable<Rule> Rules()
    {
        (double[] low, double[] high) = (Constant(_ => 0), Constant(_ => 1));
        int[] free = [.. Enumerable.Range(0, low.Length).Where(i => low[i] < high[i])];
        IEnumerable<double[]> alone = free.Length is > 1 and <= MostTriedAlone
            ? free.SelectMany(one => (double[][])[Constant(i => i == one ? 1 : 0), Constant(i => i == one ? 0 : 1)])
            : [];
        return
        [
            .. Levels.Select(level => Constant(_ => level)).Concat(alone).Select(values => new Rule(values, 0, values)),
            .. SwitchTimes.SelectMany(share => (Rule[])[new(high, share * optimum.End, low), new(low, share * optimum.End, high)]),
        ];
    }

    private double[] Constant(Func<int, double> share) => [.. other.Select((_, i) => ControlRange.Of(kernels, i).At(share(i)))];

    /// <summary>
    /// The objective by rough steps, with what the constraints are broken by at the optimum's prices. NaN if it has none.
    /// </summary>
    private double Merit(ControlFunction controls, double switchTime)
    {
        int next = Array.FindIndex(mesh, node => node.Time >= switchTime);
        Node[] nodes = mesh[next].Time > switchTime
            ? [.. mesh[..next], new(switchTime, NodeRole.Switch), .. mesh[next..]]
            : [.. mesh[..next], mesh[next] with { Role = mesh[next].Role | NodeRole.Switch }, .. mesh[(next + 1)..]];
        return MeshMarch.Fit(scheme, nodes, controls, problem.Cancellation) is { } swept ? swept.Objective + Fines(swept) : double.NaN;
    }

    private double Fines(SweptControl swept)
    {
        Direct.Limit[] limits = Direct.Limit.AllOf(kernels);
        double[] values = new double[kernels.FunctionalCount], totals = new double[values.Length];
        double[] worst = [.. limits.Select(_ => double.NegativeInfinity)];
        kernels.Final(optimum.End, swept.States.Last(swept.Steps - 1), totals);
        for (int stage = 0; limits.Length > 0 && stage < swept.Times.Length; stage++)
        {
            (int step, int place) = Math.DivRem(stage, swept.Scheme.Stages);
            kernels.Running(swept.Times[stage], swept.StateAt(stage), swept.ControlsAt(stage), values);
            Numerics.Vectors.AddScaled(totals, totals, swept.Width(step) * swept.Scheme.Tableau.Weights[place], values);
            foreach (Direct.Limit limit in limits)
            {
                worst[limit.Index] = Math.Max(worst[limit.Index], limit.Violation(limit.Excess(values[limit.Functional])));
            }
        }

        return limits.Sum(limit => Math.Abs(optimum.Multipliers[limit.Index])
            * (limit.HoldsAlways ? worst[limit.Index] : limit.Violation(limit.Excess(totals[limit.Functional]))));
    }

    private sealed record Rule(double[] Before, double Switch, double[] After)
    {
        public void Controls(double t, Span<double> u) => (t < Switch ? Before : After).CopyTo(u);
    }
}
