using System.Text.Json;
using EpiDsl.Tests;

namespace EpiDsl.Tool.Tests.Derivations;

/// <summary>Seasons, pulses, strains, controls and pasted equations, against closed forms and values computed apart.</summary>
public sealed class ThresholdTests : IDisposable
{
    private const string Births = ">S:n S>:m*S";

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("b=12.5", "E*=0 I*=1", "E':b*(1+0.8*cos(2*pi*t))*I-12.02*E I':12*E-12.02*I", 1, 0.94988215, 0.73900189)]
    [InlineData("b=15", "I*=1", "I':(b*(1+0.8*cos(2*pi*t))-12)*I", 1, 1.25, 20.085536923)]
    [InlineData("b=0.3", "S=1e9 I*=1", "S>I:if(sin(2*pi*t/365)<0,b,0)*S*I/1e9 I>S:0.14*I", 365, 0.15 / 0.14, 38.474666049)]
    public void Seasons_have_a_periodic_R0(string parameters, string states, string flows, double period, double r0, double multiplier)
    {
        JsonElement json = workspace.Analyze(parameters, states, flows);
        Close.Relative(period, json.Number("period"), 1e-9);
        Close.Relative(r0, json.Number("r0"), 1e-7);
        Close.Relative(multiplier, json.Number("floquetMultiplier"), 1e-6);
        Close.Relative(1, json.Number("r0Sensitivity/b"), 1e-6);
    }

    [Fact]
    public void The_average_of_a_seasonal_SEIR_model_is_on_the_wrong_side_of_one()
    {
        JsonElement json = workspace.Analyze(
            "m=0.02 b=12.4",
            "S=0.9999 E*=0 I*=0.0001",
            ">S:m S>:m*S S>E:b*(1+0.8*cos(2*pi*t))*S*I E>I:12*E E>:m*E I>:(12+m)*I");
        Close.Relative(0.942283, json.Number("r0"), 1e-6);
        Close.Relative(0.705391, json.Number("floquetMultiplier"), 1e-6);
        JsonElement scan = workspace.Json("analyze", "Trial.cs", "--scan", "b=10..15", "--steps", "2");
        Close.Relative(12.4 / 0.942283, scan.Number("scan/bifurcations/0/value"), 1e-6);
    }

    /// <summary>Shulgin, Stone and Agur (1998): R0 is that without pulses, times the mean share of susceptibles.</summary>
    [Fact]
    public void Pulse_vaccination_has_its_published_threshold()
    {
        JsonElement json = workspace.Analyze(
            "m=0.02", "S=0.9 I*=0.1 R=0", ">S:m S>:m*S S>I:1800*S*I I>R:100*I I>:m*I R>:m*R",
            """[Pulse("S -> R", "0.5*S", At = 5, Every = 2)]""");
        double e = Math.Exp(0.04), mean = 1 - (0.5 * (e - 1) / (0.04 * (e - 0.5)));
        Close.Relative(1800 / 100.02 * mean, json.Number("r0"), 1e-6);
    }

    [Fact]
    public void What_does_not_repeat_has_no_R0_unless_a_period_is_given()
    {
        string file = workspace.WriteModel(ShortModels.Attributes("", "S=1 I*=0", "S>I:if(t<5,2,1)*(1+0.5*cos(2*pi*t))*S*I I>S:I"));
        Assert.Equal(JsonValueKind.Null, workspace.Json("analyze", file).GetProperty("r0").ValueKind);
        Close.Relative(2, workspace.Run("analyze", file, "--period", "1", "--json").Exited(0, "does not repeat").Json.Number("r0"), 1e-7);
        workspace.Run("analyze", file, "--period", "-1").Exited(2, "--period");
    }

    [Theory]
    [InlineData(">S:0.02 S>:0.02*S S>I:0.6*S*I S>J:0.3*S*J I>J:0.6*I*J I>:0.2*I J>:0.15*J")]
    [InlineData("S':0.02-(0.6*I+0.3*J+0.02)*S I':(0.6*S-0.2-0.6*J)*I J':(0.3*S+0.6*I-0.15)*J")]
    public void Each_strain_has_its_number_and_its_invasion_number(string flows)
    {
        JsonElement json = workspace.Analyze("", "S=1 I*=0.01 J*=0.01", flows);
        Assert.Equal([3, 2], json.GetProperty("reproductionNumbers").EnumerateArray().Select(each => Math.Round(each.Number("r0"), 9)));
        var invasions = json.GetProperty("invasionNumbers").EnumerateArray()
            .ToDictionary(each => each.GetProperty("invader")[0].GetString()!, each => each.Number("value"));
        Close.Relative(14 / 15.0, invasions["J"], 1e-9);
        Close.Relative(1.25, invasions["I"], 1e-9);
    }

    [Fact]
    public void The_lesser_strain_has_indices_too()
    {
        JsonElement lesser =
            workspace.Analyze("a=3 b=1 g=0.5 m=0.25 n=0.25", "S=1 I*=0.1 J*=0.1", $"{Births} S>I:a*S*I S>J:b*S*J I>:I J>:(g+m)*J")
            .GetProperty("reproductionNumbers")[1];
        Close.Relative(-2 / 3.0, lesser.Number("sensitivity/g"), 1e-7);
        Assert.Equal("b*n/(m*(g + m))", lesser.Text("formula"));
    }

    [Theory]
    [InlineData("S=5 E*=1 I*=1", "S':n-b*S*I-m*S E':b*S*I-(s+m)*E I':s*E-(g+m)*I", "b*n*s/(m*(s+m)*(g+m))")]
    [InlineData("S=n-1 I*=1 R=0", "S':m*R-b*S*I I':I*(b*S-g) R':g*I-m*R", "b*n/g")]
    [InlineData("I*=0.1", "I':b*(1-I)*I-g*I", "b/g")]
    [InlineData("T=5 I*=1 V*=1", "T':n-m*T-b*T*V I':b*T*V-g*I V':s*I-m*V", "b*n*s/(m*m*g)")]
    public void Pasted_equations_have_their_R0(string states, string equations, string textbook)
    {
        const string Parameters = "n=10 m=0.01 b=0.5 s=0.2 g=0.1";
        JsonElement json = workspace.Analyze(Parameters, states, equations);
        Close.Relative(ShortModels.Value(textbook, json, Parameters, 0), json.Number("r0"), 1e-9);
        Assert.Equal(JsonValueKind.String, json.GetProperty("r0Formula").ValueKind);
        Assert.Contains("taken as new infections", json.Text("infectionTerms"));
    }

    [Fact]
    public void Births_to_the_infected_are_ambiguous()
    {
        JsonElement json = workspace.Analyze("n=1 m=0.1 b=0.5 v=0.01", "S=5 I*=1", "S':n-b*S*I-m*S-v*I I':b*S*I+v*I-m*I");
        Assert.Equal(JsonValueKind.Null, json.GetProperty("r0").ValueKind);
        Assert.Contains("v*I in the rate of I", json.Text("infectionTerms"));
    }

    [Fact]
    public void Controls_stay_symbols_and_have_critical_values()
    {
        JsonElement json = workspace.Analyze(
            "N=100 m=0.1 n=m*N b=0.02 g=0.4",
            "S=99 I*=1",
            $"{Births} S>:v*S S>I:(1-u)*b*S*I I>:(g+m)*I",
            """[Control("u", 0.05, 0.95)][Control("v", 0, 1)]""");
        Assert.Contains("(1 - u)", json.Text("r0Formula"));
        Assert.Contains("v", json.Text("r0ControlFormula"));
        Assert.Equal("m*N", json.Text("declaredParameters/n"));
        Assert.Equal("1", json.Text("r0SensitivityFormulas/N"));
        var critical = json.GetProperty("criticalValues").EnumerateArray().ToDictionary(each => each.Text("name")!);
        Close.Relative(0.75, critical["u"].Number("value"), 1e-9);
        Close.Relative(0.28, critical["v"].Number("value"), 1e-9);
        Assert.Equal("m*(R0 - 1)", critical["v"].Text("formula"));
    }
}
