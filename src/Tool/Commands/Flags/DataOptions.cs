using System.CommandLine;
using EpiDsl.Common;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Tables;

namespace EpiDsl.Tool.Commands;

/// <summary>The flags that take values from files, and those that say how to read them. Every verb that loads a model has them.</summary>
internal sealed class DataOptions
{
    private readonly Option<string[]> parameters = Flags.Repeated("--parameters", "FILE", "Read a table of names and values.");
    private readonly Option<string[]> inputs =
        Flags.Repeated("--input", "name=FILE", "Replace an input with a time series; FILE:COLUMN picks the column.");
    private readonly Option<string[]?> interpolate = Flags.Names(
        "--interpolate", "stepwise|linear", "How inputs run between their rows (stepwise by default); name=linear for one of them.");
    private readonly Option<string> timeColumn = Flags.Text("--time-column", "NAME", "The column of times, if no header tells.");
    private readonly Option<string> origin = Flags.Text(
        "--origin", "DATE", "The date, or the number, that is time 0 in the files; by default their earliest date, or 0.");
    private readonly Option<DateOrder?> dates = Flags.Choice(
        "--dates", "How to read 03/04/2020, if its column does not tell.",
        ("dmy", DateOrder.Dmy), ("mdy", DateOrder.Mdy), ("ymd", DateOrder.Ymd));
    private readonly Option<DecimalMark?> decimalMark = Flags.Choice(
        "--decimal", "The decimal mark of 1.283 or 1,283, if its file does not tell.",
        ("point", DecimalMark.Point), ("comma", DecimalMark.Comma));

    private readonly List<Func<Invocation, IEnumerable<string>>> ownFiles = [];
    private TableReader? reader;

    /// <summary>Reads this run's files, once <see cref="Apply"/> has run.</summary>
    public TableReader Reader => reader ?? throw new InvalidOperationException("No model has been loaded.");

    public void AddTo(Command verb)
    {
        foreach (Option option in (Option[])[parameters, inputs, interpolate, timeColumn, origin, dates, decimalMark])
        {
            verb.Add(option);
        }
    }

    /// <summary>Names the verb's own files of time series, so that their dates count towards the origin as those of inputs do.</summary>
    public void Include(Func<Invocation, IEnumerable<string>> files) => ownFiles.Add(files);

    /// <summary>Applies --parameters and --input. It runs before any --set.</summary>
    public void Apply(Model model, Invocation call)
    {
        call.DateOrder = call.Get(dates);
        reader = new(model.Info, ConventionsOf(call), name => Open(name, call), sentence => Warn(call, sentence));
        foreach (string file in call.Get(parameters) ?? [])
        {
            reader.ApplyParameters(file, model);
        }

        (string Name, string Value)[] feeds =
            [.. (call.Get(inputs) ?? []).Select(text => Flags.Split(inputs.Name, text, "rain=rain.csv"))];
        RequireInterpolations(call, [.. feeds.Select(feed => feed.Name)]);
        foreach (string file in feeds.Select(feed => Locate(feed.Value, call).File).Concat(ownFiles.SelectMany(files => files(call))))
        {
            reader.ReadSeries(file);
        }

        RunCalendar.Current = reader.Calendar;
        foreach ((string name, string source) in feeds)
        {
            Feed(model, name, source, call);
        }
    }

    /// <summary>The cells of a file that the user named.</summary>
    public Sheet Open(string name, Invocation call) => SheetFile.Read(name, call.Files.PathToRead(name));

    /// <summary>Applies <c>--set name=@file</c>.</summary>
    public void SetFromFile(Model model, string name, string source, Invocation call)
    {
        ModelInfo info = model.Info;
        if (info.Inputs.Find(name) is not null)
        {
            throw new InputException($"'{name}' is an input. Give its time series as --input {name}={source}.");
        }

        Quantity[] settable = [.. info.Parameters, .. info.Compartments, .. info.Controls];
        Quantity quantity = Array.Find(settable, declared => declared.Name == name) ?? throw new InputException(
            $"--set {name}=@FILE needs the whole name of a parameter, a compartment or a control."
            + Spelling.Suggest(name, settable.Select(declared => declared.Name)));
        (string file, string? column) = Locate(source, call);
        model.Set(name, Reader.ReadGroups(file, quantity, column));
    }

    private void Feed(Model model, string name, string source, Invocation call)
    {
        // An unknown name is a better complaint than a missing column.
        model.SetInput(name, null);
        (string file, string? chosen) = Locate(source, call);
        SeriesTable table = Reader.ReadSeries(file);
        string[] choices = call.Get(interpolate) ?? [];
        bool linear = choices.Contains($"{name}=linear") || (choices.Contains("linear") && !choices.Contains($"{name}=stepwise"));
        foreach ((string input, SeriesTable rows, string column) in InputColumns.Match(table, model.Info, name, chosen))
        {
            model.SetInput(input, rows.Series(column, linear));
        }

        if (table.HasDates && !call.Has(origin))
        {
            Warn(call, Invariant($"Time 0 is taken to be {Reader.Origin:yyyy-MM-dd}, the earliest date in the files. ")
                + "Give --origin to fix it.");
        }
    }

    private void RequireInterpolations(Invocation call, string[] fed)
    {
        foreach (string choice in call.Get(interpolate) ?? [])
        {
            string[] sides = choice.Split('=', 2);
            if (sides[^1] is not ("stepwise" or "linear") || (sides.Length == 2 && !fed.Contains(sides[0])))
            {
                throw new InputException(
                    $"{interpolate.Name} takes stepwise, linear, or name=linear for a name that --input has; not '{choice}'.");
            }
        }
    }

    private Conventions ConventionsOf(Invocation call) => new()
    {
        DecimalMark = call.Get(decimalMark),
        DateOrder = call.Get(dates),
        TimeColumn = call.Get(timeColumn),
        OriginNumber = NumberOf(call.Get(origin)),
        Origin = call.Get(origin) is { } text && NumberOf(text) is null ? TypedDate.Require(text, origin.Name, call.Get(dates)) : null,
    };

    private static double? NumberOf(string? text) => NumberText.Stored(text) is { IsNumber: true } number ? number.WithPoint : null;

    /// <summary>Splits FILE:COLUMN, unless the colon belongs to the file's name.</summary>
    private static (string File, string? Column) Locate(string source, Invocation call) =>
        !File.Exists(call.Files.FullPath(source)) && source.LastIndexOf(':') is > 1 and var colon
            ? (source[..colon], source[(colon + 1)..])
            : (source, null);

    private static void Warn(Invocation call, string sentence)
    {
        var warning = new Diagnostic(Severity.Warning, sentence);
        if (!call.Diagnostics.Contains(warning))
        {
            call.Diagnostics.Add(warning);
        }
    }
}
