using EpiDsl.Ensembles;
using EpiDsl.Numerics;

namespace EpiDsl.Tests.Ensembles;

public class DesignTests
{
    [Fact]
    public void A_Latin_hypercube_has_one_sample_in_each_slice() => Assert.All([1, 2, 3, 255, 256, 257, 1000, 4097], rows =>
        Assert.Equal(
            Enumerable.Range(0, rows),
            Enumerable.Range(0, rows).Select(row => (int)(LatinHypercube.At((ulong)rows, row, rows) * rows)).Order()));

    [Theory]
    [InlineData(SamplingDesign.LatinHypercube, 200)]
    [InlineData(SamplingDesign.LatinHypercube, 1500)]
    [InlineData(SamplingDesign.LowDiscrepancy, 1024)]
    public void Columns_are_uncorrelated(SamplingDesign kind, int samples)
    {
        var design = new Design(new()
        {
            Vary = [.. Enumerable.Range(0, 60).Select(j => new Variation($"p{j}", Distribution.Uniform(0, 1)))],
            Design = kind,
            Samples = samples,
        });
        double[][] columns =
            [.. Enumerable.Range(0, 60).Select(j => Enumerable.Range(0, samples).Select(i => design.Value(i, j) - 0.5).ToArray())];
        double[] scores =
            [.. columns.SelectMany((a, j) => columns[..j].Select(b => 12 * a.Zip(b, (x, y) => x * y).Sum() / Math.Sqrt(samples)))];

        // For independent columns, each score is standard normal.
        Assert.InRange(scores.Average(score => score * score), 0, 1.15);
        Assert.InRange(scores.Max(Math.Abs), 0, 4.5);
    }

    [Fact]
    public void The_Sobol_sequence_fills_every_slice_and_every_box_of_its_first_two_columns()
    {
        for (int column = 0; column < 100; column++)
        {
            Assert.Equal(1024, Enumerable.Range(0, 1024).DistinctBy(row => (int)(1024 * SobolSequence.At(7, row, column))).Count());
        }

        for (int across = 1; across <= 1024; across *= 2)
        {
            Assert.Equal(1024, Enumerable.Range(0, 1024)
                .DistinctBy(
                    row => ((int)(across * SobolSequence.At(7, row, 0)), (int)(1024 / across * SobolSequence.At(7, row, 1)))).Count());
        }
    }

    [Fact]
    public void The_Sobol_sequence_integrates_far_better_than_chance()
    {
        // The mean is 1, and random points would miss it by about 4e-3.
        double mean = Enumerable.Range(0, 1 << 14)
            .Average(row => Enumerable.Range(0, 40).Aggregate(
                1.0, (product, j) => product * (1 + (0.25 * (SobolSequence.At(3, row, j) - 0.5)))));
        Close.Absolute(1, mean, 3e-4);
    }
}
