using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Plots;

/// <summary>The bifurcation diagram of a scan, beside R0.</summary>
internal static class BifurcationFigure
{
    private const int MostPanels = 5;

    public static Figure Of(ParameterScan scan)
    {
        Layout compartments = scan.Info.Compartments;
        Quantity[] infected = [.. compartments.Where(compartment => compartment.IsInfected)];
        IEnumerable<Quantity> shown =
            (infected is [] ? compartments : infected.AsEnumerable()).Where(_ => scan.Branches.Count > 0).Take(MostPanels);
        var axis = new Axis(scan.Name) { Min = scan.Values[0], Max = scan.Values[^1] };
        Panel[] r0 = scan.ReproductionNumbers.Any(double.IsFinite)
            ? [new(axis, new("R0"), new Line(null, scan.Values, scan.ReproductionNumbers) { Muted = true }, new Rule("R0 = 1", 1))]
            : [];
        Panel[] panels = [.. shown.Select(compartment => Diagram(scan, axis, compartment)), .. r0];
        return new("bifurcation", $"Equilibria against {scan.Name}", panels)
        {
            Caption = "Solid lines are stable equilibria, dashed lines unstable ones, and dots are bifurcations.",
        };
    }

    private static Panel Diagram(ParameterScan scan, Axis axis, Quantity compartment)
    {
        IEnumerable<Points> bifurcations = scan.Bifurcations.GroupBy(found => found.Kind).Select(kind =>
            new Points(AnalysisWords.Of(kind.Key), [.. kind.Select(found => found.Value)], [.. kind.Select(found => Total(found.Point))])
            {
                Colour = kind.Key switch
                {
                    BifurcationKind.Fold => 2,
                    BifurcationKind.Hopf => 3,
                    BifurcationKind.Transcritical => 4,
                    _ => 6,
                },
                Hollow = kind.Key == BifurcationKind.Backward,
            });
        return new(
            axis,
            compartment.Count == 1 ? Axis.Of(compartment) : new($"{compartment.Name}, all groups"),
            [.. scan.Branches.SelectMany(Stretches).Select(Draw), .. bifurcations]);

        double Total(BranchPoint point) => point.State.Skip(compartment.Offset).Take(compartment.Count).Sum();

        Line Draw((bool Stable, List<BranchPoint> Points) stretch) =>
            new(stretch.Stable ? "stable" : "unstable", stretch.Points.ConvertAll(point => point.Value), stretch.Points.ConvertAll(Total))
            {
                Dashed = !stretch.Stable,
                Colour = stretch.Stable ? 0 : 1,
            };
    }

    /// <summary>Cuts a branch where its stability changes. Neighbouring stretches share that point.</summary>
    private static List<(bool Stable, List<BranchPoint> Points)> Stretches(Branch branch)
    {
        List<(bool Stable, List<BranchPoint> Points)> stretches = [];
        foreach ((BranchPoint from, BranchPoint to) in branch.Points.Zip(branch.Points.Skip(1)))
        {
            bool stable = from.Stability != Stability.Unstable && to.Stability != Stability.Unstable;
            if (stretches is [] || stretches[^1].Stable != stable)
            {
                stretches.Add((stable, [from]));
            }

            stretches[^1].Points.Add(to);
        }

        return stretches;
    }
}
