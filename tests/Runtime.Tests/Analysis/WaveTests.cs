using Samples;

namespace EpiDsl.Tests.Analysis;

public class WaveTests
{
    private static readonly Dictionary<string, double> Amplitudes = new() { ["E"] = 1, ["I"] = 0.25 };

    /// <summary>The last two decay rates are from the closed form of s(q), minimised in 50 digits: 0.3179072128 and 0.4577506518.</summary>
    [Theory]
    [InlineData(1, 1, "0.75623611 0.37811806")]
    [InlineData(1, 0.2, "0.63968599 0.42340920")]
    [InlineData(0.5, 2, "0.83721566 0.31790721")]
    [InlineData(0, 1, "0.54307372 0.45775065")]
    public void The_minimal_speed_and_decay_rate_are_the_reference_ones(double exposed, double infectious, string published)
    {
        TravellingWave wave = new EbolaWave().With("DE", exposed).With("DI", infectious).TravellingWave();
        Digits.Agree(published, wave.Speed!.Value, wave.DecayRate!.Value);
    }

    [Fact]
    public void One_infected_compartment_has_Fishers_speed() =>
        Close.Relative(2 * Math.Sqrt(2 * 0.75), new OpenSir().TravellingWave().Speed!.Value, 1e-12);

    [Fact]
    public void Amplitudes_give_the_papers_speeds_at_either_equilibrium()
    {
        var model = new EbolaWave();
        Digits.Agree("0.658281 0.400000", model.WaveSpeeds(Amplitudes), "E I");
        Digits.Agree("0.447214 0.400000", model.WaveSpeeds(Amplitudes, model.Analyze().Endemic[0]), "E I");
        Assert.Contains(
            "Check I", Assert.Throws<ModelException>(() => model.WaveSpeeds(new Dictionary<string, double> { ["E"] = 1 })).Message);
    }

    [Theory]
    [InlineData(1, 0.2, 0.05)]
    [InlineData(0, 1, 0.05)]
    [InlineData(1e4, 1, 0.0123)]
    [InlineData(1e-3, 1e-3, 500)]
    public void The_simulated_front_nears_the_minimal_speed_from_below(double exposed, double infectious, double beta)
    {
        FrontSimulation front = new EbolaWave().With("DE", exposed).With("DI", infectious).With("beta", beta).SimulateFront();
        Assert.InRange(front.Speed / front.Wave.Speed!.Value, 0.97, 1);
        Assert.Empty(front.Warnings);
    }

    [Theory]
    [InlineData(8)]
    [InlineData(800)]
    public void A_pushed_front_has_its_exact_speed_and_is_said_to_outrun_the_linear_one(double push)
    {
        FrontSimulation front = new PushedFront().With("nu", push).SimulateFront();
        Close.Relative(2, front.Wave.Speed!.Value, 1e-12);
        Close.Relative((push + 2) / Math.Sqrt(2 * push), front.Speed, 0.005);
        Assert.Contains("pushed", Assert.Single(front.Warnings));
    }

    [Fact]
    public void The_front_leaves_the_endemic_state_behind_it()
    {
        double[] profile = new EbolaWave().SimulateFront().Profile("I", ^1);
        Close.Mixed([3.8, 0], [profile[0], profile[^1]], 1e-6);
    }

    [Theory]
    [InlineData("beta", 0.005, "R0 = 0.416667 is not above 1")]
    [InlineData("beta", 0.012, "R0 = 1 is not above 1")]
    [InlineData("DI", 0, "none of these diffuses")]
    public void Where_there_is_no_front_it_says_why(string name, double value, string phrase)
    {
        EbolaWave model = new EbolaWave().With("DE", 0).With(name, value);
        TravellingWave wave = model.TravellingWave();
        Assert.Null(wave.Speed);
        Assert.Contains(phrase, Assert.Single(wave.Warnings));
        Assert.Contains(phrase, Assert.Throws<ModelException>(() => model.SimulateFront()).Message);
    }

    [Fact]
    public void A_model_without_diffusion_is_told_what_to_declare() =>
        Assert.Contains("Diffusion", Assert.Throws<ModelException>(() => new Seir().TravellingWave()).Message);
}
