using EpiDsl.Numerics;

namespace EpiDsl.Tests.Analysis;

public class StratifiedAnalysisTests
{
    [Fact]
    public void A_stratified_model_equals_its_written_out_twin()
    {
        ModelAnalysis grouped = new TwoAges().Analyze(), twin = new TwoAgesWrittenOut().Analyze();
        Close.Relative(twin.ReproductionNumber!.Value, grouped.ReproductionNumber!.Value, 1e-14);
        Close.Mixed([.. twin.Sensitivity.Values], [.. grouped.Sensitivity.Values], 1e-9);
        Close.Mixed([300, 700, 0, 0, 0, 0], grouped.Equilibria[0].Values, 1e-14);
        Assert.Equal(2, grouped.Equilibria.Count);
        Close.Mixed(twin.Equilibria[1].Values, grouped.Equilibria[1].Values, 1e-12);
        Close.Mixed(twin.Equilibria[1].CharacteristicPolynomial, grouped.Equilibria[1].CharacteristicPolynomial, 1e-12);
        Close.Absolute(twin.Equilibria[1].Sensitivity["Ia"]["Cca"], grouped.Equilibria[1].Sensitivity["I[adult]"]["C[child,adult]"], 1e-9);
    }

    [Fact]
    public void A_contact_matrix_is_neither_transposed_nor_rescaled()
    {
        TwoAges model = new TwoAges().With("C", 1, 4, 0, 1).With("beta", 1).With("gamma", 1).With("S", 100).With("I", 0).With("R", 0);
        NextGenerationMatrix matrix = model.NextGenerationMatrix();
        Close.Mixed([1, 4, 0, 1], [.. matrix.K.SelectMany(row => row)], 1e-15);
        Close.Relative(1, matrix.ReproductionNumber, 1e-15);
    }

    [Fact]
    public void A_matrix_scaled_by_its_radius_gives_the_chosen_R0() => Close.Relative(1.5, new AgeShares().ReproductionNumber(), 1e-14);

    [Fact]
    public void An_empty_group_does_not_affect_the_others() =>
        Close.Relative(0.1 * 6 / 0.2, new TwoAges().With("S[adult]", 0).With("R[adult]", 0).ReproductionNumber(), 1e-13);

    [Fact]
    public void A_hundred_groups_with_a_dense_matrix_are_analysed_whole()
    {
        // Each row of this circulant matrix sums to 100, so the groups behave as one.
        double[] contacts = [.. Enumerable.Range(0, 10_000).Select(k => ((((k / 100) - (k % 100) + 100) % 100) + 0.5) / 50)];
        var analysis = new HundredGroups().With("C", contacts).Analyze();
        Close.Relative(2.5, analysis.ReproductionNumber!.Value, 1e-12);
        Digits.Agree("1.000000 1.000000 -1.000000", analysis.Sensitivity, "C beta gamma");
        var endemic = Assert.Single(analysis.Endemic);
        Close.Relative(400, endemic.State.S[37], 1e-11);
        Assert.Equal((Stability.Stable, 300), (endemic.Stability, endemic.Eigenvalues.Count));
        analysis.AssertWarns("C is for all entries");
    }

    [Fact]
    public void The_quick_top_eigenvalue_agrees_with_the_QR_algorithm()
    {
        var random = new Random(7);
        for (int trial = 0; trial < 300; trial++)
        {
            var matrix = SquareMatrix.Of(
                2 + (trial % 9),
                (i, j) => random.Next(2) * Math.Pow(10, (8 * random.NextDouble()) - 4) * (i == j && trial % 2 == 0 ? -1 : 1));
            Close.Absolute(Spectrum.Eigenvalues(matrix)[0].Real, Spectrum.Abscissa(matrix), 1e-12 * Vectors.MaxNorm(matrix.Values));
        }
    }
}
