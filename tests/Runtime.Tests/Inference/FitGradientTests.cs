using EpiDsl.Inference;

namespace EpiDsl.Tests.Inference;

public class FitGradientTests
{
    [Theory]
    [InlineData("N")]
    [InlineData("I0")]
    [InlineData("R0")]
    [InlineData("period")]
    [InlineData("coverage")]
    [InlineData("rho")]
    [InlineData("I")]
    [InlineData("u")]
    [InlineData("day")]
    [InlineData("lockdown")]
    public void Gradients_match_differences_across_a_pulse_a_switch_and_an_input(string unknown)
    {
        var model = new Eventful();
        model.SetInput("season", TimeSeries.Linear([0, 15, 30], [1, 1.2, 0.8]));

        Check(model, unknown, ["S", "reported", "infection"]);
    }

    [Fact]
    public void Gradients_match_differences_on_a_stiff_model() => Check(new FastWater(), "beta", ["W", "infection"]);

    [Fact]
    public void Gradients_match_differences_on_a_stratified_model() => Check(new TwoAges(), "C[child,adult]", ["I", "infection[adult]"]);

    [Theory]
    [InlineData("beta")]
    [InlineData("alarm")]
    public void Gradients_allow_for_a_threshold_on_the_state(string unknown) => Check(new Alarmed(), unknown, ["I"]);

    [Fact]
    public void An_observation_at_the_time_of_a_pulse_is_taken_after_it()
    {
        double After(double day) => FitData.Exact(new Eventful { Parameters = { day = day } }, "S", 10).Values[^1];

        Close.Relative(After(10 - 1e-9), After(10), 1e-8);
        Assert.True(After(10) < 0.8 * After(10 + 1e-9));
    }

    private static void Check(Model model, string unknown, string[] observed)
    {
        const int Days = 30;
        Predictor predictor = FitData.PredictorOf(model, [.. observed.Select(name => FitData.Exact(model, name, Days))], unknown);
        double[] slope = new double[Days * observed.Length];
        Assert.True(predictor.Differentiate(predictor.Predict(predictor.Unknowns.Guess, 1e-10)!, 0, slope));

        double value = model.Get(unknown), step = 2e-5 * value, stretch = predictor.Unknowns[0].Stretch(value);
        double[] At(double moved)
        {
            model.Set(unknown, moved);
            return [.. observed.SelectMany(name => FitData.Exact(model, name, Days).Values)];
        }

        double[] expected = [.. At(value + step).Zip(At(value - step), (high, low) => stretch * (high - low) / (2 * step))];
        double size = expected.Max(Math.Abs);
        Assert.True(size > 1);
        Assert.All(expected.Zip(slope), pair => Close.Absolute(pair.First, pair.Second, 2e-6 * size));
    }
}
