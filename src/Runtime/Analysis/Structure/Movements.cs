namespace EpiDsl.Analysis;

/// <summary>
/// Who moves where at some values: along each route whose flow is not switched off. Only where a Derivative term hides that are the rates
/// probed for it.
/// </summary>
internal sealed class Movements
{
    /// <summary>A share of a population too small to take part in any flow, which still keeps 0/0 away.</summary>
    private const double Trace = 1e-30;

    /// <summary>An infected compartment that passes on less of its loss than this is shedding, as cells shed virus.</summary>
    private const double LeastMovedShare = 0.05;

    private readonly VectorField field;
    private readonly double[] probe, empty;
    private readonly int[] infected, counters;

    public Movements(VectorField field, double[][] probes, int[] infected, int[] counters)
    {
        (this.field, probe, this.infected, this.counters) = (field, probes[0], infected, counters);
        empty = Array.ConvertAll(probe, x => Trace * x).With(infected, 0);

        ModelInfo info = field.Kernels.Info;
        double[][] flows = Array.ConvertAll(probes, x => field.Outputs(x));
        ILookup<int, (int To, bool Infects)> routed = info.Routes
            .SelectMany(route => route.Moves(info.Compartments).Select(move => (move, route.Flow.IsInfected)))
            .Where(each => Array.Exists(flows, rates => rates[each.move.Output] != 0))
            .ToLookup(each => each.move.From, each => (each.move.To, each.IsInfected));

        // New cases may also arrive from nowhere, and be taken from their source by some other term.
        HashSet<int> unrouted = [.. info.WithoutRoutes.Positions()], held = [.. infected.Except(counters)];
        bool hidesSources = !info.Outputs.Any(flow => flow.IsInfected)
            || info.Routes.Any(route => route.From is null && info.Hosts.SelectMany(info.InfectionsOf).Contains(route.Flow));
        int[] all = [.. Enumerable.Range(0, field.Size)];
        int[][] infects = Array.ConvertAll(all, state => infected.Contains(state) ? [] : (int[])
        [
            .. routed[state].Where(move => move.Infects && held.Contains(move.To)).Select(move => move.To),
            .. hidesSources || unrouted.Contains(state) ? ProbeInfections(state, held) : [],
        ]);

        Sources = Array.FindAll(all, state => infects[state].Length > 0);
        HashSet<int> entered = [.. Sources is [] ? infected : infects.SelectMany(targets => targets)];
        Targets = Array.ConvertAll(all, state => infects[state].Union(routed[state].Select(move => move.To))
            .Union(unrouted.Contains(state) ? ProbeTransfers(state, entered) : []).ToArray());
    }

    /// <summary>The uninfected states that lose members to infection.</summary>
    public int[] Sources { get; }

    /// <summary>For each state, where its members go.</summary>
    public int[][] Targets { get; }

    /// <summary>
    /// The states into which an uninfected one loses new infections when it alone meets the infected. If no flow is declared as an
    /// infection, they are the states that gain by the meeting.
    /// </summary>
    private int[] ProbeInfections(int state, HashSet<int> held)
    {
        double[] exposed = [.. empty];
        Array.ForEach(infected, i => exposed[i] = probe[i]);
        bool areDeclared = NextGeneration.IsDeclared(field.Kernels.Info);
        double[] Gains(double[] x) => areDeclared ? field.Infections(x) : field.Rates(x);
        double[] alone = exposed.With([state], probe[state]), background = Gains(exposed), gains = Gains(alone);

        // A gain must stand out from what the traces yield, but may be small beside infections that need nobody, as at birth.
        double[] doubled = areDeclared ? Gains([.. exposed.Select((x, i) => x == empty[i] ? 2 * x : x)]) : background;
        int[] targets = [.. held.Where(i =>
            gains[i] - background[i] > (1e-9 * Math.Abs(background[i])) + (1e6 * Math.Abs(doubled[i] - background[i])))];
        return targets.Length > 0 && field.Rates(alone)[state] != field.Rates(alone.With(infected, 0))[state] ? targets : [];
    }

    /// <summary>
    /// Where the members of one compartment go when it alone is occupied. What gains more than the compartment loses is being counted
    /// or shed, not moved, so the largest gains that the loss can pay for are taken.
    /// </summary>
    private List<int> ProbeTransfers(int from, HashSet<int> entered)
    {
        double[] alone = empty.With([from], probe[from]), infections = field.Infections(alone), background = field.Rates(empty);
        double[] gains = field.Units.Actual(
            [.. field.Rates(alone).Select((rate, i) => rate - background[i] - (entered.Contains(i) ? infections[i] : 0))]);
        List<int> targets = [];
        double loss = -gains[from], left = loss * (1 + 1e-6);
        foreach (int to in Enumerable.Range(0, gains.Length)
            .Where(to => gains[to] > 1e-9 * Math.Abs(loss))
            .OrderByDescending(to => gains[to] * (Array.BinarySearch(counters, to) >= 0 ? 1 : 1 + 1e-6)))
        {
            if (gains[to] <= left)
            {
                targets.Add(to);
                left -= gains[to];
            }
        }

        return left > (1 - LeastMovedShare) * loss && infected.Contains(from) ? [.. targets.Except(infected)] : targets;
    }
}
