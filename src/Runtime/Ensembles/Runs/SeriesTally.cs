using EpiDsl.CompilerServices;
using EpiDsl.Stochastic;
using Series = System.Collections.Generic.IReadOnlyDictionary<string, System.Collections.Generic.IReadOnlyList<double>>;

namespace EpiDsl.Ensembles;

/// <summary>The mean, spread and quantiles of each compartment and group at each time. Memory does not grow with the runs.</summary>
internal sealed class SeriesTally
{
    private const int KeptPaths = 10;
    private const int MostCells = 10_000_000;

    // A sketch takes up to 50 kB.
    private const int MostSketches = 20_000;

    private readonly Observable[] series;
    private readonly int times, size;
    private readonly (double Mean, double Squares, QuantileSketch? Sketch)[,] cells;
    private int counted;

    /// <exception cref="ModelException">There are too many output times.</exception>
    public SeriesTally(StochasticPlan plan)
    {
        (Layout layout, times, size) = (plan.Info.Compartments, plan.Times.Length, plan.Kernels.StateCount);
        series =
        [
            .. layout.Select(compartment => Observable.Total(compartment.Name, Source.State, [compartment])),
            .. Enumerable.Range(0, size).Where(state => layout.QuantityAt(state).Strata.Count > 0)
                .Select(state => new Observable(layout.NameAt(state), Source.State, (state, 1))),
        ];
        if ((long)series.Length * times > MostCells || ((long)layout.Count * times > MostSketches && plan.Options.Runs > KeptPaths))
        {
            throw new ModelException(Invariant($"{times} output times of {size} states are too many to tally. Ask for fewer times."));
        }

        cells = new (double, double, QuantileSketch?)[series.Length, times];
        for (int s = 0; s < (series.Length * times <= MostSketches ? series.Length : layout.Count); s++)
        {
            for (int time = 0; time < times; time++)
            {
                cells[s, time].Sketch = new();
            }
        }
    }

    public List<Series> Paths { get; } = [];

    /// <summary>Takes the next runs: for each, its state at each time.</summary>
    public void Add(ReadOnlyMemory<double> states, ParallelOptions parallel)
    {
        int runs = states.Length / (times * size);
        Parallel.For(0, times, parallel, AddTime);
        for (int run = 0; run < runs && Paths.Count < KeptPaths; run++)
        {
            Paths.Add(ByName((s, time) => ValueOf(s, time, run)));
        }

        counted += runs;

        double ValueOf(int s, int time, int run) => series[s].In(states.Span.Slice(((run * times) + time) * size, size));

        void AddTime(int time)
        {
            using var values = new Scratch(runs);
            for (int s = 0; s < series.Length; s++)
            {
                (double mean, double squares, QuantileSketch? sketch) = cells[s, time];
                for (int run = 0; run < runs; run++)
                {
                    // Welford's update keeps the spread of counts near 1e9.
                    double value = values.Span[run] = ValueOf(s, time, run), gap = value - mean;
                    mean += gap / (counted + run + 1);
                    squares += gap * (value - mean);
                }

                sketch?.Add(values.Span);
                cells[s, time] = (mean, squares, sketch);
            }
        }
    }

    public Series Means() => ByName((s, time) => cells[s, time].Mean);

    public Series StandardDeviations() => ByName((s, time) => Math.Sqrt(cells[s, time].Squares / (counted - 1)));

    public QuantileBand[] Bands() =>
    [
        .. series.Index().Where(each => cells[each.Index, 0].Sketch is not null).Select(each => new QuantileBand(
            each.Item.Name, [.. Enumerable.Range(0, times).Select(time => Histogram.From(cells[each.Index, time].Sketch!.Pack())!)])),
    ];

    private OrderedDictionary<string, IReadOnlyList<double>> ByName(Func<int, int, double> value) => new(series.Select((one, s) =>
        KeyValuePair.Create<string, IReadOnlyList<double>>(one.Name, [.. Enumerable.Range(0, times).Select(time => value(s, time))])));
}
