using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace EpiDsl.Tool.Commands;

/// <summary>The usual help, followed by commands to copy.</summary>
internal sealed class HelpWithExamples(HelpAction usual) : SynchronousCommandLineAction
{
    private static readonly string[] FirstSteps =
    [
        "epidsl new Measles",
        "epidsl report Measles.cs",
        "epidsl simulate Measles.cs --set beta=0.4 --until 60 --out run.csv",
        "epidsl optimize --help",
    ];

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        int status = usual.Invoke(parseResult);
        TextWriter output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (string example in parseResult.CommandResult.Command is Verb verb ? verb.Examples : FirstSteps)
        {
            output.WriteLine($"  {example}");
        }

        return status;
    }
}
