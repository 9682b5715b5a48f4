using System.CommandLine;
using System.Text.RegularExpressions;
using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

/// <summary>A verb that works on a model file. It gets the model compiled, with the user's values set.</summary>
internal abstract class ModelVerb : Verb
{
    private const string StartText = """(?<before>\bEpiModel(?:Attribute)?\s*\((?:"[^"]*"|[^"()])*?\bStart\s*=\s*")[^"]*""";

    private readonly Argument<string> file = new("file") { Description = "The C# file that declares the model." };
    private readonly Option<string> modelName = Flags.Text("--model", "NAME", "Which model, if the file declares several.");
    private readonly Option<string[]> set = Flags.Repeated(
        "--set", "name=value", "Change a parameter, an initial value or a baseline: beta=0.4, gamma=1/7, S[child]=90, C=@file.");
    private readonly EachFlag each = new();

    protected ModelVerb(string name, string description, CommonFlags flags = CommonFlags.All)
        : base(name, description, flags)
    {
        Add(file);
        Add(modelName);
        Add(set);
        AddIf(EachFlag.Suits(name), each.Option);
        AddIf(flags.HasFlag(CommonFlags.Until), Until);
        Data.AddTo(this);
    }

    /// <summary>The flags that name files of data, and say how to read them.</summary>
    protected DataOptions Data { get; } = new();

    protected TimeOption Until { get; } = Flags.Time("--until", "T", "The end time, in place of the model's Horizon.");

    protected override Answer Run(Invocation call)
    {
        Answer answer = each.Run(Configure(Compile(call).Load(call.Get(modelName)), call), call, Run);
        return answer.Table is { } table ? answer with { Table = () => Dated.Table(table()) } : answer;
    }

    protected abstract Answer Run(LoadedModel loaded, Invocation call);

    /// <summary>Every model of the file, unless --model names one.</summary>
    protected LoadedModel[] LoadAll(Invocation call) =>
        [.. Compile(call).LoadAll(call.Get(modelName)).Select(loaded => Configure(loaded, call))];

    /// <summary>"beta=0.4,S=900,100" holds two: a comma starts another only where a name and '=' follow.</summary>
    private static IEnumerable<string> Assignments(string text) =>
        Regex.Split(text, @",(?=\s*\w+(?:\[[^\[\]]*\])?\s*=(?!=))");

    private static void Set(Model model, string name, string text, Invocation call)
    {
        // A parameter may be a time, such as the day on which schools close.
        string flag = $"--set {name}";
        double Value(string item) => TypedDate.IsMeant(item) ? call.TimeOf(item, flag) : ConstantExpression.Evaluate(item, flag);
        double[] values = [.. Flags.SplitList(text).Select(Value)];
        Layout[] layouts = [model.Info.Parameters, model.Info.Compartments, model.Info.Controls, model.Info.Inputs];
        if (values.Length > 1 && layouts.Any(layout => layout.Find(name) is (_, 1)))
        {
            throw new InputException($"'{name}' takes one number, not '{text}'. Write it with a decimal point and no comma.");
        }

        if (layouts.All(layout => layout.Find(name) is null) && model.Info.Outputs.Find(name) is not null)
        {
            throw new InputException($"'{name}' is computed by the model, so it cannot be set. Set the values that it is made from.");
        }

        model.Set(name, values);
    }

    /// <summary>A baseline may lie outside the bounds, as "no control" often does; one typed there is more likely a slip.</summary>
    private static IEnumerable<Diagnostic> BeyondBounds(Model model, IEnumerable<string> controls) =>
        from name in controls
        let groups = model.Info.Controls.Find(name)!.Value
        where Enumerable.Range(groups.Offset, groups.Count)
            .Any(i => model.BaselineControls[i] < model.LowerBounds[i] || model.BaselineControls[i] > model.UpperBounds[i])
        select new Diagnostic(Severity.Warning, $"--set puts the control '{name}' outside its bounds. It is used as given.");

    /// <summary>Dates in a model's expressions are compiled as times since its Start, so --origin takes the place of that.</summary>
    private static string WithStart(string source, DateTime? origin) => origin is { } start
        ? Regex.Replace(source, StartText, match => Invariant($"{match.Groups["before"]}{start:yyyy-MM-dd}"))
        : source;

    private ModelFile Compile(Invocation call)
    {
        string name = call.Get(file)!;
        call.Progress.Report(new("Compiling", null));
        string source = WithStart(SourceFile.Read(name, call.Files.PathToRead(name)), Data.GivenOrigin(call));
        ModelFile compiled = Compile(source, call);
        call.Diagnostics.AddRange(compiled.Warnings);
        call.Progress.Report(new("Solving", null));
        return compiled;
    }

    private ModelFile Compile(string source, Invocation call) =>
        ModelFile.Compile(call.Get(file)!, source, call.Surroundings.CacheFolder, call.CancellationToken);

    /// <summary>Files of values come first, so that --set has the last word.</summary>
    private LoadedModel Configure(LoadedModel loaded, Invocation call)
    {
        call.Info ??= loaded.Info;
        if (loaded.Info.UsesDates && Data.GivenOrigin(call) is { } origin && origin != loaded.Info.Start?.ToDateTime(default))
        {
            throw new InputException("The model's dates count from its Start, which --origin can replace only by a day, and only where "
                + "Start is written out as a text. Change Start in the model.");
        }

        Data.Apply(loaded.Model, call);
        List<string> names = [];
        foreach (string assignment in (call.Get(set) ?? []).SelectMany(Assignments))
        {
            (string name, string value) = Flags.Split("--set", assignment, "beta=0.4");
            names.Add(name);
            if (value.StartsWith('@'))
            {
                Data.SetFromFile(loaded.Model, name, value[1..], call);
            }
            else
            {
                Set(loaded.Model, name, value, call);
            }
        }

        Data.RequireUsed(call);
        call.Diagnostics.AddRange(BeyondBounds(loaded.Model, names.Where(name => loaded.Info.Controls.Find(name) is not null)));
        string type = ModelFile.FullName(loaded.Model.GetType());
        return loaded with { Recompile = source => Configure(Compile(source, call).Load(type), call) };
    }
}
