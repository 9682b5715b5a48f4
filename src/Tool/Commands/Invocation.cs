using System.CommandLine;
using System.CommandLine.Parsing;
using EpiDsl.Tool.Files;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Tables;

namespace EpiDsl.Tool.Commands;

/// <summary>One run of a verb: its flags, its files, and the way to show progress and to be stopped.</summary>
internal sealed class Invocation(ParseResult parsed, Surroundings surroundings, CancellationToken cancellationToken) : IDisposable
{
    private readonly TerminalProgress progress = new(surroundings.IsTerminal ? surroundings.Error : null);

    public ParseResult Parsed => parsed;

    public Surroundings Surroundings => surroundings;

    /// <summary>Cancelled by Ctrl-C or SIGTERM.</summary>
    public CancellationToken CancellationToken => cancellationToken;

    public IProgress<SolverProgress> Progress => progress;

    /// <summary>Every path that the user typed goes through this.</summary>
    public UserFiles Files { get; } = new(surroundings.WorkingFolder);

    /// <summary>Warnings about the user's files. They are shown whether or not the verb succeeds.</summary>
    public List<Diagnostic> Diagnostics { get; } = [];

    /// <summary>The model, once there is one. Figures set its names as symbols.</summary>
    public ModelInfo? Info { get; set; }

    /// <summary>How to read 03/04/2020, if the user has said.</summary>
    public DateOrder? DateOrder { get; set; }

    /// <summary>The value of a flag; null, or false, if it was not given.</summary>
    public T? Get<T>(Option<T> option) => Has(option) ? parsed.GetValue(option) : default;

    /// <summary>A time of the model; null if the flag was not given. A model must have been loaded.</summary>
    public double? Get(TimeOption option) => Get<string>(option) is { } text ? TimeOf(text, option.Name) : null;

    /// <summary>A number, or the time of a date.</summary>
    public double TimeOf(string text, string flag) => TypedDate.Read(text, flag, DateOrder) is not { } date
        ? ConstantExpression.Evaluate(text, flag)
        : RunCalendar.Current?.TimeOf(date) ?? throw new InputException(
            $"{flag} is given the date '{text}', but time 0 has none. Give --origin DATE, or declare EpiModel(Start = ...); "
            + "the model's TimeUnit must be one of the calendar's.");

    public T? Get<T>(Argument<T> argument) => parsed.GetValue(argument);

    public bool Has(Option option) => parsed.GetResult(option) is { Implicit: false };

    /// <summary>Whether a flag that all verbs share was given.</summary>
    public bool Has(string flag) => parsed.GetResult(flag) is OptionResult { Implicit: false };

    /// <summary>Checks a file to be saved before the work starts, and warns if its name promises another format.</summary>
    public void RequireSavable(string name, string format)
    {
        Files.RequireWritable(name);
        string extension = Path.GetExtension(name).ToLowerInvariant();
        if (extension != format && extension is ".csv" or ".html" or ".json" or ".xlsx" or ".xls" or ".docx" or ".pdf" or ".png" or ".svg")
        {
            Diagnostics.Add(
                new(Severity.Warning, $"'{name}' holds {format[1..].ToUpperInvariant()}, whatever its name. End it in {format}."));
        }
    }

    /// <summary>Adds a warning about the user's files, once.</summary>
    public void Warn(string sentence)
    {
        var warning = new Diagnostic(Severity.Warning, sentence);
        if (!Diagnostics.Contains(warning))
        {
            Diagnostics.Add(warning);
        }
    }

    public void Dispose() => progress.Dispose();
}
