using EpiDsl.Allocations;
using EpiDsl.Tests.Direct;

namespace EpiDsl.Tests.Control;

/// <summary>The objectives to reach were found apart from this project, by Fatrop and by projected gradients.</summary>
public sealed class AllocationTests
{
    [Theory]
    [InlineData(typeof(Ages4), 235.93)]
    [InlineData(typeof(Ages8), 200.85)]
    [InlineData(typeof(Ages16), 198.92)]
    [InlineData(typeof(Regions20), 45_919)]
    [InlineData(typeof(Regions100), 46_142)]
    public void Groups_share_a_daily_supply(Type model, double objective)
    {
        Optimization best = Replay.Verified((Model)Activator.CreateInstance(model)!);
        Assert.InRange(best.Objective, 0.999 * objective, objective);
        Assert.InRange(best.ErrorEstimate, 1e-6, 1e-4);
        Assert.Empty(best.Warnings);
    }

    [Fact]
    public void A_supply_and_a_ceiling_hold_on_weekly_pieces()
    {
        Optimization best = Replay.Verified(new AgesAndBeds(), new() { PieceLength = 7 });
        Assert.InRange(best.Objective, 686.2, 686.3);
        Assert.Equal(best.ControlsAt(7), best.ControlsAt(13.9));
    }

    [Fact]
    public void A_supply_holds_between_fixed_steps() => Assert.Equal(45, Replay.Verified(new Regions20(), new() { Steps = 45 }).Steps);

    [Fact]
    public void The_multiplier_of_a_supply_is_what_more_of_it_gains()
    {
        // At a price of 40, the groups 40 to 59 take 1 to 20, and each gains u·(40 + u/2).
        Optimization best = Replay.Verified(new WaterFilling { Parameters = { daily = 210 } });
        Close.Relative(2 * ((40 * 210) + (2870 / 2.0)), best.Objective, 1e-5);
        Close.Relative(2 * 40, best.Constraints[0].Multiplier!.Value, 1e-3);
    }

    [Fact]
    public void A_stock_binds_in_place_of_a_supply()
    {
        Optimization best = Replay.Verified(new WaterFilling { Parameters = { daily = 300, stock = 420 } });
        Close.Relative(2 * ((40 * 210) + (2870 / 2.0)), best.Objective, 1e-5);
        Close.Relative(40, best.Constraints[1].Multiplier!.Value, 1e-2);
        Assert.Equal(0, best.Constraints[0].Multiplier);
    }

    [Fact]
    public void A_large_problem_that_is_infeasible_names_its_constraint() => Assert.Contains(
        "meets 'final(sum(x)) <= stock'", new WaterFilling { Parameters = { stock = -1 } }.TryOptimize().Failure!.Message);
}
