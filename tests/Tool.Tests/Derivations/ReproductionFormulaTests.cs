using EpiDsl.Tests;
using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Derivations;

namespace EpiDsl.Tool.Tests.Derivations;

/// <summary>R0 in closed form, against the textbook's formula and against the number at other values of the parameters.</summary>
public class ReproductionFormulaTests
{
    private const string EbolaInThePaper =
        "k*b*p*Pi*(d*(f + etaD*m) + f*(m + v + etaT*w) + etaD*m*(m + v + w))/(d*f*(p + d)*(m + v + w + d)*(m + v + d))";

    private static readonly Dictionary<string, (string Compartments, string Flows, string? Textbook)> Cases = new()
    {
        ["Closed"] = ("S=0.99 I*=0.01 R=0", "S>I:a*S*I I>R:g*I", "a/g"),
        ["ClosedOfSizeN"] = ("S=n-1 I*=1 R=0", "S>I:a*S*I I>R:g*I R>S:w*R", "a*n/g"),
        ["ClosedWithVaccine"] = ("S=n V=0 I*=0", "S>V:v*S V>S:w*V S>I:a*S*I I>S:g*I", "a*n*w/(g*(v + w))"),
        ["BirthsEqualDeaths"] =
            ("S=9 E*=0 I*=1", ">S:m*(S+E+I) S>E:a*S*I/(S+E+I) E>I:k*E I>S:g*I S>:m*S E>:m*E I>:m*I", "a*k/((k + m)*(g + m))"),
        ["Logistic"] = ("S=5 I*=1", ">S:2*S*(1-(S+I)/n) S>:m*S S>I:a*S*I I>:(m+1/7)*I", "a*n*(2 - m)/(2*(m + 1/7))"),
        ["Relapse"] = ("S=5 I*=1 T*=0", ">S:n S>:m*S S>I:a*S*I I>T:k*I T>I:w*T I>:m*I T>:m*T", "a*n*(w + m)/(m^2*(k + w + m))"),
        ["TwoEntries"] = ("S=1 E*=0 I*=0", "S>E:(1-v)*a*S*I S>I:v*a*S*I E>I:k*E E>:m*E I>:g*I", "a*(k + v*m)/(g*(k + m))"),
        ["Strains"] = ("S=1 I*=0 J*=0", "S>I:a*S*I S>J:k*S*J I>S:g*I J>S:w*J", "max(a/g, k/w)"),
        ["RossMacdonald"] = ("H=1 I*=0 M=n W*=0", "H>I:a*H*W I>H:g*I M>W:k*M*I W>M:m*W", "sqrt(a*k*n/(g*m))"),
        ["TwoHosts"] = ("A=1 B=1 I*=0 J*=0 M=1 W*=0", "A>I:a*A*W B>J:v*B*W I>A:g*I J>B:w*J M>W:k*M*(I+J) W>M:m*W", "sqrt(k*(a/g + v/w)/m)"),
        ["AlsoDirect"] = ("H=1 I*=0 M=1 W*=0", "H>I:a*H*W+v*H*I I>H:g*I M>W:k*M*I W>M:m*W", "(v/g + sqrt((v/g)^2 + 4*a*k/(g*m)))/2"),
        ["Saturated"] = ("S=5 I*=1", ">S:n S>:m*S S>I:a*S*I/(1+k*S+v*I) I>:g*I+w*I/(1+I)", "a*n/((m + k*n)*(g + w))"),
        ["Capacity"] = ("S=1 I*=0", "S>I:a*S*I I>S:g*I+min(n,w*I)", "a/(g + w)"),
        ["UnmarkedRelapse"] = ("S=1 I*=0 R=0", "S>I:a*S*I I>R:g*I R>I:w*R R>S:m*R", "a*(w + m)/(g*m)"),
        ["Patches"] = ("S=1 I*=0 J*=0", "S>I:a*S*(k*I+v*J) S>J:a*S*(w*I+m*J) I>S:g*I J>S:g*J", "a*(k + m + sqrt((k - m)^2 + 4*v*w))/(2*g)"),
        ["ThreeByThree"] = ("S=1 A*=0 B*=0 C*=0", "S>A:S*(a*A+B) S>B:S*(k*B+C) S>C:S*(v*C+A) A>S:A B>S:B C>S:C", null),
        ["NoClosedState"] = ("S=5 I*=1", ">S:n*exp(-S) S>:m*S S>I:a*S*I I>:g*I", null),
    };

    private static readonly ModelFile Models = Compile(
        string.Concat(Cases.Select(entry => Source(entry.Key, entry.Value.Compartments, entry.Value.Flows))) + """
            [EpiModel, Strata("risk", "low", "high"), Compartment("S[risk]", "N[risk] - 1"), Compartment("I[risk]", 1, Infected = true)]
            [Parameter("N[risk]", new[] { 900, 100 }), Parameter("c[risk]", new[] { 1, 10 }), Parameter("g", 2)]
            [Flow("S[a] -> I[a]", "c[a]*S[a]*sum(b, c[b]*I[b])/sum(b, c[b]*N[b])"), Flow("I[a] -> S[a]", "g*I[a]")]
            partial class Proportionate;
            """);

    public static TheoryData<string> Textbook => [.. Cases.Where(entry => entry.Value.Textbook is not null).Select(entry => entry.Key)];

