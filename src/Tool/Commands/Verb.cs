using System.CommandLine;
using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Commands;

/// <summary>
/// One verb. It computes an <see cref="Answer"/>, or throws; printing, saving and the exit status are done for it.
/// </summary>
internal abstract class Verb : Command
{
    private readonly Option<string> table = Flags.Text("--out", "FILE", "Save the numbers as CSV; '-' is standard output.");
    private readonly Option<string> plot = Flags.Text("--plot", "FILE.svg", "Save the figures as SVG.");
    private readonly Option<bool> json = Flags.Switch("--json", "Print one JSON object in place of the summary.");

    protected Verb(string name, string description, CommonFlags flags)
        : base(name, description)
    {
        Add(json);
        AddIf(flags.HasFlag(CommonFlags.Out), table);
        AddIf(flags.HasFlag(CommonFlags.Plot), plot);
    }

    /// <summary>Whole command lines for --help, the simplest first.</summary>
    public abstract IReadOnlyList<string> Examples { get; }

    public Answer Execute(Invocation call)
    {
        (string? tableFile, string? plotFile) = (call.Get(table), call.Get(plot));
        RequireSavable(call, tableFile, plotFile);
        Answer answer = Run(call);
        if (answer.Failure is not null)
        {
            return answer;
        }

        string? svg = plotFile is null
            ? null
            : FigureSheet.ToSvg(answer.Typesetter?.Invoke() ?? new(call.Info), answer.Figures?.Invoke() ?? []);
        Table? numbers = tableFile is null ? null : answer.Table?.Invoke() ?? throw new InputException("There is no table for --out.");
        if (numbers is not null && tableFile != "-")
        {
            call.Files.Write(tableFile!, numbers.WriteCsv);
        }

        if (svg is not null)
        {
            call.Files.Write(plotFile!, writer => writer.Write(svg));
        }

        return tableFile == "-" ? answer with { Summary = summary => summary.Csv(numbers!) } : answer;
    }

    protected abstract Answer Run(Invocation call);

    protected void AddIf(bool wanted, Option option)
    {
        if (wanted)
        {
            Add(option);
        }
    }

    /// <summary>Refuses a file that could not be written before the work starts, not after it.</summary>
    private void RequireSavable(Invocation call, string? tableFile, string? plotFile)
    {
        if (tableFile == "-" && call.Get(json))
        {
            throw new InputException("--json and '--out -' both want standard output. Give --out a file name.");
        }

        if (plotFile is not null && !plotFile.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"--plot writes SVG. Name the file '{Path.ChangeExtension(plotFile, ".svg")}'.");
        }

        if (plotFile is not null && plotFile == tableFile)
        {
            throw new InputException($"--out and --plot both name '{plotFile}'. Give each a file of its own.");
        }

        if (tableFile is not (null or "-"))
        {
            call.RequireSavable(tableFile, ".csv");
        }

        if (plotFile is not null)
        {
            call.RequireSavable(plotFile, ".svg");
        }
    }
}
