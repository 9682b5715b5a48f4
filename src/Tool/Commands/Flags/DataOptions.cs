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
        "--origin", "DATE", "The date or number of time 0; by default the model's Start, the files' earliest date, or 0.");
    private readonly Option<DateOrder?> dates = Flags.Choice(
        "--dates", "How to read 03/04/2020, if its column does not tell.",
        ("dmy", DateOrder.Dmy), ("mdy", DateOrder.Mdy), ("ymd", DateOrder.Ymd));
    private readonly Option<DecimalMark?> decimalMark = Flags.Choice(
        "--decimal", "The decimal mark of 1.283 or 1,283, if its file does not tell.",
        ("point", DecimalMark.Point), ("comma", DecimalMark.Comma));

    private readonly ShapeFlags shape = new();
    private readonly List<Func<Invocation, IEnumerable<string>>> ownFiles = [];
    private TableReader? reader;

    /// <summary>Reads this run's files, once <see cref="Apply"/> has run.</summary>
    public TableReader Reader => reader ?? throw new InvalidOperationException("No model has been loaded.");

    /// <summary>The model that the files are for, once <see cref="Apply"/> has run.</summary>
    public Model Model { get => field ?? throw new InvalidOperationException("No model has been loaded."); private set; }

    /// <summary>--counts, which a simulation takes as a request for counts.</summary>
    public Option<PeriodMark?> Counts => shape.Counts;

    /// <summary>The columns that feed inputs.</summary>
    public List<(SeriesSource File, string Column, string Use)> Uses { get; } = [];

    public void AddTo(Command verb)
    {
        foreach (Option option in (Option[])[parameters, inputs, interpolate, timeColumn, origin, dates, decimalMark, .. shape.Options])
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
        Model = model;
        reader = new(model.Info, ConventionsOf(call, model.Info), name => Open(name, call), call.Warn);
        foreach (string file in call.Get(parameters) ?? [])
        {
            reader.ApplyParameters(file, model);
        }

        (string Name, string Value)[] feeds =
            [.. (call.Get(inputs) ?? []).Select(text => Flags.Split(inputs.Name, text, "rain=rain.csv"))];
        RequireInterpolations(call, [.. feeds.Select(feed => feed.Name)]);
        IEnumerable<string> fed = feeds.Select(feed => FileChoice.Of(feed.Value, call).Table);
        foreach (string file in fed.Concat(ownFiles.SelectMany(files => files(call))))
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
    public Sheet Open(string name, Invocation call)
    {
        var choice = FileChoice.Of(name, call);
        choice.RequireNoColumn();
        Sheet sheet = SheetFile.Read(name, call.Files.PathToRead(choice.File), shape.Conditions(call), choice.Sheet);
        shape.Note(sheet);
        sheet.Warnings.ForEach(call.Warn);
        return sheet;
    }

    /// <summary>The date that --origin gives, if it is a date or a year.</summary>
    public DateTime? GivenOrigin(Invocation call) => call.Get(origin) is not { } text ? null
        : NumberOf(text) is { } year ? DateText.NewYear(year)
        : TypedDate.Require(text, origin.Name, call.Get(dates));

    /// <summary>Refuses a flag that names a column which no file has. It runs when all files have been opened.</summary>
    public void RequireUsed(Invocation call) => shape.RequireUsed(Reader, call);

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
        var choice = FileChoice.Of(source, call);
        model.Set(name, Reader.ReadGroups(choice.Table, quantity, choice.Column));
    }

    private void Feed(Model model, string name, string source, Invocation call)
    {
        // An unknown name is a better complaint than a missing column.
        model.SetInput(name, null);
        var choice = FileChoice.Of(source, call);
        SeriesTable table = Reader.ReadSeries(choice.Table);
        string[] choices = call.Get(interpolate) ?? [];
        bool linear = choices.Contains($"{name}=linear") || (choices.Contains("linear") && !choices.Contains($"{name}=stepwise"));
        foreach ((string input, SeriesTable rows, string column) in InputColumns.Match(table, model.Info, name, choice.Column))
        {
            model.SetInput(input, rows.Series(column, linear));
            Uses.Add((table.Source, column, $"the input {input}"));
        }

        if (table.HasDates && !call.Has(origin) && StartOf(model.Info) is null)
        {
            call.Warn(Invariant($"Time 0 is taken to be {Reader.Origin:yyyy-MM-dd}, the earliest date in the files. ")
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

    private Conventions ConventionsOf(Invocation call, ModelInfo info) => shape.Read(call) with
    {
        DecimalMark = call.Get(decimalMark),
        DateOrder = call.Get(dates),
        TimeColumn = call.Get(timeColumn),
        OriginNumber = NumberOf(call.Get(origin)),
        Origin = call.Get(origin) is { } text && NumberOf(text) is null ? GivenOrigin(call)
            : info.Start is null ? null
            : GivenOrigin(call) ?? StartOf(info),
    };

    private static DateTime? StartOf(ModelInfo info) => info.Start?.ToDateTime(default);

    private static double? NumberOf(string? text) => NumberText.Stored(text) is { IsNumber: true } number ? number.WithPoint : null;
}
