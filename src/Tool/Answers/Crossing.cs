namespace EpiDsl.Tool.Answers;

/// <summary>A time at which the effective reproduction number passes 1.</summary>
internal sealed record Crossing(double Time, bool Rises)
{
    /// <summary>A dip may be shorter than the gap between a simulation's times, so crossings are sought at so many.</summary>
    private const int SearchTimes = 2000;

    /// <summary>Above this, each number is so dear that the simulation's own times must do.</summary>
    private const int MostStatesSearched = 200;

    /// <summary>The parts into which the gap around a crossing is cut.</summary>
    private const int Parts = 64;

    /// <summary>A model that settles at an endemic state has the number 1, and passes it by rounding alone.</summary>
    private const double Margin = 1e-6;

    public static Crossing[] All(Model model, Simulation run, CancellationToken cancellation)
    {
        bool isSmall = run.Info.Compartments.Size <= MostStatesSearched;
        Gap[] gaps = [.. Gaps(isSmall ? Cut(0, run.End, SearchTimes) : run.Times)];
        gaps = isSmall && gaps is not [] ? [.. Gaps(gaps.SelectMany(gap => Cut(gap.From, gap.To, Parts)))] : gaps;
        return Array.ConvertAll(gaps, gap => new Crossing(gap.Time, gap.Rises));

        IEnumerable<Gap> Gaps(IEnumerable<double> times)
        {
            Simulation sampled = model.Simulate(new() { Until = run.End, Times = [.. times] }, null, cancellation);
            (double Time, double Excess)[] clear =
            [
                .. sampled.Times.Zip(model.EffectiveReproductionNumbers(sampled), (time, number) => (time, excess: number - 1))
                    .Where(sample => Math.Abs(sample.excess) > Margin),
            ];
            return from pair in clear.Zip(clear.Skip(1))
                   where pair.First.Excess * pair.Second.Excess < 0
                   let share = pair.First.Excess / (pair.First.Excess - pair.Second.Excess)
                   select new Gap(pair.First.Time, pair.Second.Time, share, pair.Second.Excess > 0);
        }
    }

    private static IEnumerable<double> Cut(double from, double to, int parts) =>
        Enumerable.Range(0, parts).Select(i => from + ((to - from) * i / parts)).Append(to);

    private readonly record struct Gap(double From, double To, double Share, bool Rises)
    {
        public double Time => From + (Share * (To - From));
    }
}
