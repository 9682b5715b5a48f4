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
    public Policy? Read(Invocation call, ModelInfo info) => call.Get(option)?.Aggregate(
        Policy.Baseline,
        (policy, text) => IsFile(text, call) ? WithTable(policy, text, call, info) : Flags.SplitList(text).Aggregate(policy, WithConstant));

    /// <summary>The policy in one table.</summary>
    public Policy FromTable(string file, Invocation call, ModelInfo info) => WithTable(Policy.Baseline, file, call, info);

    private static bool IsFile(string text, Invocation call) =>
        File.Exists(call.Files.FullPath(text)) || !(text.Contains('=') || IsNumber(text));

    private static bool IsNumber(string text) => double.TryParse(text, System.Globalization.CultureInfo.InvariantCulture, out _);

    private Policy WithConstant(Policy policy, string assignment)
    {
        (string name, string value) = Flags.Split(option.Name, assignment, "u=0.5");
        return policy.With(name, ConstantExpression.Evaluate(value, $"{option.Name} {name}"));
    }

    /// <summary>A column for all groups comes before one for a single group, which then overrides it.</summary>
    private Policy WithTable(Policy policy, string file, Invocation call, ModelInfo info)
    {
        SeriesTable table = data.Reader.ReadSeries(file);
        // The table of an optimum, which alone has costates, is made to be drawn straight between its rows.
        string[] choices = call.Parsed.GetValue<string[]?>("--interpolate") ?? [];
        bool linear = choices.Contains("linear") || (!choices.Contains("stepwise") && table.Has($"costate({info.Compartments.NameAt(0)})"));
        string[] names = [.. info.Controls.Select(control => control.Name).Union(info.Controls.Names).Where(table.Has)];
        return names.Length > 0
            ? names.Aggregate(policy, (before, name) => before.With(name, table.Series(name, linear)))
            : throw new InputException(
                $"{option.Name}: {file} has no column for a control. Its columns are {Format.List(table.Names)}, "
                + $"and the controls are {Format.List(info.Controls.Select(control => control.Name))}.");
    }
}
