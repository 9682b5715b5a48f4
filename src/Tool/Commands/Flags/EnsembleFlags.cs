using System.CommandLine;
using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

/// <summary>The flags that describe an ensemble.</summary>
internal sealed class EnsembleFlags
{
    private readonly Option<string[]> vary = Flags.Repeated(
        "--vary",
        "name=RANGE",
        "Vary a parameter, an initial value or a baseline: beta=0.1..0.5, or loguniform(min,max), normal(mean,sd[,min,max]), "
        + "lognormal(meanlog,sdlog), triangular(min,mode,max), gamma(shape,scale), beta(a,b).");

    private readonly Option<string[]> measures = Flags.Repeated(
        "--measure",
        "EXPR",
        "Take from each member: final(X), integral(X) or peak(X) of any expression X, r0, or objective (the optimal one).");

    private readonly Option<int?> samples = Flags.Integer("--samples", "N", "How many draws to make; 1000 by default.");
    private readonly Option<int?> seed = Flags.Integer("--seed", "N", "The same seed gives the same members; 1 by default.");
    private readonly Option<bool> sobol =
        Flags.Switch("--sobol", "Estimate Sobol indices too. With k varied values, it takes k + 2 times the work.");
    private readonly Option<SamplingDesign?> design = Flags.Choice(
        "--design",
        "A Latin hypercube or a low-discrepancy sequence; by default the first, and the second with --sobol.",
        ("lhs", SamplingDesign.LatinHypercube),
        ("sobol", SamplingDesign.LowDiscrepancy));

    private readonly Option<string[]?> bands =
        Flags.Names("--bands", "NAMES", "The compartments, lets and flows to give bands for; all compartments by default.");
    private readonly Option<bool> noBands = Flags.Switch("--no-bands", "Give no bands, which is faster.");
    private readonly Option<int?> points = Flags.Integer("--band-points", "N", "How many times the bands have; 101 by default.");
    private readonly Option<int?> threads = Flags.Integer("--threads", "N", "The most threads to use; one a processor by default.");

    private Option[] All => [vary, measures, samples, seed, sobol, design, bands, noBands, points, threads];

    public void AddTo(Command verb) => Array.ForEach(All, verb.Add);

    /// <summary>Runs the ensemble; null if none of its flags was given.</summary>
    public EnsembleResult? Solve(LoadedModel loaded, Invocation call, double? until)
    {
        if (!Array.Exists(All, call.Has))
        {
            return null;
        }

        (Model model, EnsembleOptions options) = Read(loaded, call, until);
        return model.Ensemble(options, call.Progress, call.CancellationToken);
    }

    /// <summary>The options, and the model with a let for each measure's expression.</summary>
    public (Model Model, EnsembleOptions Options) Read(LoadedModel loaded, Invocation call, double? until)
    {
        if (call.Get(noBands) && call.Has(bands))
        {
            throw new InputException("--bands and --no-bands contradict each other. Keep one.");
        }

        string[] varied = call.Get(vary) ?? throw new InputException("Say what to vary, as in '--vary beta=0.1..0.5'.");
        var lets = new ExtraLets(loaded);
        var options = new EnsembleOptions
        {
            Vary = [.. varied.Select(ReadVariation)],
            Measures = [.. (call.Get(measures) ?? []).Select(text => ReadMeasure(text, lets))],
            Sobol = call.Get(sobol),
            Design = call.Get(design) ?? SamplingDesign.Auto,
            Bands = call.Get(noBands) ? [] : call.Get(bands),
            Until = until,
            Threads = call.Get(threads),
        };
        return (lets.Compile(), options with
        {
            Samples = call.Get(samples) ?? options.Samples,
            Seed = call.Get(seed) ?? options.Seed,
            TimePoints = call.Get(points) ?? options.TimePoints,
        });
    }

    private static Variation ReadVariation(string text)
    {
        (string name, string distribution) = Flags.Split("--vary", text, "beta=0.1..0.5");
        try
        {
            return new(name, Distribution.Parse(WithNumbers(distribution, $"--vary {name}")));
        }
        catch (ModelException error)
        {
            throw new InputException($"--vary {name}: {error.Message}");
        }
    }

    /// <summary>Works out the constants in a range or a distribution: <c>-pi..pi</c>, <c>lognormal(log(0.2), 0.3)</c>.</summary>
    private static string WithNumbers(string text, string flag)
    {
        static string[] Parts(string list) => [.. Flags.SplitList(list.Replace("..", ",", StringComparison.Ordinal))];
        string Number(string part) => part is "inf" or "-inf" ? part : Invariant($"{ConstantExpression.Evaluate(part, flag)}");
        return (Parts(text), text.Split('(', 2)) switch
        {
            _ when text.Contains("...", StringComparison.Ordinal) => text,
            ([var min, var max], _) when text.Contains("..", StringComparison.Ordinal) => $"{Number(min)}..{Number(max)}",
            ([_], [var name, [.. var arguments, ')']]) => $"{name}({string.Join(", ", Parts(arguments).Select(Number))})",
            _ => text,
        };
    }

    private static Measure ReadMeasure(string text, ExtraLets lets)
    {
        var measure = Measure.Parse(text);
        return measure.Quantity is { } expression ? measure with { Quantity = lets.NameOf(expression, "--measure") } : measure;
    }
}
