using System.CommandLine;
using System.CommandLine.Help;
using EpiDsl.Tool.Answers;

namespace EpiDsl.Tool.Commands;

/// <summary>The <c>epidsl</c> command: its verbs, and the way from arguments to an exit status.</summary>
internal static class CommandLine
{
    public static int Run(IReadOnlyList<string> arguments, Surroundings surroundings, CancellationToken cancellationToken = default)
    {
        arguments = arguments is [] or ["help", ..] ? [.. arguments.Skip(1), "--help"] : arguments;

        // No response files: "@" marks a file of values in --set.
        ParseResult parsed = Root().Parse(arguments, new() { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count == 0 && parsed.Action is not null)
        {
            int shown = parsed.Invoke(new() { Output = surroundings.Out, Error = surroundings.Error });
            surroundings.Out.Flush();
            return shown;
        }

        var call = new Invocation(parsed, surroundings, cancellationToken);
        return (int)new AnswerPrinter(call, asJson: arguments.Contains("--json")).Print(() => Execute(call));
    }

    private static Answer Execute(Invocation call)
    {
        using (call)
        {
            UsageErrors.Require(call.Parsed);
            return ((Verb)call.Parsed.CommandResult.Command).Execute(call);
        }
    }

    private static Command Root()
    {
        var root = new Command("epidsl", "The tables, plots and formulas of a paper, from one model file.")
        {
            new NewCommand(),
            new CheckCommand(),
            new SimulateCommand(),
            new OptimizeCommand(),
            new CompareCommand(),
            new AnalyzeCommand(),
            new WaveCommand(),
            new FitCommand(),
            new ForecastCommand(),
            new EnsembleCommand(),
            new ScenariosCommand(),
            new MergeCommand(),
            new DeriveCommand(),
            new ReportCommand(),
            new VersionOption(),
        };
        var help = new HelpOption("--help", "-h") { Recursive = true };
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
        root.Add(help);
        return root;
    }
}
