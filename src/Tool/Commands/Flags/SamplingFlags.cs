using System.CommandLine;
using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

/// <summary>The flags that tune the search of a fit, and take draws from it.</summary>
internal sealed class SamplingFlags
{
    private const int NormalDraws = 2000;

    private readonly Option<int?> starts = Flags.Integer("--starts", "N", "How many searches to run; 10 by default.");
    private readonly Option<int?> seed = Flags.Integer("--seed", "N", "Choose other random starts and draws.");
    private readonly Option<int?> iterations = Flags.Integer("--max-iterations", "N", "The most iterations of one search; 300 by default.");
    private readonly Option<double?> confidence = Flags.Number("--confidence", "P", "The level of the intervals; 0.95 by default.");
    private readonly Option<bool> posterior = Flags.Switch("--posterior", "Sample the posterior, with four chains of NUTS.");
    private readonly Option<int?> samples = Flags.Integer("--samples", "N", "How many draws; 4000 of a posterior, and else 2000.");
    private readonly Option<string> drawsFile =
        Flags.Text("--out-draws", "FILE", "Save joint draws as CSV: of the posterior, or else of the fit's normal approximation.");
    private readonly Option<string> residuals = Flags.Text("--residuals", "FILE", "Save the observed and fitted values as CSV.");

    public void AddTo(Command verb) =>
        Array.ForEach<Option>([starts, seed, iterations, confidence, posterior, samples, drawsFile, residuals], verb.Add);

    /// <summary>Also checks the files to be saved.</summary>
    public FitOptions Tune(FitOptions options, Invocation call, bool usesDraws)
    {
        if (call.Has(samples) && !usesDraws && !call.Has(posterior) && !call.Has(drawsFile))
        {
            throw new InputException("--samples counts draws. Give --posterior or --out-draws too.");
        }

        string[] own = [.. new[] { call.Get(drawsFile), call.Get(residuals) }.OfType<string>()];
        string?[] others = [call.Parsed.GetValue<string>("--out"), call.Parsed.GetValue<bool>("--json") ? "-" : null];
        if (Array.Find(own, file => own.Concat(others).Count(other => other == file) > 1) is { } shared)
        {
            throw new InputException(
                $"Two results would go to {(shared == "-" ? "standard output" : $"'{shared}'")}. Give each a file of its own.");
        }

        Array.ForEach(Array.FindAll(own, file => file != "-"), file => call.RequireSavable(file, ".csv"));
        return options with
        {
            Seed = call.Get(seed) ?? options.Seed,
            MaxIterations = call.Get(iterations) ?? options.MaxIterations,
            Confidence = call.Get(confidence) ?? options.Confidence,
            Posterior = call.Get(posterior),
            Draws = call.Get(samples) ?? (call.Has(drawsFile) && !call.Get(posterior) ? NormalDraws : null),
        };
    }

    /// <summary>Saves the draws and the residuals. One that goes to standard output takes the place of the summary.</summary>
    public Answer Save(Answer answer, FitResult fit, Invocation call)
    {
        (string? File, Func<Table> Table)[] saved =
            [(call.Get(drawsFile), () => fit.Draws!.ToTable()), (call.Get(residuals), () => Dated.Table(FitOutput.Residuals(fit)))];
        foreach ((string? file, Func<Table> table) in saved.Where(one => one.File is not null && answer.Failure is null))
        {
            if (file == "-")
            {
                answer = answer with { Summary = summary => summary.Csv(table()) };
            }
            else
            {
                call.Files.Write(file!, table().WriteCsv);
            }
        }

        return answer;
    }
}
