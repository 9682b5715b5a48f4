using EpiDsl.Tests;

namespace EpiDsl.Generator.Tests;

/// <summary>What expressions mean, against values worked out by hand.</summary>
public class LanguageTests
{
    /// <summary>At x = 3 and t = 2.</summary>
    private static readonly (string Text, double Value)[] Expressions =
    [
        ("1/2", 0.5), ("-x^2", -9), ("2^x^2", 512), ("2**-x", 0.125), ("x - 1 - 1", 1), ("12/x/2", 2), ("-x*-x", 9), ("+x", 3),
        (".5e1 + 1.", 6),
        ("t*pi", 2 * Math.PI), ("π", Math.PI), ("ln(exp(x)) + log(1)", 3), ("log10(1000*x/3)", 3), ("sqrt(x*3) + abs(1 - x)", 5),
        ("sin(x)^2 + cos(x)^2 + tanh(0)", 1), ("min(x, 5, t) + max(x, t)", 5), ("(-x)^3", -27), ("x^0.5", Math.Sqrt(3)), ("x^-2", 1.0 / 9),
        ("if(x > 2 && t <= 2, 1, 0)", 1), ("if(x < 2 || t >= 2 && x == 4, 1, 0)", 0), ("if((x < 2 || t >= 2) && x != 4, 1, 0)", 1),
        ("2·x − 3×t", 0), ("x\u00A0+\u202Fx²", 12), ("if(x ≥ 3, x⁻¹, 0)", 1.0 / 3),
    ];

    private static readonly double[] Values = Build
        .Of(string.Concat(Expressions.Select((expression, i) => $"[Compartment(\"y{i}\", 0), Derivative(\"y{i}\", \"{expression.Text}\")]"))
            + """[Compartment("x", 3)]""")
        .Model().RhsAt(2, [.. Expressions.Select(_ => 0.0), 3]);

    public static TheoryData<string> Texts => [.. Expressions.Select(expression => expression.Text)];

    [Theory, MemberData(nameof(Texts))]
    public void An_expression_means_what_it_says(string text)
    {
        int i = Array.FindIndex(Expressions, expression => expression.Text == text);
        Close.Mixed(Expressions[i].Value, Values[i], 1e-15);
    }

