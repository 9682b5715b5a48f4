using System.CommandLine;
using System.Text.RegularExpressions;
using EpiDsl.Common;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

/// <summary>The flag that names scenarios, beside those that the model declares.</summary>
internal sealed partial class ScenarioFlag
{
    private readonly Option<string[]> option = Flags.Repeated(
        "--scenario",
        "name:x=1",
        "A scenario: settings as --set takes them, or name:FILE for a policy. A name alone picks one of those that the model declares.");

    private readonly PolicyFlag policy;

    public ScenarioFlag(DataOptions data, PolicyFlag policy)
    {
        this.policy = policy;
        data.Include(call => (call.Get(option) ?? []).Select(text => FileIn(Split(text).Settings)).OfType<string>());
    }

    public Option Option => option;

    /// <summary>All that the model declares, unless the flag picks some, and then the flag's own.</summary>
    public Alternative[] Read(ModelInfo info, Invocation call)
    {
        (string Name, string? Settings)[] asked = [.. (call.Get(option) ?? []).Select(Split)];
        IEnumerable<string> declared =
            Array.Exists(asked, one => one.Settings is null) ? [] : info.Scenarios.Keys.Except(asked.Select(one => one.Name));
        return
        [
            .. declared.Select(name => Of(name, info.Scenarios[name], info, call)),
            .. asked.Select(one => Of(one.Name, one.Settings ?? Declared(one.Name, info), info, call)),
        ];
    }

    private static (string Name, string? Settings) Split(string text) => text.Split(':', 2, StringSplitOptions.TrimEntries) switch
    {
        [{ Length: > 0 } name, var settings] => (name, settings),
        [{ Length: > 0 } name] when !name.Contains('=') => (name, null),
        _ => throw new InputException(
            $"--scenario takes a name, ':' and settings, as in '--scenario \"reopen:contact=1.3\"'; not '{text}'."),
    };

    private static string Declared(string name, ModelInfo info) => info.Scenarios.GetValueOrDefault(name) ?? throw new InputException(
        $"The model declares no scenario '{name}'.{Spelling.Suggest(name, info.Scenarios.Keys)} Give its settings: \"{name}:x=1\".");

    private static string? FileIn(string? settings) =>
        settings is { Length: > 0 } && !settings.Contains('=') ? settings.TrimStart('@') : null;

    /// <summary>A comma starts another setting only where a name and '=' follow.</summary>
    [GeneratedRegex(@",(?=\s*\w+(?:\[[^\[\]]*\])?\s*=(?!=))")]
    private static partial Regex Commas();

    private Alternative Of(string name, string settings, ModelInfo info, Invocation call)
    {
        if (FileIn(settings) is { } file)
        {
            return new(name) { Policy = policy.FromTable(file, call, info) };
        }

        OrderedDictionary<string, double[]> values = [];
        foreach ((string key, string value) in Commas().Split(settings).Where(one => one != "")
            .Select(one => Flags.Split(option.Name, one, "name:x=1")))
        {
            values[key] = ConstantExpression.EvaluateList(value, $"{option.Name} {name}");
        }

        return new(name) { Settings = values };
    }
}
