using System.CommandLine;
using System.CommandLine.Parsing;
using EpiDsl.Common;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

/// <summary>Says what is wrong with a command line, and what was likely meant.</summary>
internal static class UsageErrors
{
    public static void Require(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        if ((command is Verb ? Misuse(parsed, command) : NoVerb(parsed, command)) is { } message)
        {
            throw new InputException(message);
        }
    }

    /// <summary>An option that takes many words, as --sbatch does, passes flags on.</summary>
    private static bool LacksItsValue(OptionResult given) =>
        given is { Implicit: false, Tokens: [], Option.Arity.MinimumNumberOfValues: > 0 }
        || (!given.Option.AllowMultipleArgumentsPerToken && given.Tokens.Any(token => token.Value is ['-', '-', ..]));

    private static string NoVerb(ParseResult parsed, Command root)
    {
        string[] verbs = [.. root.Subcommands.Select(verb => verb.Name)];
        string choices = $"The verbs are {string.Join(", ", verbs)}.";
        return parsed.UnmatchedTokens.FirstOrDefault(token => !token.StartsWith('-')) switch
        {
            null => $"A verb comes first. {choices}",
            "version" => "To see the version, write 'epidsl --version'.",
            var file when file.EndsWith(".cs", StringComparison.Ordinal) =>
                $"A verb comes first, as in 'epidsl report {file}'. {choices}",
            var typed => $"'{typed}' is not a verb.{Spelling.Suggest(typed, verbs)} {choices}",
        };
    }

    private static string? Misuse(ParseResult parsed, Command verb)
    {
        string help = $" See 'epidsl {verb.Name} --help'.";

        // The parser takes an unknown flag for a file name where one is still wanted.
        IEnumerable<string> loose = parsed.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens.Select(token => token.Value))
            .Concat(parsed.UnmatchedTokens);
        if (loose.FirstOrDefault(token => token is ['-', not (>= '0' and <= '9'), ..])?.Split('=')[0] is { } flag)
        {
            return $"'{verb.Name}' has no flag '{flag}'.{Spelling.Suggest(flag, verb.Options.Select(option => option.Name))}{help}";
        }

        if (parsed.CommandResult.Children.OfType<OptionResult>().FirstOrDefault(LacksItsValue) is { } empty)
        {
            return $"{empty.Option.Name} needs its {empty.Option.HelpName}.{help}";
        }

        return (parsed.UnmatchedTokens, parsed.Errors) switch
        {
            ([var extra, ..], _) when extra.Contains('=') => $"'{extra}' has no flag before it. To set a value, write '--set {extra}'.",
            ([var extra, ..], _) => $"'{extra}' was not expected here.{help}",
            (_, [{ SymbolResult: ArgumentResult { Parent: CommandResult, Tokens: [] } missing }, ..]) =>
                $"'{verb.Name}' needs its <{missing.Argument.Name}>, as in '{((Verb)verb).Examples[0]}'.",
            (_, [var error, ..]) => error.Message + help,
            _ => null,
        };
    }
}
