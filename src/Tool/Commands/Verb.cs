using System.CommandLine;
using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

/// <summary>
/// One verb. It computes an <see cref="Answer"/>, or throws; printing, saving and the exit status are done for it.
/// </summary>
internal abstract class Verb : Command
{
    private readonly Option<string> table = Flags.Text("--out", "FILE", "Save the numbers as CSV; '-' is standard output.");
    private readonly PlotFlags plot = new();
    private readonly Option<bool> json = Flags.Switch("--json", "Print one JSON object in place of the summary.");

    protected Verb(string name, string description, CommonFlags flags)
        : base(name, description)
    {
        Add(json);
        AddIf(flags.HasFlag(CommonFlags.Out), table);
        if (flags.HasFlag(CommonFlags.Plot))
        {
            plot.AddTo(this);
        }
    }

    /// <summary>Whole command lines for --help, the simplest first.</summary>
    public abstract IReadOnlyList<string> Examples { get; }

    public Answer Execute(Invocation call)
    {
        (string? tableFile, string? plotFile) = (call.Get(table), call.Get(plot.File));
        RequireSavable(call, tableFile, plotFile);
        Answer answer = Run(call);
        if (answer.Failure is not null)
        {
            return answer;
        }

        byte[]? picture = plot.Draw(answer, call);
        Table? numbers = tableFile is null ? null : answer.Table?.Invoke() ?? throw new InputException("There is no table for --out.");
        if (numbers is not null && tableFile != "-")
        {
            call.Files.Write(tableFile!, numbers.WriteCsv);
        }

        if (picture is not null)
        {
            call.Files.WriteBytes(plotFile!, stream => stream.Write(picture));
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

        plot.RequireUsable(call);
        if (plotFile is not null && plotFile == tableFile)
        {
            throw new InputException($"--out and --plot both name '{plotFile}'. Give each a file of its own.");
        }

        if (tableFile is not (null or "-"))
        {
            call.RequireSavable(tableFile, ".csv");
        }
    }
}
