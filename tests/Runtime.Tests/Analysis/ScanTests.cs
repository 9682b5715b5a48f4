using Samples;

namespace EpiDsl.Tests.Analysis;

public class ScanTests
{
    [Fact]
    public void A_backward_bifurcation_has_its_threshold_and_its_fold()
    {
        ParameterScan scan = new MediaCoverage().Scan(new("beta", 150, 300));
        Assert.Equal([BifurcationKind.Fold, BifurcationKind.Backward], scan.Bifurcations.Select(found => found.Kind));
        Digits.Agree("187.70298 256.42381", scan.Bifurcations.Select(found => found.Value));
        Assert.Equal([EquilibriumKind.DiseaseFree, EquilibriumKind.Endemic], scan.Branches.Select(branch => branch.Kind));
        double atFold = scan.Bifurcations[0].Point["I"];
        Assert.All(
            scan.Branches[1].Points.Where(point => point.Stability != Stability.Marginal),
            point => Assert.Equal(point["I"] > atFold, point.Stability == Stability.Stable));
        Assert.Empty(scan.Warnings);
    }

    [Fact]
    public void Branches_that_join_only_outside_the_range_are_both_found()
    {
        ParameterScan scan = new MediaCoverage().Scan(new("beta", 200, 240));
        Assert.Equal(3, scan.Branches.Count);
        Assert.Empty(scan.Bifurcations);
    }

    [Fact]
    public void A_Hopf_point_has_its_known_value_and_period()
    {
        ParameterScan scan = new LogisticHosts().Scan(new("K", 0.5, 5));
        Assert.Equal([BifurcationKind.Forward, BifurcationKind.Hopf], scan.Bifurcations.Select(found => found.Kind));
        Close.Mixed([1, 3], [.. scan.Bifurcations.Select(found => found.Value)], 1e-10);
        Close.Relative(Math.Tau * Math.Sqrt(6), scan.Bifurcations[1].Period!.Value, 1e-9);
    }

    [Fact]
    public void A_conserved_total_follows_the_parameter_that_sets_it()
    {
        ParameterScan scan = new ClosedSirs().With("omega", 0.05).Scan(new("N", 1000, 320));
        Close.Relative(400, Assert.Single(scan.Bifurcations).Value, 1e-12);
        Assert.All(scan.Branches[1].Points, point => Close.Absolute((point.Value - 400) / 5, point["I"], 1e-6));
        Close.Mixed([.. scan.Values.Select(total => total / 400)], scan.ReproductionNumbers, 1e-13);
    }

    [Fact]
    public void A_closed_SIR_has_a_threshold_but_no_endemic_branch()
    {
        ParameterScan scan = new Seir().Scan(new("beta", 0, 0.5));
        Bifurcation threshold = Assert.Single(scan.Bifurcations);
        Assert.Equal(BifurcationKind.Threshold, threshold.Kind);
        Close.Relative(1.0 / 7, threshold.Value, 1e-12);
        Assert.Single(scan.Branches);
    }

    [Fact]
    public void A_second_strain_invades_and_then_displaces_the_first()
    {
        ParameterScan scan = new TwoStrains().Scan(new("b2", 1.2, 6));
        Assert.All(scan.Bifurcations, found => Assert.Equal(BifurcationKind.Transcritical, found.Kind));

        // b2 (1 + 7 s)/8 = 1, and 8/b2 = 1 + s (b2 − 1).
        Close.Mixed([16.0 / 9, (Math.Sqrt(65) - 1) / 2], [.. scan.Bifurcations.Select(found => found.Value)], 1e-9);
        Assert.Equal(4, scan.Branches.Count);
    }

    [Fact]
    public void A_threshold_at_a_tiny_share_of_the_range_is_found()
    {
        ParameterScan scan = new Ebola().Scan(new("b", 0, 0.1));
        Bifurcation threshold = Assert.Single(scan.Bifurcations);
        Assert.Equal(BifurcationKind.Forward, threshold.Kind);
        Close.Relative(0.054 / 11097045.764, threshold.Value, 1e-8);
        Assert.Equal(2, scan.Branches.Count);
        Assert.Empty(scan.Warnings);
    }

    [Fact]
    public void A_scan_may_start_where_a_rate_of_zero_changes_the_structure()
    {
        ParameterScan scan = new ClosedSirs().Scan(new("omega", 0, 0.1));
        Assert.Equal(2, scan.Branches.Count);
        Assert.All(scan.Branches[1].Points, point => Close.Absolute(600 * point.Value / (0.2 + point.Value), point["I"], 1e-5));
    }

    [Fact]
    public void A_baseline_can_be_scanned_for_the_coverage_that_ends_the_disease() =>
        Close.Relative(0.025, Assert.Single(new AvianInfluenza().Scan(new("u1", 0, 0.1)).Bifurcations).Value, 1e-12);

    [Fact]
    public void A_branch_is_followed_round_a_corner_at_which_it_turns_back()
    {
        ParameterScan scan = new LimitedTreatment().Scan(new("beta", 0, 0.002));
        Assert.Equal([BifurcationKind.Fold, BifurcationKind.Forward, BifurcationKind.Fold], scan.Bifurcations.Select(found => found.Kind));
        Close.Relative(1.2 / 760, scan.Bifurcations[2].Value, 1e-9);
        Assert.Equal(2, scan.Branches.Count);
        Assert.Empty(scan.Warnings);
    }

    [Fact]
    public void A_corner_is_a_fold_from_whichever_side_it_is_reached()
    {
        Bifurcation corner = new CappedTreatment().Scan(new("beta", 0.001, 0.03)).Bifurcations[^1];
        Assert.Equal(BifurcationKind.Fold, corner.Kind);
        Close.Relative(1.7 / 66, corner.Value, 1e-9);
    }

    [Fact]
    public void Equations_alone_have_a_threshold()
    {
        Bifurcation threshold = Assert.Single(new EquationsOnly().Scan(new("beta", 0, 2)).Bifurcations);
        Assert.Equal(BifurcationKind.Forward, threshold.Kind);
        Close.Relative(1, threshold.ReproductionNumber, 1e-12);
        Close.Relative(0.5, threshold.Value, 1e-12);
    }

    [Fact]
    public void The_grid_holds_R0_and_has_gaps_where_there_is_none()
    {
        ReproductionGrid grid = new OpenSir().ScanGrid(new("beta", 0.01, 0.02) { Steps = 1 }, new ScanRange("mu", 0, 0.02) { Steps = 2 });
        Close.Mixed([4, 0.5 / 0.26, 8, 1 / 0.26], [.. grid.ReproductionNumbers.SelectMany(row => row.Skip(1))], 1e-13);
        Assert.Equal(double.NaN, grid.ReproductionNumbers[0][0]);
        Assert.Contains("first at beta = 0.01 and mu = 0", Assert.Single(grid.Warnings));
    }

    [Fact]
    public void Ranges_are_checked()
    {
        var model = new OpenSir();
        Assert.Throws<ModelException>(() => model.Scan(new("beta", 1, 1)));
        Assert.Throws<ModelException>(() => model.Scan(new("beta", 0, double.NaN)));
        Assert.Throws<ModelException>(() => model.Scan(new("bet", 0, 1)));
        Assert.Throws<ModelException>(() => model.Scan(new("beta", 0, 1) { Steps = 0 }));
        Assert.Throws<ModelException>(() => model.ScanGrid(new("beta", 0, 1), new ScanRange("beta", 1, 2)));
    }
}
