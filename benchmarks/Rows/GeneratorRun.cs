using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace EpiDsl.Benchmarks;

/// <summary>The generator inside a warm compiler, as in an editor or a build server. Compiling its output is not counted.</summary>
internal sealed class GeneratorRun : Benchmark
{
    private static readonly string[] Papers = ["Ebola", "EbolaWave", "AvianInfluenza", "Zika", "Covid"];

    protected override int Order => 50;

    public override IEnumerable<Result> Run()
    {
        Compilation papers = CSharpCompilation.Create(
            "Papers",
            Papers.Select(name => CSharpSyntaxTree.ParseText(File.ReadAllText(Machine.PathOf($"samples/{name}.cs")))),
            ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
                .Where(path => Path.GetFileName(path) is "EpiDsl.dll" or "System.Runtime.dll" or "System.Private.CoreLib.dll")
                .Select(path => MetadataReference.CreateFromFile(path)),
            new(OutputKind.DynamicallyLinkedLibrary));
        GeneratorDriver fresh = CSharpGeneratorDriver.Create(
            [new Generator.EpiDslGenerator().AsSourceGenerator()], driverOptions: new(default, trackIncrementalGeneratorSteps: true));
        GeneratorDriver used = fresh.RunGenerators(papers);
        Measurement[] race = Timing.Race(
            () => Timing.Least(() => Regenerated(fresh, papers.Clone())),
            () => Timing.Least(() => Regenerated(used, papers.AddSyntaxTrees(CSharpSyntaxTree.ParseText("class Unrelated;")))));
        double seconds = race[0].MustMatch([Papers.Length], 0).Seconds;
        yield return new("The generator on the five papers, warm", Result.Time(seconds), Target: "100 ms", Met: seconds < 0.1);
        yield return new(
            "The same after an unrelated edit",
            $"{Result.Time(race[1].Seconds)}, {race[1].Answer[0]} models regenerated",
            Target: "none regenerated",
            Met: race[1].Answer[0] == 0);
    }

    private static double[] Regenerated(GeneratorDriver driver, Compilation compilation) =>
    [
        driver.RunGenerators(compilation).GetRunResult().Results[0].TrackedSteps["Compile"].SelectMany(step => step.Outputs)
            .Count(output => output.Reason != IncrementalStepRunReason.Cached),
    ];
}