    [Theory]
    [InlineData("Parameter", "")]
    [InlineData("Compartment", "")]
    [InlineData("Let", "")]
    [InlineData("Parameter", "[age]")]
    [InlineData("Compartment", "[age]")]
    public void Any_identifier_serves_as_a_name(string kind, string groups)
    {
        string[] names =
        [
            .. """
            gamma pi e exp N h x u p k1 dx i j n base class double new this value var field _ β R0 d D λ İ x₁ Math Span System EpiDsl State
            Controls Parameters Initial Subject Rhs Equals ToString AsSpan GetType Size values settings scratch
            lambda sum if Kernels T From Item
            """.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries),
        ];
        foreach (string[] some in names.Chunk(20))
        {
            string Use(string name) => groups.Length == 0 ? name : $"{name}[1]";
            Model model = Build.Of($"""
                [Compartment("total", 0), Control("knob", 0, 1), Minimize("integral(total^2 + knob^2)")]
                {(groups.Length == 0 ? "" : "[Strata(\"age\", 2)]")}
                {string.Concat(some.Select((name, i) => $"[{kind}(\"{name}{groups}\", \"{i + 1}{(kind == "Let" ? " + total^2" : "")}\")]"))}
                [Derivative("total", "knob + {string.Join(" + ", some.Select((name, i) => $"{i + 1}*{Use(name)}"))}")]
                """).Model();
            Assert.Equal(some.Select((_, i) => (i + 1.0) * (i + 1)).Sum(), model.RhsAt(0, model.InitialState.ToArray(), 0)[0]);
        }
    }

    [Fact]
    public void Typed_members_carry_the_declared_names()
    {
        var build = new Build(
            Build.Source("""[Compartment("class", "2*base"), Parameter("base", 1), Parameter("β", 0), Flow("class ->", "β*class")]"""),
            """
            static class Program
            {
                public static object Run() => new Subject { Parameters = { @base = 4, β = 1 } }.Simulate(new() { Until = 1 }).Final.@class;
            }
            """);
        Close.Relative(8 / Math.E, (double)build.Run()!, 1e-6);
    }

    [Fact]
    public void Flows_and_derivatives_mix_and_lets_stand_in_any_order()
    {
        Model model = Build.Of("""
            [Compartment("A", 1), Compartment("B", 1), Let("second", "2*first"), Let("first", "A + B")]
            [Flow("A -> B", "second*A", Name = "moved"), Derivative("B", "-moved/4"), Derivative("B", 1)]
            """).Model();
        Assert.Equal([-20, 16], model.RhsAt(0, [2, 3]));
    }

    [Fact]
    public void A_power_of_one_has_a_finite_jacobian_at_zero()
    {
        Model model = Build.Of("""[Compartment("S", 2), Compartment("I", 0), Parameter("p", 1), Flow("S -> I", "S*I^p")]""").Model();
        Assert.Equal([0, -2, 0, 2], model.JacobianAt(0, [2, 0]));
        Assert.Equal(
            [0, 0], ModelEquations.Filled(2, change => Build.KernelsOf(model).RhsTangent(0, [2, 0], [], new(0, [0, 0], [], [1]), change)));
    }

    [Fact]
    public void A_branch_that_is_not_taken_leaks_no_nan()
    {
        Model model = Build.Of("""[Compartment("I", 0), Derivative("I", "if(I > 0, log(I), 0) + 3*I")]""").Model();
        Assert.Equal([0, 3, -6], [.. model.RhsAt(0, [0]), .. model.JacobianAt(0, [0]), .. model.CostateAt(0, [0], [], [2])]);
    }

    [Fact]
    public void An_empty_group_has_no_outflow_and_spoils_no_other()
    {
        Model model = Build.Of("""
            [Strata("g", 2), Compartment("S[g]", 0), Compartment("I[g]", 0), Let("N[g]", "S[g] + I[g]")]
            [Flow("S[a] -> I[a]", "S[a]*sum(b, I[b]/N[b])")]
            """).Model();
        double[] x = [3, 0, 1, 0];
        Assert.Equal([-0.75, 0, 0.75, 0], model.RhsAt(0, x));
        Assert.All(model.JacobianAt(0, x).Concat(model.CostateAt(0, x, [], [1, 2, 3, 4])), value => Assert.True(double.IsFinite(value)));
    }

    [Fact]
    public void A_contact_matrix_is_neither_transposed_nor_rescaled()
    {
        Model model = Build.Of("""
            [Strata("age", "child", "adult"), Compartment("I[age]", 0), Parameter("C[age, age]", new double[] { 1, 4, 0, 1 })]
            [Parameter("K[age, age]", "2*C[age, age]"), Flow("-> I[a]", "sum(b, K[a, b]*I[b])/2")]
            """).Model();
        Assert.Equal([1, 4, 0, 1], model.JacobianAt(0, [0, 0]));
        Assert.Equal(4, model.Get("C[child,adult]"));
    }

    [Fact]
    public void Two_dimensions_age_and_migrate()
    {
        Model model = Build.Of("""
            [Strata("age", "young", "old"), Strata("town", 2), Compartment("X[age, town]", 0)]
            [Parameter("M[town, town]", new[] { 0, 1, 2, 0 })]
            [Flow("X[a, r] -> X[a+1, r]", "10*X[a, r]"), Flow("X[a, r] -> X[a, q]", "M[r, q]*X[a, r]")]
            [Flow("-> X[a, 1]", "if(a == old, 100, 0)")]
            """).Model();
        Assert.Equal([-10 - 1 + 4, -20 + 1 - 4, 10 - 3 + 8, 20 + 3 - 8 + 100], model.RhsAt(0, [1, 2, 3, 4]));
    }

    [Theory]
    [InlineData("2*u^2", -2, 0.5)]
    [InlineData("2*u^2", -20, 1)]
    [InlineData("u", -2, 1)]
    [InlineData("u", 2, -1)]
    [InlineData("w*u^2", 2, -1)]
    [InlineData("(w - 1)*u^2", -0.5, 1)]
    [InlineData("exp(u)", -2, 0.6931471805599453)]
    [InlineData("u^4", 0.5, -0.5)]
    public void The_control_law_minimises_the_hamiltonian(string cost, double costate, double expected)
    {
        Model model = Build.Of($"""
            [Compartment("x", "w"), Parameter("w", 0), Control("u", -1, 1), Derivative("x", "u"), Minimize("integral({cost})")]
            """).Model();
        Close.Absolute(expected, model.ControlAt(0, [0], [costate])[0], 1e-9);
    }

    [Fact]
    public void Users_text_stays_text_in_generated_code()
    {
        const string Text = "</summary><script> & \"quoted\" \\ */ {0} \r\n#error \u2028 \u0085 ]]> \0";
        string literal = Microsoft.CodeAnalysis.CSharp.SymbolDisplay.FormatLiteral(Text, quote: true);
        ModelInfo info = Build.Of($"""
            [EpiModel(Title = {literal}, TimeUnit = {literal}, Description = {literal}), Strata("g", "<a> \"*/\\", "b")]
            [Compartment("x[g]", 1, Description = {literal}), Flow("x[a] ->", "x[a]\n*2", Name = {literal}, Description = {literal})]
            [Constraint("x[b]\r\n<= 1", Description = {literal})]
            """).Model().Info;
        Assert.Equal(
            [Text, Text, Text, "<a> \"*/\\"], [info.Title, info.TimeUnit!, info.Compartments[0].Description!, info.Strata[0].Labels[0]]);
    }
}
