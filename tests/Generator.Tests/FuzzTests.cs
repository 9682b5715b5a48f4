using System.Globalization;
using System.Text.RegularExpressions;
using EpiDsl.Generator.Diagnostics;
using EpiDsl.Generator.Reading;
using Microsoft.CodeAnalysis.CSharp;

namespace EpiDsl.Generator.Tests;

/// <summary>Seeded mutations of valid models. EPIDSL_FUZZ multiplies their number for a longer run.</summary>
public partial class FuzzTests
{
    private const long MostBytes = 100_000_000;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);
    private static readonly int Effort = int.Parse(Environment.GetEnvironmentVariable("EPIDSL_FUZZ") ?? "1", CultureInfo.InvariantCulture);

    private static readonly string[] Fragments =
    [
        .. "( ) [ ] , + - * / ^ ** < <= == != && || -> . e 1e308 1e-320 0 0/0".Split(' '),
        .. "t pi a b g x z X Y Z u v p q C L X[a] X[a+1] C[a,a] [a-9999999999]".Split(' '),
        .. "sum( sum(a, if( min( log( sqrt( abs( integral( final( − ² ⁻ ₁ β 💥 \ud800 \0 \n \" \\ { }".Split(' '),
        " ", "",
    ];

    [Fact]
    public void No_text_makes_a_stage_throw_hang_or_swell()
    {
        int refused = 0, count = 1500 * Effort;
        for (int seed = 0; seed < count; seed++)
        {
            string[] lines = Mutated(seed);
            using var deadline = new CancellationTokenSource(Patience);
            long before = GC.GetAllocatedBytesForCurrentThread();
            CompiledModel model = ModelCompiler.Compile(Read(lines), deadline.Token);
            Assert.True(model.Problems.All(problem => problem.Rule != Rule.Fault), string.Join("\n", [.. lines, .. model.Problems]));
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MostBytes);
            Assert.Equal(model.Problems.Any(problem => problem.Rule.IsError), model.Files.Count == 0);
            refused += model.Files.Count == 0 ? 1 : 0;
        }

        Assert.InRange(refused, count / 2, count * 49 / 50);
    }

    [Fact]
    public void Whatever_is_accepted_compiles_without_a_warning()
    {
        string[] accepted =
        [
            .. Enumerable.Range(0, int.MaxValue).Select(Mutated)
                .Where(lines => ModelCompiler.Compile(Read(lines), default).Files.Count > 0)
                .Take(12 * Effort)
                .Select((lines, i) => Build.Source(string.Concat(lines.Select(Quoted)), $"M{i}")),
        ];
        Assert.All(accepted.Chunk(12), some => Assert.NotEmpty(new Build(some).Assembly.GetTypes()));
    }

    [Fact]
    public void Half_typed_code_is_no_fault()
    {
        string source = Build.Source(new RandomModel(1).Attributes);
        var random = new Random(1);
        for (int i = 0; i < 60 * Effort; i++)
        {
            int cut = random.Next(source.Length);
            var build = new Build(source[..cut] + source[Math.Min(cut + random.Next(1, 30), source.Length)..]);
            Assert.Null(build.Driver.GetRunResult().Results[0].Exception);
            Assert.DoesNotContain(build.Diagnostics, diagnostic => diagnostic.Id == Rule.Fault.Id);
        }
    }

    /// <summary>A random model with every value a string, and unit separators in place of the quotes, after one or two edits.</summary>
    private static string[] Mutated(int seed)
    {
        var random = new Random(seed);
        string[] lines = [.. Numbers().Replace(new RandomModel(seed % 50).Attributes, ", \"$1\"").Replace('"', '\u001F').Split('\n')];
        for (int edits = random.Next(1, 3); edits > 0; edits--)
        {
            int line = random.Next(lines.Length);
            string[] parts = lines[line].Split('\u001F');
            int part = (2 * random.Next(parts.Length / 2)) + 1, at = random.Next(parts[part].Length + 1);
            parts[part] = parts[part][..at] + Fragments[random.Next(Fragments.Length)]
                + parts[part][Math.Min(at + random.Next(3), parts[part].Length)..];
            lines[line] = string.Join('\u001F', parts);
        }

        return lines;
    }

    private static string Quoted(string line) =>
        string.Concat(line.Split('\u001F').Select((part, i) => i % 2 == 0 ? part : SymbolDisplay.FormatLiteral(part, quote: true)));

    /// <summary>What the reading stage would give, without the cost of a C# compilation.</summary>
    private static ModelSource Read(string[] lines) => new(
        new(new([]), new([new("class", "M")]), "M"),
        new([new(DeclarationKind.EpiModel, new([])), .. lines.Select(Read)]));

    private static Declaration Read(string line)
    {
        string[] texts = [.. line.Split('\u001F').Where((_, i) => i % 2 == 1)];
        string name = line[1..line.IndexOf('(')];
        DeclarationKind kind = Enum.Parse<DeclarationKind>(name);
        IEnumerable<string> parameters = typeof(Model).Assembly.GetType($"EpiDsl.{name}Attribute")!.GetConstructors()[0].GetParameters()
            .Select(parameter => parameter.Name!).Append("At");
        return new(kind, new(kind == DeclarationKind.Strata
            ? [new("name", texts[0]), new("labels", Argument.Plain(texts[1..]))]
            : parameters.Zip(texts, (parameter, text) => new Argument(parameter, text)).Append(new("At", 1.0))));
    }

    [GeneratedRegex(@", (?:new double\[\] \{ )?(-?[\d.]+)(?:[\d., ]*\})?(?=\)\]|, \d+\)\])")]
    private static partial Regex Numbers();
}
