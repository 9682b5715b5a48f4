using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Report;

/// <summary>One compartment against another, from the model's own start and from several others.</summary>
/// <param name="study">The model.</param>
/// <param name="own">The path from its own start.</param>
internal sealed class PhasePlane(Study study, Trace own)
{
    private const int LongestTitle = 32;

    private Layout Compartments => study.Info.Compartments;

    public Figure Draw()
    {
        (string X, string Y)[] planes = Planes();
        IEnumerable<Panel> panels =
            planes.Select(plane => Panel(plane.X, plane.Y, [.. Starts(plane.X, plane.Y).Select(Path).OfType<Trace>()]));
        return new("phase-plane", "The phase plane", [.. panels])
        {
            Caption = "Each path runs for the same time" + (study.Info.Controls.Count > 0 ? ", without control" : "") + ", from its dot."
                + (Compartments.Size > Compartments.Count ? " Groups are added up." : ""),
        };
    }

    /// <summary>The susceptible against the infectious, and one infected compartment against another.</summary>
    private (string X, string Y)[] Planes()
    {
        if (study.Phase.Axes is [var first, var second])
        {
            return [(first, second)];
        }

        Quantity[] infected = study.Infected;
        Quantity? infectious = Array.Find(infected, compartment => compartment.Name.StartsWith('I')) ?? infected.LastOrDefault();
        if (infectious is null || Compartments.FirstOrDefault(compartment => !compartment.IsInfected) is not { } susceptible)
        {
            return [Compartments.Count > 1
                ? (Compartments[0].Name, Compartments[1].Name)
                : (Compartments.NameAt(0), Compartments.NameAt(1))];
        }

        IEnumerable<Quantity> partners = infected.Where(compartment => compartment != infectious).Prepend(susceptible);

        // A compartment that empties in an instant would give only right angles.
        partners = partners.OrderBy(partner => PanelAxes.IsSpike(own.Times, own.Total(partner))).Take(2);
        return [.. partners.Select(partner => (partner.Name, infectious.Name))];
    }

    /// <summary>
    /// Where a total is conserved, people move from the susceptible compartment, so that every path has the same population. Elsewhere
    /// the starts stand around the model's own path.
    /// </summary>
    private IEnumerable<IEnumerable<KeyValuePair<string, double>>> Starts(string x, string y)
    {
        (int[] xs, int[] ys) = (Positions(x), Positions(y));
        double[] initial = study.Model.InitialState.ToArray();
        if (study.Phase.Starts.Count > 0)
        {
            return study.Phase.Starts;
        }

        if (Exchange(x, y) is var (emptied, filled))
        {
            return ((double[])[0.12, 0.25, 0.4, 0.6]).Select(share => emptied.Zip(filled).SelectMany(pair => new[]
            {
                Value(pair.First, (1 - share) * initial[pair.First]),
                Value(pair.Second, initial[pair.Second] + (share * initial[pair.First])),
            }));
        }

        return (((double X, double Y)[])[(0.3, 0.15), (1.3, 0.5), (1, 1.4), (0.3, 1.4)]).Select(corner =>
            xs.Select(i => Value(i, Across(i, corner.X))).Concat(ys.Select(i => Value(i, Across(i, corner.Y)))));

        double Across(int position, double share) => (own[position].Min(), own[position].Max()) switch
        {
            var (least, most) when most - least > 1e-6 * Math.Abs(most) => least + (share * (most - least)),
            var (_, level) => share * level,
        };

        KeyValuePair<string, double> Value(int position, double value) => new(Compartments.NameAt(position), value);
    }

    /// <summary>Whom to move where, within a population whose total is conserved; null if neither axis lies in one.</summary>
    private (int[] Emptied, int[] Filled)? Exchange(string x, string y)
    {
        double[] initial = study.Model.InitialState.ToArray();
        foreach (int[] filled in (int[][])[Positions(y), Positions(x)])
        {
            Quantity target = Compartments.First(compartment => filled[0] < compartment.Offset + compartment.Count);
            Population population = study.Info.Populations.First(candidate => candidate.Compartments.Contains(target));
            Quantity fullest = population.Compartments.MaxBy(compartment => Trace.Total(compartment, initial))!;
            if (IsConserved(population) && fullest != target)
            {
                int[] emptied = Array.ConvertAll(filled, i => fullest.Offset + i - target.Offset);
                return fullest.Count == target.Count ? (emptied, filled) : ([fullest.Offset], [filled[0]]);
            }
        }

        return null;
    }

    /// <summary>Births may also balance deaths, which only the values show.</summary>
    private bool IsConserved(Population population)
    {
        Simulation run = study.Simulation;
        (double start, double end) = (Total(run.StateAt(0)), Total(run.StateAt(run.End)));
        return population.IsClosed || (Math.Abs(end - start) <= 1e-9 * start && study.Analysis.ConservedTotals.Count > 0);

        double Total(double[] state) => population.Compartments.Sum(compartment => Trace.Total(compartment, state));
    }

    /// <summary>Null where the model cannot be solved from a start that the user did not ask for.</summary>
    private Trace? Path(IEnumerable<KeyValuePair<string, double>> start)
    {
        Model copy = study.Model.Clone();
        start.ToList().ForEach(value => copy.Set(value.Key, value.Value));
        try
        {
            Simulation run = copy.Simulate(new() { Until = study.Simulation.End, RelativeTolerance = 1e-6 }, null, study.Cancellation);
            return Trace.Of(run);
        }
        catch (SolverException) when (study.Phase.Starts.Count == 0)
        {
            return null;
        }
    }

    private Panel Panel(string x, string y, Trace[] others)
    {
        Line[] paths =
        [
            .. others.Select(path => new Line("from other starts", Sum(x, path), Sum(y, path)) { Muted = true }),
            new("from the model's start", Sum(x, own), Sum(y, own)) { Colour = Palette.Black },
        ];
        IEnumerable<Points> starts = paths.Select(path => new Points(null, [path.X[0]], [path.Y[0]]) { Muted = path.Muted });

        // An equilibrium far outside the paths would shrink them to a dot.
        (double right, double top) = (2 * paths.Max(path => path.X.Max()), 2 * paths.Max(path => path.Y.Max()));
        IEnumerable<Points> equilibria =
            from equilibrium in study.Analysis.Equilibria
            let at = (X: Positions(x).Sum(i => equilibrium.Values[i]), Y: Positions(y).Sum(i => equilibrium.Values[i]))
            where at.X <= right && at.Y <= top && equilibrium.Stability != Stability.Marginal
            let stable = equilibrium.Stability == Stability.Stable
            let label = stable ? "stable equilibrium" : "unstable equilibrium"
            select new Points(label, [at.X], [at.Y]) { Hollow = !stable, Colour = Palette.Black };
        return new(AxisOf(x), AxisOf(y), [.. paths, .. starts, .. equilibria]);
    }

    private Axis AxisOf(string name) => new(Wording.Described(Compartments, name) is { Length: <= LongestTitle } title ? title : name);

    private double[] Sum(string name, Trace path) => Compartments.Find(name) is var (offset, count) ? path.Total(offset, count) : [];

    private int[] Positions(string name) => Compartments.Find(name) is var (offset, count) ? [.. Enumerable.Range(offset, count)] : [];
}
