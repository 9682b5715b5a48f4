using EpiDsl.Tool.Output;
using OxyPlot;

namespace EpiDsl.Tool.Plots;

/// <summary>The bifurcation diagram of a scan, beside R0.</summary>
internal static class BifurcationFigure
{
    private const int MostPanels = 11;

    /// <summary>A compartment that never holds more than this share of the largest is empty but for rounding.</summary>
    private const double Empty = 1e-12;

    /// <summary>
    /// Where R0 passes steadily through 1 it is the horizontal axis, as in most papers; otherwise the value that varies is.
    /// </summary>
    public static Figure Of(ParameterScan scan)
    {
        Layout compartments = scan.Info.Compartments;
        BranchPoint[] points = [.. scan.Branches.SelectMany(branch => branch.Points)];
        double largest = points.SelectMany(point => point.State).Where(double.IsFinite).DefaultIfEmpty().Max();
        Quantity[] shown =
        [
            .. compartments.Where(compartment => compartment.IsInfected || !compartments.Any(other => other.IsInfected))
                .Where(compartment => points.Any(point => Math.Abs(Trace.Total(compartment, point.State)) > Empty * largest))
                .Take(MostPanels),
        ];
        var axis = new Axis(scan.Name) { Min = scan.Values[0], Max = scan.Values[^1] };
        IReadOnlyList<double> numbers = scan.ReproductionNumbers;
        Mark[] threshold = numbers.Any(number => number < 3) && numbers.Any(number => number > 0.3) ? [new Rule("R0 = 1", 1)] : [];
        Panel[] r0 = numbers.Any(double.IsFinite) ? [new(axis, new("R0"), [new Line(null, scan.Values, numbers), .. threshold])] : [];
        return new("bifurcation", $"Equilibria against {scan.Name}", [.. shown.Select(Both), .. r0])
        {
            Caption = shown is [] ? null : "Solid lines are stable equilibria, dashed lines unstable ones, and markers are bifurcations.",
        };

        Panel Both(Quantity compartment)
        {
            Panel byValue = Diagram(scan, axis, value => value, compartment);
            int[] trends = numbers.All(double.IsFinite) ? [.. numbers.Zip(numbers.Skip(1), (a, b) => Math.Sign(b - a)).Distinct()] : [];
            if (trends is not [not 0])
            {
                return byValue;
            }

            Panel byR0 = Diagram(scan, new("R0") { Min = numbers.Min(), Max = numbers.Max() }, ReproductionNumberAt(scan), compartment);
            return numbers.Min() <= 1 && numbers.Max() >= 1 ? byR0 with { Alternative = byValue } : byValue with { Alternative = byR0 };
        }
    }

    /// <summary>Interpolated between the values of the scan and the bifurcations, at which it is known.</summary>
    private static Func<double, double> ReproductionNumberAt(ParameterScan scan)
    {
        (double Value, double Number)[] known =
        [
            .. scan.Values.Zip(scan.ReproductionNumbers).Concat(scan.Bifurcations.Select(found => (found.Value, found.ReproductionNumber)))
                .Where(pair => double.IsFinite(pair.Item2)).DistinctBy(pair => pair.Item1).Order(),
        ];
        return value =>
        {
            int i = Math.Clamp(Array.FindLastIndex(known, pair => pair.Value <= value), 0, known.Length - 2);
            return double.Lerp(known[i].Number, known[i + 1].Number, (value - known[i].Value) / (known[i + 1].Value - known[i].Value));
        };
    }

    private static Panel Diagram(ParameterScan scan, Axis axis, Func<double, double> place, Quantity compartment)
    {
        IEnumerable<Points> bifurcations = scan.Bifurcations.GroupBy(found => found.Kind).Select(kind => new Points(
            AnalysisWords.Of(kind.Key), [.. kind.Select(found => place(found.Value))], [.. kind.Select(found => Total(found.Point))])
        {
            Colour = Palette.Black,
            Shape = kind.Key switch
            {
                BifurcationKind.Fold => MarkerType.Square,
                BifurcationKind.Hopf => MarkerType.Diamond,
                BifurcationKind.Transcritical => MarkerType.Triangle,
                _ => MarkerType.Circle,
            },
            Hollow = kind.Key == BifurcationKind.Backward,
        });
        return new(
            axis,
            new(compartment.Count == 1 ? compartment.Name : $"{compartment.Name}, all groups"),
            [.. scan.Branches.SelectMany(Stretches).Select(Draw), .. bifurcations])
        {
            Subject = compartment.Name,
            Title = compartment.Description,
        };

        double Total(BranchPoint point) => Trace.Total(compartment, point.State);

        Line Draw((bool Stable, List<BranchPoint> Points) stretch) => new(
            stretch.Stable ? "stable" : "unstable",
            stretch.Points.ConvertAll(point => place(point.Value)),
            stretch.Points.ConvertAll(Total))
        {
            Dashed = !stretch.Stable,
            Colour = Palette.Black,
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
