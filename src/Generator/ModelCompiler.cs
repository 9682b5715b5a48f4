using EpiDsl.Generator.Binding;
using EpiDsl.Generator.Derivation;
using EpiDsl.Generator.Diagnostics;
using EpiDsl.Generator.Emit;
using EpiDsl.Generator.Reading;

namespace EpiDsl.Generator;

internal sealed record GeneratedFile(string Name, string Text);

/// <summary>What became of one class. It has no files if any problem is an error.</summary>
internal sealed record CompiledModel(ModelClass Class, EquatableArray<GeneratedFile> Files, EquatableArray<Problem> Problems);

/// <summary>Runs the stages that follow reading.</summary>
internal static class ModelCompiler
{
    public static CompiledModel Compile(ModelSource source, CancellationToken cancellation)
    {
        var problems = new ProblemList();
        GeneratedFile[] files = [];
        try
        {
            if (ModelBinder.Bind(source, problems, cancellation) is { } model)
            {
                files = [.. ModelEmitter.Emit(source.Class, new Equations(model))];
            }
        }
        catch (LimitException limit)
        {
            problems.Add(Rule.Limit, Place.Class, limit.Message);
        }
        catch (InsufficientExecutionStackException)
        {
            problems.Add(Rule.Limit, Place.Class, "An expression is nested too deep for this compiler's stack. Name its parts with Let.");
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            // The compiler would turn an exception into a mere warning, and drop every other model too.
            problems.Add(Rule.Fault, Place.Class, $"EpiDsl failed on this model: {fault.Message} Please report it, with the model.");
        }

        // An extended model gives its own warnings, and a variant need not use all that it inherits.
        return new(source.Class, new(files), new(problems.Where(problem => problem.Rule.IsError || !IsInherited(problem.Place))));

        bool IsInherited(Place place) => source.Declarations.ElementAtOrDefault(place.Declaration)?.Depth > 0;
    }
}
