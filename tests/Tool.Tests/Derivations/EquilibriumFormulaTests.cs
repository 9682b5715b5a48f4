using System.Text.Json;
using EpiDsl.Tests;

namespace EpiDsl.Tool.Tests.Derivations;

/// <summary>Equilibria and their stability as formulas: against the literature's, and read back against the numbers.</summary>
public sealed class EquilibriumFormulaTests : IDisposable
{
    private const string Vaccine = "mu=0.01 theta=0.01 phi=0.3 c=1 sigma=0.1 beta=6";

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("Ebola", "d=0.00054", "S=Pi/(d*R0) E=Pi*(1-1/R0)/k1 I=p*E_star/k2 IT=w*I_star/k3 D=m*(I_star+IT_star)/f")]
    [InlineData("EbolaWave", "A=1", "S=delta/beta I=mu*(R0-1)/beta E=delta*I_star/gamma R=delta*I_star/mu")]
    [InlineData("Covid", "Lambda=1.374", "S=Lambda/(mu1*R0) E=Lambda*(1-1/R0)/k1")]
    public void The_papers_endemic_states_are_as_they_write_them(string sample, string setting, string formulas)
    {
        JsonElement json = workspace.Json("analyze", Workspace.Sample(sample), "--set", setting);
        Assert.All(formulas.Split(' ').Select(each => each.Split('=')), each =>
            Assert.Equal(each[1], json.GetProperty("equilibria")[1].Text($"formulas/{each[0]}")!.Replace(" ", "")));
        Assert.True(json.GetProperty("globalStability").GetProperty("shown").GetBoolean());
    }

    [Theory]
    [InlineData("EbolaWave", "(lambda + mu)^2*(lambda^2 + lambda*(gamma + delta) + gamma*delta*(1 - R0))")]
    [InlineData("EbolaWave", "gamma*delta*mu*(R0 - 1))")]
    [InlineData("EbolaWave", "a2 is positive if R0 < 1, and negative if R0 > 1.")]
    [InlineData("EbolaWave", "a1*a2 - a3 is always positive.")]
    [InlineData("Covid", "Upsilon(E_star, Lambda) = R0/(R0 - 1)")]
    [InlineData("Covid", "Upsilon(E_star, alpha) = 1/(R0 - 1)")]
    [InlineData("Zika", "It exists exactly when R0 > 1.")]
    [InlineData("Zika", "Sh + Eh + Ih + Rh <= Lh/muh")]
    public void The_derivation_says(string sample, string phrase) =>
        Assert.Contains(phrase, workspace.Run("derive", Workspace.Sample(sample)).Succeeded().Out);

    /// <summary>Kribs-Zaleta and Velasco-Hernández (2000).</summary>
    [Fact]
    public void An_imperfect_vaccine_gives_a_quadratic_and_a_backward_bifurcation()
    {
        JsonElement json = workspace.Analyze(
            Vaccine,
            "S=0.9 V=0 I*=0.1",
            "S':mu-beta*S*I-(mu+phi)*S+c*I+theta*V V':phi*S-sigma*beta*V*I-(mu+theta)*V I':beta*(S+sigma*V)*I-(mu+c)*I");
        string[] published =
            ["sigma*beta^2", "beta*(sigma*(mu+c)+mu+theta+sigma*phi-sigma*beta)", "(mu+c)*(mu+theta+phi)*(1-R0)"];
        Assert.All(published.Zip(json.GetProperty("endemicPolynomial").GetProperty("coefficients").EnumerateArray()), each =>
        {
            Close.Relative(Value(each.First), Value(each.Second.GetString()!), 1e-12);
            Assert.True(ShortModels.Length(each.Second.GetString()!) <= ShortModels.Length(each.First));
        });
        Close.Relative(0.0087131813, Value(json.GetProperty("equilibria")[1].Text("formulas/I")!), 1e-7);
        Close.Relative(0.73962015, Value(json.GetProperty("equilibria")[2].Text("formulas/I")!), 1e-7);
        Close.Relative(6.464, json.Number("centreManifold/value"), 1e-12);
        Close.Relative(3.8127261, json.Number("centreManifold/fold/value"), 1e-7);
        string[] sides = json.Text("centreManifold/backwardWhen")!.Split('<');
        Close.Relative(Value("(mu+theta+sigma*phi)^2"), Value(sides[0]), 1e-12);
        Close.Relative(Value("(mu+c)*sigma*(1-sigma)*phi"), Value(sides[1]), 1e-12);
        Assert.False(json.GetProperty("globalStability").GetProperty("shown").GetBoolean());

        double Value(string formula) => ShortModels.Value(formula, json, Vaccine, json.Number("r0"));
    }

    [Theory]
    [InlineData("S=99 I*=1 R=0", "S>I:b*S*I I>R:g*I R>S:m*R", null)]
    [InlineData("S=99 I*=1 R=0", ">S:n S>:m*S S>I:b*S*I/(S+I+R) I>R:g*I I>:(m+b)*I R>:m*R", null)]
    [InlineData("S=99 I*=1 R=0", "S>I:b*S*I I>R:g*I", "continuum")]
    [InlineData("S=99 I*=1", ">S:n S>:m*S S>I:b*S*I I>S:g*I/(1+I) I>:m*I", "exceeds its linearisation")]
    [InlineData("S=99 I*=1", ">S:n S>:m*S S>I:b*S*I*(1+I) I>:g*I", "exceeds its linearisation")]
    [InlineData("S=99 I*=1", ">S:n S>:m*S S>I:b*S*I*exp(I) I>:g*I", "no quotient of polynomials")]
    public void Global_stability_is_claimed_only_where_it_is_shown(string states, string flows, string? obstacle)
    {
        JsonElement global = workspace.Analyze("n=1 m=0.01 b=0.001 g=0.3", states, flows).GetProperty("globalStability");
        Assert.Equal(obstacle is null, global.GetProperty("shown").GetBoolean());
        Assert.Contains(obstacle ?? "globally asymptotically stable", global.Text("reason"));
    }

    /// <summary>The formulas are printed at one set of values, and must meet the numbers at another.</summary>
    [Fact]
    public void Random_models_meet_their_formulas_and_no_proof_is_false()
    {
        var random = new Random(7);
        (int formulas, int proofs, int subcritical) = (0, 0, 0);
        for (int trial = 0; trial < 14; trial++)
        {
            string force = Pick("b*I", "b*(I+v*E)", "b*I/(S+E+I+R)", "b*I/(1+v*I)");
            string flows = $">S:n S>:m*S E>:m*E R>:m*R S>E:{force}*S E>I:s*E I>R:g*I I>:{Pick("m", "(m+d)")}*I "
                + Pick("", "R>S:w*R", "S>R:w*S", "R>I:w*R", "I>R:9*w*I/(1+30*I)", $"E>I:90*w*{force}*E", $"R>E:9*w*{force}*R");
            (string first, string second) = (Values(), Values());
            string file = workspace.WriteModel(ShortModels.Attributes(first, "S=1 E*=0 I*=0.01 R=0", flows));
            JsonElement printed = workspace.Json("analyze", file), other =
                workspace.Json("analyze", file, "--set", second.Replace(' ', ','));
            formulas += ReadBack(printed, printed, first) + ReadBack(printed, other, second);

            Model model = Compilation.ModelFile.Compile(file, workspace.Read(file), Workspace.SharedCache, default).Load(null).Model;
            model.Set("b", 0.98 * printed.Number("centreManifold/value"));
            bool isShown = printed.GetProperty("globalStability").GetProperty("shown").GetBoolean();
            bool persists = model.Analyze(new() { Indices = [] }).Equilibria.Count > 1;
            Assert.False(isShown && persists, flows);
            Assert.True(!persists || printed.Text("centreManifold/direction") == "backward", flows);
            (proofs, subcritical) = (proofs + (isShown ? 1 : 0), subcritical + (persists ? 1 : 0));
        }

        Assert.True(formulas > 500 && proofs > 3 && subcritical > 0, $"{formulas} formulas, {proofs} proofs, {subcritical} backward");

        string Pick(params string[] choices) => choices[random.Next(choices.Length)];

        string Values() =>
            string.Join(' ', new[] { ("n", 0.05), ("m", 0.05), ("b", 3), ("v", 0.4), ("s", 0.3), ("g", 0.2), ("d", 0.1), ("w", 0.2) }
            .Select(each => FormattableString.Invariant($"{each.Item1}={each.Item2 * (0.7 + (0.6 * random.NextDouble())):F4}")));
    }

    private static int ReadBack(JsonElement printed, JsonElement numbers, string parameters)
    {
        List<(JsonElement Formula, JsonElement Number)> pairs =
            [(printed.GetProperty("r0Formula"), numbers.GetProperty("r0")),
                .. Matched(printed, "r0SensitivityFormulas", numbers, "r0Sensitivity")];
        bool areAlike = printed.GetProperty("equilibria").GetArrayLength() == numbers.GetProperty("equilibria").GetArrayLength();
        foreach ((JsonElement state, JsonElement other) in printed.GetProperty("equilibria").EnumerateArray()
            .Zip(numbers.GetProperty("equilibria").EnumerateArray()).Take(areAlike ? int.MaxValue : 1))
        {
            pairs.AddRange(Matched(state, "formulas", other, "state"));
            pairs.AddRange(Matched(state, "characteristicFormulas", other, "characteristicPolynomial"));
            pairs.AddRange(Matched(state, "sensitivityFormulas", other, "sensitivity"));
        }

        Assert.All(pairs, pair => Assert.Equal(
            pair.Number.GetDouble(),
            ShortModels.Value(pair.Formula.GetString()!, printed, parameters, numbers.Number("r0")),
            tolerance: 1e-6 * Math.Max(Math.Abs(pair.Number.GetDouble()), 1e-3)));
        return pairs.Count;
    }

    private static IEnumerable<(JsonElement, JsonElement)> Matched(JsonElement formulas, string name, JsonElement numbers, string other) =>
        (formulas.GetProperty(name), numbers.GetProperty(other)) switch
        {
            ({ ValueKind: JsonValueKind.Object } a, var b) => a.EnumerateObject().SelectMany(each => Matched(a, each.Name, b, each.Name)),
            ({ ValueKind: JsonValueKind.Array } a, var b) => a.EnumerateArray().Zip(b.EnumerateArray()),
            ({ ValueKind: JsonValueKind.String } a, var b) => [(a, b)],
            _ => [],
        };
}
