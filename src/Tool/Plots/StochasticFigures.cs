namespace EpiDsl.Tool.Plots;

/// <summary>The figures of stochastic runs: bands with some paths, and the distributions of the final size and the peak.</summary>
internal static class StochasticFigures
{
    private const int MostBins = 50;

    public static IReadOnlyList<Figure> Of(StochasticResult result) =>
        [.. new[] { Bands(result), Outbreaks(result) }.Where(figure => figure.Panels.Count > 0)];

    private static Figure Bands(StochasticResult result) => new(
        "runs",
        Invariant($"{result.Runs:N0} stochastic runs"),
        [
            .. result.Info.Compartments.Zip(result.Bands, (compartment, band) => new Panel(
                Axis.Time(result.Info),
                new(compartment.Name),
                [
                    new Band("95% of runs", result.Times, band.Quantile(0.025), band.Quantile(0.975)) { Colour = 0 },
                    .. result.Paths.Select((path, i) =>
                        new Line(i == 0 ? "single runs" : null, result.Times, path[band.Name]) { Muted = true }),
                    new Line("mean", result.Times, result.Mean[band.Name]) { Colour = 0 },
                ])),
        ])
    {
        Caption = "The mean and the band are taken at each time apart, over all runs, with those that die out early.",
    };

    private static Figure Outbreaks(StochasticResult result) => new(
        "outbreaks",
        "The size and the peak of an outbreak",
        [
            .. result.Outbreaks.SelectMany(outbreak => new[]
            {
                Histogram("new infections", outbreak.FinalSizes) with { Title = outbreak.Population.Name },
                Histogram("peak of cases", outbreak.Peaks) with { Title = outbreak.Population.Name },
            }),
        ]);

    /// <summary>Each bin holds equally many whole numbers.</summary>
    private static Panel Histogram(string name, IReadOnlyList<double> counts)
    {
        double least = counts.Min(), range = counts.Max() - least + 1, width = Math.Ceiling(range / MostBins);
        double[] shares = new double[(int)Math.Ceiling(range / width)];
        foreach (double count in counts)
        {
            shares[(int)((count - least) / width)] += 1.0 / counts.Count;
        }

        double[] edges = [.. shares.SelectMany((_, bin) => new[] { bin, bin + 1 }).Select(edge => least - 0.5 + (edge * width))];
        double[] tops = [.. shares.SelectMany(share => new[] { share, share })];
        return new(new(name), new("share of runs"), new Band(null, edges, new double[edges.Length], tops) { Colour = 0 });
    }
}
