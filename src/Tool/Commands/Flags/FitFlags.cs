using System.CommandLine;
using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Tables;

namespace EpiDsl.Tool.Commands;

/// <summary>The flags that describe a fit, for every verb that can make one.</summary>
internal sealed class FitFlags
{
    private readonly Option<string[]> files =
        Flags.Repeated("--data", "FILE", "A table of observations: a column of times, and one for each series.");
    private readonly Option<string[]> observe = Flags.Repeated(
        "--observe", "column=name", "The compartment, let or named flow that a column shows. By default, headers that name one.");
    private readonly Option<string[]?> estimate =
        Flags.Names("--estimate", "beta,gamma", "Parameters and initial values to estimate; beta=0..5 gives bounds.");
    private readonly Option<string> loss =
        Flags.Text(
            "--loss", string.Join('|', FitOutput.Losses.Select(loss => loss.Word)), "How the data scatter; least squares by default.");
    private readonly Option<double?> dispersion = Flags.Number("--dispersion", "K", "The negative binomial's k; estimated by default.");
    private readonly DataOptions data;

    public FitFlags(DataOptions data)
    {
        this.data = data;
        data.Include(call => call.Get(files) ?? []);
    }

    private Option[] All => [files, observe, estimate, loss, dispersion];

    public void AddTo(Command verb) => Array.ForEach(All, verb.Add);

    /// <summary>Whether any of these flags was given.</summary>
    public bool AreGiven(Invocation call) => Array.Exists(All, call.Has);

    /// <summary>Reads the data. Rows after <paramref name="until"/> are left out.</summary>
    public FitOptions Read(ModelInfo info, Invocation call, double? until = null)
    {
        string[] paths = call.Get(files) ?? throw Missing("--data FILE, a table of observations");
        string[] unknowns = call.Get(estimate)
            ?? throw Missing($"--estimate, with some of {Labels.List(info.Parameters.Select(parameter => parameter.Name))}");
        SeriesTable[] tables = [.. paths.Distinct().Select(data.Reader.ReadSeries)];
        (SeriesTable Table, string Column, string Name)[] matches = ObservedColumns.Match(tables, info, Pairs(call, tables));
        call.Diagnostics.AddRange(matches.Select(match => match.Table).Distinct().Select(table => table.FirstRepeat()).OfType<string>()
            .Select(repeat => new Diagnostic(Severity.Warning, $"{repeat} Such rows count as separate observations.")));
        return new()
        {
            Data = [.. matches.Select(match => Observed(match.Table, match.Column, match.Name, until))],
            Estimate = Array.ConvertAll(unknowns, UnknownOf),
            Loss = LossOf(call.Get(loss)) ?? (call.Has(dispersion) ? Loss.NegativeBinomial : Loss.LeastSquares),
            Dispersion = call.Get(dispersion),
        };
    }

    /// <summary>A comma separates pairs, unless it belongs to a header.</summary>
    private (string Column, string Name)[] Pairs(Invocation call, SeriesTable[] tables) =>
    [
        .. from text in call.Get(observe) ?? []
           let isWhole = text.LastIndexOf('=') is > 0 and var sign && tables.Any(table => table.Has(text[..sign]))
           from pair in isWhole ? [text] : Flags.SplitList(text)
           select pair.LastIndexOf('=') is >= 0 and var at ? (pair[..at].Trim(), pair[(at + 1)..].Trim()) : (pair, pair),
    ];

    private static Observations Observed(SeriesTable table, string column, string name, double? until)
    {
        int rows = table.Times.Count(t => !(t > until));
        return new(name, table.Times.AsSpan(0, rows), table.Column(column).AsSpan(0, rows));
    }

    private Unknown UnknownOf(string text)
    {
        double? Bound(string end) => end.Trim() switch
        {
            "" => null,
            "inf" => double.PositiveInfinity,
            "-inf" => double.NegativeInfinity,
            _ => ConstantExpression.Evaluate(end, estimate.Name),
        };

        return text.Split('=', 2, StringSplitOptions.TrimEntries) switch
        {
            [var name] => new(name),
            [var name, var range] when range.Split("..") is [var min, var max] && !max.StartsWith('.') =>
                new(name, Bound(min), Bound(max)),
            _ => throw new InputException(
                $"--estimate takes a name, or one with bounds such as beta=0..5; not '{text}'. Give a guess with --set."),
        };
    }

    private static Loss? LossOf(string? word) => word is null ? null : string.Concat(Labels.Key(word).Split(' ')) switch
    {
        "leastsquares" or "squares" or "ls" or "lsq" or "sse" or "normal" or "gaussian" => Loss.LeastSquares,
        "poisson" => Loss.Poisson,
        "negativebinomial" or "negbin" or "negbinom" or "nbinom" or "nb" => Loss.NegativeBinomial,
        _ => throw new InputException($"--loss takes {string.Join(", ", FitOutput.Losses.Select(known => known.Word))}; not '{word}'."),
    };

    private static InputException Missing(string what) => new($"A fit needs {what}.");
}
