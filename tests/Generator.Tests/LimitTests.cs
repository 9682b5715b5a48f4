using System.Runtime.CompilerServices;
using EpiDsl.Generator.Reading;

namespace EpiDsl.Generator.Tests;

/// <summary>Large and deep models, on the smallest stack that .NET gives a compiler's threads.</summary>
public class LimitTests
{
    private const int Stack = 1024 * 1024;

    [Theory]
    [InlineData("(", ")")]
    [InlineData("-", "")]
    [InlineData("x^", "")]
    [InlineData("sin(", ")")]
    [InlineData("if(x > 0, 1, ", ")")]
    public void Depth_is_allowed_up_to_the_limit_and_refused_beyond(string open, string close)
    {
        string Nested(int levels) => Rate(Repeat(open, levels) + "x" + Repeat(close, levels));
        Assert.True(double.IsFinite(OnSmallStack(() => Build.Of(Nested(190)).Model().JacobianAt(0, [0.5])[0])));
        Assert.Equal("EPI501", Refusal(Nested(700)));
    }

    [Fact]
    public void A_stack_that_runs_short_gives_a_diagnostic()
    {
        Declaration[] declarations =
            [new(DeclarationKind.EpiModel, new([])), new(DeclarationKind.Compartment, new([new("name", "x"), new("value", "1")]))];
        var source = new ModelSource(new(new([]), new([new("class", "M")]), "M"), new(declarations));
        Assert.NotEmpty(ModelCompiler.Compile(source, default).Files);
        Assert.Equal(["EPI501"], OnSmallStack(NearTheEnd));

        // The copy keeps the call from being a tail call.
        string[] NearTheEnd() => RuntimeHelpers.TryEnsureSufficientExecutionStack()
            ? [.. NearTheEnd()]
            : [.. ModelCompiler.Compile(source, default).Problems.Select(problem => problem.Rule.Id)];
    }

    [Fact]
    public void A_sum_of_ten_thousand_characters_is_not_deep()
    {
        string sum = "x" + Repeat("+x", 4999);
        Assert.Equal([5000], OnSmallStack(() => Build.Of(Rate(sum)).Model().JacobianAt(0, [1])));
        Assert.Equal("EPI501", Refusal(Rate(sum + "+x")));
    }

    [Fact]
    public void A_chain_of_lets_that_doubles_at_each_link_stays_small()
    {
        string lets = string.Concat(Enumerable.Range(0, 1000).Select(i => $"[Let(\"a{i}\", \"a{i + 1}/2 + sin(a{i + 1})/2\")]"));
        Assert.Equal([1], OnSmallStack(() => Build.Of(Rate("a0") + lets + """[Let("a1000", "x")]""").Model().JacobianAt(0, [0])));
    }

    [Fact]
    public void Five_hundred_compartments_are_allowed()
    {
        static string Chain(int length) => string.Concat(
            Enumerable.Range(0, length).Select(i => $"[Compartment(\"x{i}\", 1), Flow(\"x{i} -> x{(i + 1) % length}\", \"x{i}\")]"));
        Build build = OnSmallStack(() => Build.Of(Chain(500)));
        Assert.Empty(build.Diagnostics);
        Assert.NotEmpty(build.Files);
        Assert.Equal("EPI501", Refusal(Chain(501)));
    }

    [Fact]
    public void A_hundred_thousand_states_are_allowed()
    {
        const string Grid = """[Strata("a", 1000), Strata("b", #), Compartment("x[a, b]", 1), Flow("x[i, j] ->", "x[i, j]")]""";
        Model model = Build.Of(Grid.Replace("#", "100")).Model();
        Assert.Equal(-100_000, model.RhsAt(0, model.InitialState.ToArray()).Sum());
        Assert.Equal("EPI501", Refusal(Grid.Replace("#", "101")));
        Assert.Equal("EPI501", Refusal(Grid.Replace("#", "int.MaxValue")));
    }

    private static string Repeat(string text, int times) => string.Concat(Enumerable.Repeat(text, times));

    private static string Rate(string expression) => $"[Compartment(\"x\", 1), Derivative(\"x\", \"{expression}\")]";

    private static string Refusal(string attributes) => Assert.Single(OnSmallStack(() => Build.Of(attributes)).Diagnostics).Id;

    private static T OnSmallStack<T>(Func<T> work)
    {
        var task = new Task<T>(work);
        var thread = new Thread(task.RunSynchronously, Stack);
        thread.Start();
        thread.Join();
        return task.Result;
    }
}
