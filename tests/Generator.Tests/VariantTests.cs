using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace EpiDsl.Generator.Tests;

public class VariantTests
{
    private static readonly string Plain = Build.Source(
        """[Compartment("X", 1), Compartment("Y", 0), Parameter("k", 3), Flow("X -> Y", "k*X", Name = "move")]""", "Plain");

    [Theory]
    [InlineData("""[Parameter("k", 5)]""", -10, 10)]
    [InlineData("""[Flow("X -> Y", "k*X^2", Name = "move")]""", -12, 12)]
    [InlineData("""[Compartment("X", 9), Flow("Y ->", "Y")]""", -6, -1)]
    public void A_declaration_replaces_its_namesake_in_its_place_or_is_added(string attributes, double ofX, double ofY) =>
        Assert.Equal([ofX, ofY], new Build(Plain, Variant(attributes)).Model().RhsAt(0, [2, 7]));

    [Fact]
    public void The_base_may_be_in_a_library()
    {
        using var image = new MemoryStream();
        Build.NewDriver()
            .RunGeneratorsAndUpdateCompilation(Build.Compile(Plain).WithAssemblyName("Library"), out Compilation library, out _);
        Assert.True(library.Emit(image).Success);
        CSharpCompilation user =
            Build.Compile(Variant("""[Parameter("k", 5)]""")).AddReferences(MetadataReference.CreateFromImage(image.ToArray()));

        GeneratorDriver driver = Build.NewDriver().RunGenerators(user);

        Assert.Empty(driver.GetRunResult().Diagnostics);
        Assert.Equal(TextOfVariant(new Build(Plain, Variant("""[Parameter("k", 5)]""")).Driver), TextOfVariant(driver));
    }

    [Fact]
    public void A_fault_is_shown_in_whichever_class_it_stands()
    {
        Diagnostic fault = Assert.Single(new Build(Plain, Variant("""[Strata("age", 2), Parameter("k[age]", 1)]""")).Diagnostics);

        Assert.Equal("k", Build.Underlined(fault));
        Assert.Contains("class Plain", fault.Location.SourceTree!.ToString());
    }

    [Theory]
    [InlineData("string", "is no model")]
    [InlineData("Subject", "extends itself")]
    public void Only_another_model_can_be_extended(string type, string phrase) => Assert.Contains(
        Build.Of($"""[EpiModel(Extends = typeof({type})), Compartment("X", 1), Flow("X ->", "X")]""").Diagnostics,
        fault => fault.GetMessage(CultureInfo.InvariantCulture).Contains(phrase, StringComparison.Ordinal));

    [Fact]
    public void An_edit_of_the_base_regenerates_the_variant_and_an_unrelated_one_nothing()
    {
        CSharpCompilation first = Build.Compile(Plain, Variant(""));
        GeneratorDriver driver = Build.NewDriver().RunGenerators(first);

        GeneratorDriver unrelated = driver.RunGenerators(first.AddSyntaxTrees(Build.Parse("class Other;")));
        GeneratorDriver edited =
            driver.RunGenerators(first.ReplaceSyntaxTree(first.SyntaxTrees[0], Build.Parse(Plain.Replace("k*X", "k*X*Y"))));

        Assert.Equal(
            [IncrementalStepRunReason.Cached, IncrementalStepRunReason.Cached],
            unrelated.GetRunResult().Results[0].TrackedSteps[EpiDslGenerator.CompileStep].Select(step => step.Outputs[0].Reason));
        Assert.NotEqual(TextOfVariant(driver), TextOfVariant(edited));
    }

    private static string Variant(string attributes) => Build.Source($"[EpiModel(Extends = typeof(Plain))]\n{attributes}");

    private static GeneratedSourceResult[] SourcesOf(GeneratorDriver driver) => [.. driver.GetRunResult().Results[0].GeneratedSources];

    private static string TextOfVariant(GeneratorDriver driver) => string.Concat(
        SourcesOf(driver).Where(file => file.HintName.Contains("Subject", StringComparison.Ordinal)).Select(file => file.SourceText));
}
