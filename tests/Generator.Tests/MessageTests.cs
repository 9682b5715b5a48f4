using System.Globalization;
using Microsoft.CodeAnalysis;

namespace EpiDsl.Generator.Tests;

/// <summary>What a mistake underlines, and what it offers.</summary>
public class MessageTests
{
    private const string Sir = """
        [Compartment("S", 9), Compartment("I", 1), Parameter("beta", 0.5), Flow("S -> I", "beta*S*I")]
        """;

    private const string Groups = """
        [Strata("age", "child", "adult"), Strata("town", 3), Compartment("X[age, town]", 1), Parameter("C[age, age]", 1)]
        [Flow("X[a, r] ->", "sum(b, C[a, b])*X[a, r]")]
        """;

    [Theory]
    [InlineData("beta S I", "EPI102", "S", "beta*S*I")]
    [InlineData("betaSI", "EPI201", "betaSI", "beta*S*I")]
    [InlineData("2S", "EPI102", "S", "2*S")]
    [InlineData("(S + I)(S - I)", "EPI102", "(", "*")]
    [InlineData("0,5*S", "EPI103", "0,5", "0.5")]
    [InlineData("exp(0,5)", "EPI103", ",", "0.5")]
    [InlineData("S + bta", "EPI201", "bta", "'beta'")]
    [InlineData("S + Beta", "EPI201", "Beta", "'beta'")]
    [InlineData("e^S", "EPI201", "e", "exp(x)")]
    [InlineData("S + exq(I)", "EPI205", "exq", "'exp'")]
    [InlineData("S(t)", "EPI205", "S", "without '(t)'")]
    [InlineData("pow(S, 2)", "EPI205", "pow", "x^p")]
    [InlineData("min(S)", "EPI205", "min", "two values")]
    [InlineData("S + (I", "EPI101", "(", "never closed")]
    [InlineData("S + I)", "EPI101", ")", "closes nothing")]
    [InlineData("S +", "EPI101", "+", "ends after")]
    [InlineData("S = I", "EPI101", "=", "right-hand side")]
    [InlineData("5%", "EPI101", "%", "0.05")]
    [InlineData("1e999", "EPI101", "1e999", "too large")]
    [InlineData("S > I", "EPI206", "S > I", "if(S > I, 1, 0)")]
    [InlineData("if(S, 1, 0)", "EPI206", "S", "S > 0")]
    [InlineData("S[1]", "EPI302", "S[1]", "no groups")]
    public void A_mistake_in_an_expression_is_underlined_inside_its_string(string expression, string code, string token, string offer) =>
        AssertOnly($"{Sir}[Let(\"y\", \"{expression}\")]", code, token, offer);

    [Theory]
    [InlineData("""Let("y", "X[child]")""", "EPI302", "X[child]", "takes 2")]
    [InlineData("""Let("y", "X[chilf, 0]")""", "EPI302", "chilf", "'child'")]
    [InlineData("""Let("y", "X[child, 3]")""", "EPI302", "3", "0 to 2")]
    [InlineData("""Let("y[age]", "X[age, r]")""", "EPI302", "r", "sum(r")]
    [InlineData("""Let("y", "sum(a, X[a, a])")""", "EPI302", "a", "runs over 'age'")]
    [InlineData("""Let("y[agee]", "1")""", "EPI302", "agee", "'age'")]
    [InlineData("""Flow("X[a, r] -> X[r, a]", "X[a, r]")""", "EPI302", "r", "runs over 'town'")]
    [InlineData("""Let("y[age]", "C[age, age+1]")""", "EPI304", "age+1", "if(age < 1")]
    public void Dimensions_must_match(string attribute, string code, string token, string offer)
    {
        Diagnostic diagnostic = Build.Of($"{Groups}[{attribute}]").Diagnostics[0];
        Assert.Equal((code, token), (diagnostic.Id, Build.Underlined(diagnostic)));
        Assert.Contains(offer, Message(diagnostic));
    }

    [Theory]
    [InlineData("""Flow("-> S", 1/7)""", "EPI003", "1/7", "\"1/7\" or 1.0/7")]
    [InlineData("""Flow("-> S", 1/7*2.0)""", "EPI003", "1/7*2.0", "1.0/7")]
    [InlineData("""Flow("-> S", 10^3)""", "EPI003", "10^3", "no power")]
    [InlineData("""Flow("I ->", "beta*S")""", "EPI405", "S", "Did you mean 'I'")]
    [InlineData("""Flow("I ->", "beta")""", "EPI405", "beta", "'*I'")]
    [InlineData("""Flow("I -> Z", "I")""", "EPI201", "Z", "not declared")]
    [InlineData("""Flow("beta -> I", "I")""", "EPI207", "beta", "A compartment stands here")]
    [InlineData("""Minimize("I")""", "EPI403", "I", "integral(I)")]
    [InlineData("""Minimize("integral(I)*final(S)")""", "EPI403", "integral(I)*final(S)", "weighted and added")]
    [InlineData("""Minimize("integrl(I)")""", "EPI205", "integrl", "'integral'")]
    [InlineData("""Let("t", "S")""", "EPI105", "t", "time")]
    public void A_mistake_in_a_declaration_names_its_remedy(string attribute, string code, string token, string offer) =>
        AssertOnly($"{Sir}[{attribute}]", code, token, offer);

    [Fact]
    public void All_mistakes_come_at_once()
    {
        Build build = Build.Of(Sir + """[Let("a", "foo + bar"), Let("b", "2 S"), Let("c", "d"), Let("d", "c"), Control("u", 1, 0)]""");
        Assert.Equal(
            ["EPI102", "EPI201", "EPI201", "EPI204", "EPI401", "EPI402"], build.Diagnostics.Select(diagnostic => diagnostic.Id).Order());
        Assert.Empty(build.Files);
    }

    [Theory]
    [InlineData("@\"S + foo\"", "foo")]
    [InlineData("\"\"\"S + foo\"\"\"", "foo")]
    [InlineData("\"S + \" + \"foo\"", "\"S + \" + \"foo\"")]
    [InlineData("\"S\\t+ foo\"", "\"S\\t+ foo\"")]
    public void Other_kinds_of_string_fall_back_to_the_whole_argument(string argument, string underlined) =>
        AssertOnly($"{Sir}[Let(\"y\", {argument})]", "EPI201", underlined, "foo");

    [Fact]
    public void A_pragma_silences_a_warning()
    {
        string source = Build.Source(Sir + """[Parameter("idle", 1)]""");
        Assert.Equal("EPI203", Assert.Single(new Build(source).Diagnostics).Id);
        Assert.Empty(new Build("#pragma warning disable EPI203\n" + source).Diagnostics);
    }

    private static string Message(Diagnostic diagnostic) => diagnostic.GetMessage(CultureInfo.InvariantCulture);

    private static void AssertOnly(string attributes, string code, string token, string offer)
    {
        Diagnostic diagnostic = Assert.Single(Build.Of(attributes).Diagnostics);
        Assert.Equal((code, token), (diagnostic.Id, Build.Underlined(diagnostic)));
        Assert.Contains(offer, Message(diagnostic));
    }
}
