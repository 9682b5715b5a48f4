using CsCheck;
using EpiDsl.Ensembles;

namespace EpiDsl.Tests.Ensembles;

public class QuantileSketchTests
{
    private static readonly Func<Random, double>[] Shapes =
    [
        random => random.NextDouble(),
        random => 1e6 + random.NextDouble(),
        random => Math.Exp(-200 * random.NextDouble()),
        random => Math.Tan(Math.PI * (random.NextDouble() - 0.5)),
        random => random.Next(3) == 0 ? 0 : random.Next(-5000, 5000),
    ];

    // CsCheck seeds only its first draw, so all the cases are one draw.
    [Fact]
    public void It_keeps_its_stated_accuracy_and_ignores_order_and_splits() =>
        Gen.Select(Gen.OneOf(Shapes), Gen.Int[2, 20_000], Gen.Int).Array[40].Sample(
            cases => Assert.All(cases, drawn => Check(drawn.Item1, drawn.Item2, new(drawn.Item3))), seed: "0000000000002", iter: 1);

    [Fact]
    public void A_small_sample_is_exact_and_interpolates_as_R_does()
    {
        Histogram histogram = Histogram.From(Sketch([40, double.NaN, 10, 20, 30]))!;
        Assert.Equal((0, 17.5, 25), (histogram.RelativeWidth, histogram.Quantile(0.25), histogram.Quantile(0.5)));
    }

    [Fact]
    public void Members_that_die_out_do_not_coarsen_the_bins_of_those_that_do_not()
    {
        double[] values = [.. Enumerable.Range(0, 20_000).Select(i => i < 10_000 ? Math.Exp(-0.06 * i) : i)];
        Histogram histogram = Histogram.From(Sketch(values))!;
        Assert.InRange(histogram.RelativeWidth, 0, 1.0 / 32);
        Close.Relative(19_499, histogram.Quantile(0.975), 1e-4);
    }

    private static void Check(Func<Random, double> shape, int count, Random random)
    {
        double[] values = [.. Enumerable.Range(0, count).Select(_ => shape(random))];
        long[] packed = Sketch(values);
        Histogram whole = Histogram.From(packed)!;
        Array.Sort(values);
        var merged = new QuantileSketch();
        foreach (double[] part in values.Chunk(random.Next(count) + 50).Reverse())
        {
            merged.Add(Histogram.From(Sketch(part))!);
        }

        Assert.Equal(packed, merged.Pack());
        Assert.InRange(whole.Pairs.Length / 2, 1, QuantileSketch.MostBins);
        foreach (int rank in (int[])[0, count / 40, count / 2, count - 1])
        {
            double rounding = 1e-10 * (values[Math.Min(rank + 1, count - 1)] - values[Math.Max(rank - 1, 0)]);
            double width = whole.RelativeWidth * Math.Abs(values[rank]);
            width = Math.Abs(values[rank]) > 1e-12 ? width : Math.Abs(values[rank]) * (Math.Exp(1e-13 + (256 * whole.RelativeWidth)) - 1);
            Close.Absolute(values[rank], whole.Quantile(rank / (count - 1.0)), width + rounding);
        }
    }

    private static long[] Sketch(double[] values)
    {
        var sketch = new QuantileSketch();
        sketch.Add(values);
        return sketch.Pack();
    }
}
