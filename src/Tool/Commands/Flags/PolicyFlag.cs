using System.CommandLine;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Tables;

namespace EpiDsl.Tool.Commands;

/// <summary>A flag for the user's own controls: constants such as <c>u1=0.5,u2=1</c>, or a table with a column a control.</summary>
internal sealed class PolicyFlag
{
    private readonly Option<string[]> option;
    private readonly DataOptions data;

    public PolicyFlag(string name, string purpose, DataOptions data)
    {
        this.data = data;
        option = Flags.Repeated(name, "u=0.5|FILE", $"{purpose}: constants, or a table of times with a column a control.");
        data.Include(call => (call.Get(option) ?? []).Where(text => IsFile(text, call)));
    }

    public Option Option => option;

    /// <summary>Null if the flag was not given.</summary>
    /// <param name="call">The command.</param>
    /// <param name="info">The model.</param>
    /// <param name="setsConstants">Whether the caller takes constant controls from <see cref="WithConstants"/>.</param>
    public Policy? Read(Invocation call, ModelInfo info, bool setsConstants = false) => call.Get(option)?.Aggregate(
        Policy.Baseline,
        (policy, text) => IsFile(text, call)
            ? WithTable(policy, text, call, info, setsConstants)
            : Flags.SplitList(text).Where(one => !(setsConstants && SetsConstant(one, info))).Aggregate(policy, WithConstant));

    /// <summary>A copy of the model, with the values that the flag gives its constant controls.</summary>
    public Model WithConstants(Invocation call, Model model)
    {
        model = model.Clone();
        foreach (string text in model.Info.Constants.Count > 0 ? call.Get(option) ?? [] : [])
        {
            if (IsFile(text, call))
            {
                SeriesTable table = data.Reader.ReadSeries(text);
                Array.ForEach([.. ConstantNames(model.Info).Where(table.Has)], name => model.Set(name, table.Series(name, false).At(0)));
                continue;
            }

            foreach ((string name, string value) in Flags.SplitList(text).Where(one => SetsConstant(one, model.Info)).Select(Sides))
            {
                model.Set(name, ConstantExpression.Evaluate(value, $"{option.Name} {name}"));
            }
        }

        return model;
    }

    /// <summary>The policy in one table.</summary>
    public Policy FromTable(string file, Invocation call, ModelInfo info) => WithTable(Policy.Baseline, file, call, info);

    private static bool IsFile(string text, Invocation call) =>
        File.Exists(call.Files.FullPath(text)) || !(text.Contains('=') || IsNumber(text));

    private static bool IsNumber(string text) => double.TryParse(text, System.Globalization.CultureInfo.InvariantCulture, out _);

    private static IEnumerable<string> ConstantNames(ModelInfo info) =>
        info.Constants.SelectMany(constant => Enumerable.Range(0, constant.Count).Select(constant.ElementName).Prepend(constant.Name));

    private (string Name, string Value) Sides(string assignment) => Flags.Split(option.Name, assignment, "u=0.5");

    private bool SetsConstant(string assignment, ModelInfo info) => ConstantNames(info).Contains(Sides(assignment).Name);

    private Policy WithConstant(Policy policy, string assignment)
    {
        (string name, string value) = Sides(assignment);
        return policy.With(name, ConstantExpression.Evaluate(value, $"{option.Name} {name}"));
    }

    /// <summary>A column for all groups comes before one for a single group, which then overrides it.</summary>
    private Policy WithTable(Policy policy, string file, Invocation call, ModelInfo info, bool setsConstants = false)
    {
        SeriesTable table = data.Reader.ReadSeries(file);
        string? constant = ConstantNames(info).FirstOrDefault(table.Has);
        if (constant is not null && !setsConstants)
        {
            throw new InputException($"{option.Name}: {file} holds the constant '{constant}'. Drop its column, and give it with --set.");
        }

        // The table of an optimum, which alone has costates, is made to be drawn straight between its rows.
        string[] choices = call.Parsed.GetValue<string[]?>("--interpolate") ?? [];
        bool linear = choices.Contains("linear") || (!choices.Contains("stepwise") && table.Has($"costate({info.Compartments.NameAt(0)})"));
        string[] names = [.. info.Controls.Select(control => control.Name).Union(info.Controls.Names).Where(table.Has)];
        return names.Length > 0 || constant is not null
            ? names.Aggregate(policy, (before, name) => before.With(name, table.Series(name, linear)))
            : throw new InputException(
                $"{option.Name}: {file} has no column for a control. Its columns are {Format.List(table.Names)}, "
                + $"and the controls are {Format.List(info.Controls.Select(control => control.Name))}.");
    }
}
