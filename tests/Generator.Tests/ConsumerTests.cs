using System.Globalization;
using Microsoft.CodeAnalysis;

namespace EpiDsl.Generator.Tests;

/// <summary>The ways in which projects hold a model.</summary>
public class ConsumerTests
{
    private const string Decay = """[EpiDsl.EpiModel, EpiDsl.Compartment("x", 1), EpiDsl.Derivative("x", "-0.25*x - 1500.5")]""";

    [Theory]
    [InlineData("@ partial class M;", "M")]
    [InlineData("namespace A.B { @ partial class M { int Own => 1; } }", "A.B.M")]
    [InlineData("namespace @class.@int; @ partial class @event;", "class.int.event")]
    [InlineData("namespace System.EpiDsl2 { @ partial class Model; }", "System.EpiDsl2.Model")]
    [InlineData("static partial class A { partial record struct B { @ private sealed partial class M; } }", "A+B+M")]
    [InlineData("@ partial class M { public M(int unused) : this() { } }", "M")]
    [InlineData("@ partial class Kernels;", "Kernels")]
    public void A_model_may_stand_anywhere(string source, string type) =>
        Assert.Equal([-1501], new Build(source.Replace("@ ", Decay + " ")).Model(type).RhsAt(0, [2]));

    [Fact]
    public void Models_may_share_a_name_or_differ_only_in_case()
    {
        string[] places =
        [
            "namespace A; @ M;",
            "namespace B; @ Mm;",
            "namespace B; @ MM;",
            "namespace B; @ M;",
            "namespace A_B; @ M;",
            "namespace A; @ B_M;",
        ];
        var build = new Build([.. places.Select(place => place.Replace("@", $"{Decay} partial class"))]);
        Assert.All(["A.M", "B.Mm", "B.MM", "B.M", "A_B.M", "A.B_M"], type => Assert.Equal([-1501], build.Model(type).RhsAt(0, [2])));
    }

    [Fact]
    public void Attributes_may_be_spread_over_files()
    {
        var build = new Build(
            """using EpiDsl; [Compartment("x", 1)] partial class M;""",
            """using EpiDsl; [EpiModel, Parameter("k", 3)] partial class M;""",
            """using Rate = EpiDsl.FlowAttribute; [Rate(rate: Text, route: "x ->")] partial class M { const string Text = "k" + "*x"; }""");
        Assert.Equal([-6], build.Model("M").RhsAt(0, [2]));
    }

    [Theory]
    [InlineData("@ class M;", "must be partial")]
    [InlineData("class A { @ partial class M; }", "'A' must be partial")]
    [InlineData("@ partial class M<T>;", "generic")]
    [InlineData("partial class A<T> { @ partial class M; }", "generic")]
    [InlineData("@ partial record M;", "plain class")]
    [InlineData("@ static partial class M;", "plain class")]
    [InlineData("@ file partial class M;", "Remove 'file'")]
    [InlineData("@ partial class M : System.Exception;", "base class")]
    [InlineData("@ partial class M { public M() { } }", "constructor")]
    [InlineData("@ partial class M { int State; }", "'State'")]
    [InlineData("[EpiDsl.Compartment(\"x\", 1)] partial class M;", "Mark it [EpiModel]")]
    public void A_class_that_cannot_be_a_model_is_told_why(string source, string phrase)
    {
        var build = new Build(source.Replace("@", Decay));
        Diagnostic diagnostic = Assert.Single(build.Diagnostics);
        Assert.Equal(("EPI001", "M"), (diagnostic.Id, Build.Underlined(diagnostic)));
        Assert.Contains(phrase, diagnostic.GetMessage(CultureInfo.InvariantCulture));
        Assert.Empty(build.Files);
    }

    [Theory]
    [InlineData("−", ",")]
    [InlineData("-", ",")]
    public void Output_is_the_same_under_Swedish_and_German_numbers_and_with_crlf(string minus, string comma)
    {
        string source = Build.Source("""
            [Strata("g", 1200), Compartment("x[g]", -1500.5), Parameter("k", -0.25), Control("u", -1.5, 2.5e-7)]
            [Flow("x[a] -> x[a-1]", "k*x[a]^-3 - 1e-9*u*x[a]"), Minimize("integral(u^2)")]
            """).ReplaceLineEndings("\n");
        string[] expected = Texts(new(source));
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (culture.NumberFormat.NegativeSign, culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NumberGroupSeparator) =
            (minus, comma, ".");
        CultureInfo before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = culture;
            Assert.Equal(expected, Texts(new(source.ReplaceLineEndings("\r\n"))));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }

        Assert.NotEmpty(expected);
        Assert.All(expected, text => Assert.DoesNotContain('\r', text));
    }

    [Theory]
    [InlineData("\n\n// A comment that moves every position.\n", "")]
    [InlineData("", "\nclass Other { int Field; }")]
    [InlineData("", "\npartial class Subject { int Method() => 1; }")]
    public void An_unrelated_edit_regenerates_nothing(string before, string after)
    {
        string source = Build.Source("""[Compartment("x", 1), Parameter("idle", 1), Flow("x ->", "x")]""");
        Assert.Equal([IncrementalStepRunReason.Cached], Reasons(source, before + source + after));
    }

    [Fact]
    public void An_edit_regenerates_only_its_own_model()
    {
        string two = $"{Decay} partial class A; {Decay.Replace("0.25", "0.5")} partial class B;";
        Assert.Equal([IncrementalStepRunReason.Cached, IncrementalStepRunReason.Modified], Reasons(two, two.Replace("0.5*", "0.75*")));
    }

    [Fact]
    public void Code_does_not_grow_with_the_groups()
    {
        const string Seir = """
            [Strata("g", #), Compartment("S[g]", 99), Compartment("I[g]", 1, Infected = true)]
            [Parameter("C[g, g]", 1), Control("u[g]", 0, 1)]
            [Flow("S[a] -> I[a]", "(1 - u[a])*S[a]*sum(b, C[a, b]*I[b]/(S[b] + I[b]))"), Flow("I[a] -> I[a+1]", "I[a]")]
            [Minimize("integral(sum(a, I[a] + u[a]^2))")]
            """;
        int Lines(string groups) => Texts(Build.Of(Seir.Replace("#", groups))).Sum(text => text.Count('\n'));
        Assert.Equal(Lines("3"), Lines("300"));
    }

    private static string[] Texts(Build build) => [.. build.Files.Select(file => file.SourceText.ToString())];

    private static IEnumerable<IncrementalStepRunReason> Reasons(string source, string edited)
    {
        Compilation first = Build.Compile(source);
        GeneratorDriver driver = Build.NewDriver().RunGenerators(first);
        driver = driver.RunGenerators(first.ReplaceSyntaxTree(first.SyntaxTrees.Single(), Build.Parse(edited)));
        return driver.GetRunResult().Results[0].TrackedSteps[EpiDslGenerator.CompileStep].SelectMany(
            step => step.Outputs, (_, output) => output.Reason);
    }
}
