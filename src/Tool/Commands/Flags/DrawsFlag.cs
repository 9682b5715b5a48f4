using System.CommandLine;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Tables;

namespace EpiDsl.Tool.Commands;

/// <summary>The flag that names a table of joint draws.</summary>
internal sealed class DrawsFlag(DataOptions data)
{
    public Option<string> Option { get; } =
        Flags.Text("--draws", "FILE", "Joint draws, with a column per name: from --out-draws, Stan or monty.");

    /// <summary>Null if the flag was not given.</summary>
    public Draws? Read(ModelInfo info, Invocation call)
    {
        IEnumerable<string> LinesOf(string name) => call.Files.FullPath(name) is var path && File.Exists(path) ? File.ReadLines(path) : [];
        void Warn(string sentence) => call.Diagnostics.Add(new(Severity.Warning, sentence));
        Draws? draws = call.Get(Option) is { } file ? DrawTable.Read(data.Open(file, call), LinesOf(file), info, Warn) : null;
        IEnumerable<string> set =
            (call.Parsed.GetValue<string[]?>("--set") ?? []).SelectMany(Flags.SplitList).Select(one => one.Split('=')[0].Trim());
        foreach (string name in set.Intersect(draws?.Names ?? []))
        {
            Warn($"'{name}' is drawn, so the draws replace the value that --set gives it.");
        }

        return draws;
    }

    /// <summary>An ensemble with these draws: all of them, unless --samples says how many.</summary>
    public static EnsembleOptions Into(EnsembleOptions options, Draws? draws, Invocation call) => draws is null
        ? options
        : options with { Draws = draws, Samples = call.Parsed.GetValue<int?>("--samples") ?? draws.Rows.Count };
}
