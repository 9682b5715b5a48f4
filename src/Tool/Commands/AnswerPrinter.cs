using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

/// <summary>
/// Prints an answer or a failure. Standard output gets the result alone; all that is said about it goes to standard error.
/// </summary>
internal sealed class AnswerPrinter(Invocation call, bool asJson)
{
    private const int MostDiagnosticsShown = 50;

    public ExitStatus Print(Func<Answer> work)
    {
        try
        {
            Answer answer = work();
            return Print(answer, answer.Failure);
        }
        catch (Exception failure)
        {
            return Print(new(), failure is AggregateException several ? several.Flatten().InnerExceptions[0] : failure);
        }
        finally
        {
            RunCalendar.Current = null;
        }
    }

    private static (ExitStatus Status, string Message) Explain(Exception failure) => failure switch
    {
        InputException or ModelException or IOException or UnauthorizedAccessException => (ExitStatus.BadInput, failure.Message),
        SolverException => (ExitStatus.SolverFailed, failure.Message),
        OperationCanceledException => (ExitStatus.Interrupted, "Stopped before the end. No file was left half written."),
        OutOfMemoryException => (ExitStatus.SolverFailed, "There is not enough memory. Ask for fewer steps, times or members."),
        _ => (ExitStatus.SolverFailed, $"A fault in epidsl itself ({failure.GetType().Name} in {failure.TargetSite?.DeclaringType?.Name}."
            + $"{failure.TargetSite?.Name}): {failure.Message} Please report it, with the model and the command."),
    };

    private ExitStatus Print(Answer answer, Exception? failure)
    {
        (ExitStatus status, string? message) = failure is null ? (ExitStatus.Done, null) : Explain(failure);
        message = message is null ? null : FlagWording.Of(message);
        answer = answer with { Warnings = [.. answer.Warnings.Select(FlagWording.Of)] };
        Diagnostic[] diagnostics = [.. call.Diagnostics.Distinct(), .. (failure as InputException)?.Diagnostics ?? []];
        Remark(diagnostics.Take(MostDiagnosticsShown));
        if (diagnostics.Length > MostDiagnosticsShown)
        {
            Remark([Invariant($"… and {diagnostics.Length - MostDiagnosticsShown} more; --json lists them all.")]);
        }

        if (asJson)
        {
            call.Surroundings.Out.WriteLine(Json(answer, diagnostics, failure, message).ToString());
        }
        else
        {
            answer.Summary?.Invoke(new(call.Surroundings.Out));
        }

        call.Surroundings.Out.Flush();
        Remark(answer.Warnings.Select(warning => new Diagnostic(Severity.Warning, warning)));
        Remark(failure is null or InputException ? [] : [new Diagnostic(Severity.Error, message!)]);
        Remark(call.Files.Written switch
        {
            _ when asJson => [],
            [] => [],
            { Count: <= 3 } few => [$"Wrote {Format.List(few)}."],
            var many => [Invariant($"Wrote {many[^1]} and {many.Count - 1} other files.")],
        });
        return status;
    }

    private static JsonFields Json(Answer answer, Diagnostic[] diagnostics, Exception? failure, string? message)
    {
        JsonFields fields = answer.Json;

        // What the compiler says has a code and a place, and stands among the diagnostics alone.
        fields["warnings"] = diagnostics.Where(found => found is { Severity: Severity.Warning, Id: null, File: null })
            .Select(found => found.Message).Union(answer.Warnings);
        fields["diagnostics"] = Array.ConvertAll(diagnostics, diagnostic => diagnostic.ToJson());
        if (failure is not null)
        {
            var solver = failure as SolverException;
            fields["error"] = new JsonFields { ["message"] = message, ["time"] = solver?.Time, ["quantity"] = solver?.Quantity };
        }

        return fields;
    }

    private void Remark(IEnumerable<object> remarks)
    {
        foreach (object remark in remarks)
        {
            call.Surroundings.Error.WriteLine(Format.Printable(remark.ToString()!));
        }
    }
}