    [Theory, MemberData(nameof(Textbook))]
    public void The_formula_is_the_textbook_s_and_hardly_longer(string name) =>
        AssertIs(Cases[name].Textbook!, Models.Load(name).Model, slack: 4);

    [Fact]
    public void Proportionate_mixing_has_rank_one() =>
        AssertIs("(c[low]^2*N[low] + c[high]^2*N[high])/(g*(c[low]*N[low] + c[high]*N[high]))", Models.Load("Proportionate").Model);

    [Theory]
    [InlineData("Ebola", EbolaInThePaper)]
    [InlineData("EbolaWave", "beta*A/(mu*delta)")]
    [InlineData("AvianInfluenza", "beta3/mub")]
    [InlineData("Zika", "sqrt(B^2*bmh*bhm*dm*dh*Lm*Lh/(Nh^2*muh*mum^2*(muh + dh + gh)*(muh + ah)*(dm + mum)))")]
    [InlineData("Covid", "alpha*Lambda*(theta + beta*(1 - theta)/(mu3 + gamma))/(mu1*(mu2 + beta))")]
    public void The_papers_formulas_are_met_and_none_is_longer(string sample, string printed) =>
        AssertIs(printed, Compile(File.ReadAllText(Workspace.Sample(sample))).Load(null).Model);

    [Fact]
    public void A_root_comes_with_its_square()
    {
        ReproductionFormula formula = Formula(Models.Load("RossMacdonald").Model)!;
        Assert.Equal($"sqrt({formula.Square})", formula.Value.ToString());
    }

    [Fact]
    public void A_full_matrix_has_no_formula() => Assert.Null(Formula(Models.Load("ThreeByThree").Model));

    [Fact]
    public void A_state_without_a_formula_has_a_name_and_says_so()
    {
        Model model = Models.Load("NoClosedState").Model;
        ReproductionFormula formula = Formula(model)!;
        Assert.Equal("a*S_0/g", formula.Value.ToString());
        Close.Relative(model.ReproductionNumber(), new ParsedBack(model).Values($"a*{formula.Sizes[0].Right}/g")[0], 1e-10);
        Assert.Contains("value of S", formula.Caveat);
    }

    [Fact]
    public void A_parameter_that_is_zero_just_now_stays_in_the_formula()
    {
        Model model = Models.Load("ClosedWithVaccine").Model;
        model.Set("v", 0);
        Assert.Contains("v", Formula(model)!.Value.ToString());
    }

    [Fact]
    public void An_initial_value_that_was_set_counts()
    {
        Model model = Models.Load("Closed").Model;
        model.Set("S", 2.99);
        Assert.Equal("3*a/g", Formula(model)!.Value.ToString());
    }

    [Fact]
    public void Dense_transitions_run_into_the_budget()
    {
        string[] stages = [.. Enumerable.Range(0, 12).Select(i => $"I{i}")];
        string moves = string.Join(
            ' ', stages.SelectMany(_ => stages, (from, to) => $"{from}>{(from == to ? "" : to)}:exp(g/1{from[1..]}.{to[1..]})*{from}"));
        Assert.Null(Formula(
            Compile(Source("Dense", "S=1 " + string.Join(' ', stages.Select(stage => $"{stage}*=0")), $"S>I0:a*S*I5 {moves}")).Load(null)
                .Model));
    }

    private static ModelFile Compile(string source) =>
        ModelFile.Compile("Cases.cs", "using EpiDsl;\n" + source, Workspace.SharedCache, default);

    private static ReproductionFormula? Formula(Model model) =>
        new ModelDerivation(model, default).ReproductionFormula(model.NextGenerationMatrix());

    /// <summary>A star marks an infected compartment.</summary>
    private static string Source(string name, string compartments, string flows) => "[EpiModel]"
        + string.Concat("a=0.9 g=0.3 k=0.7 m=0.11 n=50 v=0.23 w=0.41".Split(' ').Select(pair => $"[Parameter(\"{pair[0]}\", {pair[2..]})]"))
        + string.Concat(compartments.Split(' ').Select(text => text.Split('=')).Select(
            pair => $"[Compartment(\"{pair[0].TrimEnd('*')}\", \"{pair[1]}\", Infected = {(pair[0][^1] == '*' ? "true" : "false")})]"))
        + string.Concat(
            flows.Split(' ').Select(text => text.Split(':')).Select(pair => $"[Flow(\"{pair[0].Replace(">", "->")}\", \"{pair[1]}\")]"))
        + $" partial class {name};\n";

    private static void AssertIs(string textbook, Model model, int slack = 0)
    {
        ReproductionFormula formula = Formula(model)!;
        Assert.Null(formula.Caveat);
        string printed = formula.Value.ToString();
        Assert.True(printed.Length <= textbook.Length + slack, printed);
        var random = new Random(1);
        for (int trial = 0; trial < 3; trial++)
        {
            var parsed = new ParsedBack(model);
            Close.Relative(parsed.Values(textbook)[0], parsed.Values(printed)[0], 1e-12);
            Close.Relative(model.ReproductionNumber(), parsed.Values(printed)[0], 1e-9);
            model.Info.Parameters.Names.ToList().ForEach(name => model.Set(name, model.Get(name) * (0.7 + (0.3 * random.NextDouble()))));
        }
    }
}
