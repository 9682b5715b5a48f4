using System.Text.Json;
using EpiDsl.Tests;

namespace EpiDsl.Tool.Tests;

public sealed class WaveCommandTests : IDisposable
{
    private static readonly string Ebola = Workspace.Sample("EbolaWave");

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void The_JSON_has_the_speed_the_decay_rate_and_the_speeds_from_amplitudes()
    {
        JsonElement json = workspace.Json("wave", Ebola, "--amplitudes", "E=1,I=1/4");
        Close.Mixed([0.63968599, 0.42340920], [json.Number("speed"), json.Number("decayRate")], 5e-9);
        Close.Mixed([0.658281, 0.447214], [json.Number("amplitudeSpeeds/0/speeds/E"), json.Number("amplitudeSpeeds/1/speeds/E")], 5e-7);
    }

    [Fact]
    public void A_simulated_front_is_measured_saved_and_drawn()
    {
        JsonElement json = workspace.Json("wave", Ebola, "--simulate", "--out", "front.csv", "--plot", "front.svg");
        Assert.InRange(json.Number("simulatedSpeed") / json.Number("speed"), 0.97, 1);
        Assert.StartsWith("time,position,S,E,I,R", workspace.Read("front.csv"));
        Assert.Contains("position of the front", workspace.Read("front.svg"));
    }

    [Fact]
    public void Below_threshold_there_is_no_front_and_it_says_so()
    {
        string[] arguments = ["wave", Ebola, "--set", "beta=0.005", "--simulate"];
        Assert.Equal(JsonValueKind.Null, workspace.Json(arguments).At("speed").ValueKind);
        Assert.Contains("there is no front", workspace.Run(arguments).Exited(0, "not above 1").Out);
    }

    [Fact]
    public void A_model_without_diffusion_is_told_what_to_declare() =>
        workspace.Run("wave", Workspace.Sample("Seir")).Exited(2, "[Diffusion(");
}
