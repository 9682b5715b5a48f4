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
        + "lognormal(meanlog,sdlog), triangular(min,mode,max), gamma(shape,scale), beta(a,b). "
        + "beta=25% is that share either side of its value, and \"*=25%\" varies every parameter so.");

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

    /// <summary>Whether the verb also compares strategies, so that --measure may name what they avert.</summary>
    public bool SharesMeasure { get; init; }

    private Option[] All => [vary, measures, samples, seed, sobol, design, bands, noBands, points, threads];

    public void AddTo(Command verb) => Array.ForEach(All, verb.Add);

    /// <summary>What --measure says that strategies avert, if it does.</summary>
    public EffectMeasure? Averted(Invocation call) =>
        (call.Get(measures) ?? []).Select(AsEffect).LastOrDefault(effect => effect is not null);

    /// <summary>Runs the ensemble; null if none of its flags was given.</summary>
    public EnsembleResult? Solve(LoadedModel loaded, Invocation call, double? until)
    {
        // Stochastic runs take the seed and the threads too.
        Option[] shared = call.Parsed.GetValue<bool>("--stochastic") ? [measures, seed, threads] : [measures];
        if (!All.Except(shared).Any(call.Has) && !OwnMeasures(call).Any())
        {
            return null;
        }

        (Model model, EnsembleOptions options) = Read(loaded, call, until);
        return model.Ensemble(options, call.Progress, call.CancellationToken);
    }

    /// <summary>The options, and the model with a let for each measure's expression.</summary>
    public (Model Model, EnsembleOptions Options) Read(LoadedModel loaded, Invocation call, double? until, bool needsVary = true)
    {
        if (call.Get(noBands) && call.Has(bands))
        {
            throw new InputException("--bands and --no-bands contradict each other. Keep one.");
        }

        string[] varied = call.Get(vary)
            ?? (needsVary ? throw new InputException("Say what to vary, as in '--vary beta=0.1..0.5', or give --draws FILE.") : []);
        var lets = new ExtraLets(loaded);
        var options = new EnsembleOptions
        {
            Vary = Variations(loaded.Model, varied, call),
            Measures = [.. OwnMeasures(call).Select(text => ReadMeasure(text, lets))],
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

    private EffectMeasure? AsEffect(string text) => ComparisonFlags.Measures
        .Where(measure => SharesMeasure && measure.Word.Equals(text, StringComparison.OrdinalIgnoreCase))
        .Select(measure => (EffectMeasure?)measure.Value).FirstOrDefault();

    private IEnumerable<string> OwnMeasures(Invocation call) => (call.Get(measures) ?? []).Where(text => AsEffect(text) is null);

    /// <summary>The star stands for the parameters that no other --vary names.</summary>
    private static Variation[] Variations(Model model, string[] texts, Invocation call)
    {
        (string Name, string Range)[] asked = [.. texts.Select(text => Flags.Split("--vary", text, "beta=0.1..0.5"))];
        Variation[] named =
        [
            .. asked.Where(one => one.Name != "*").SelectMany(one =>
                one.Range.EndsWith('%') ? ShareVariations.Of(model, one.Name, one.Range) : [ReadVariation(one.Name, one.Range)]),
        ];
        return Array.FindAll(asked, one => one.Name == "*") switch
        {
            [] => named,
            [var star] => [.. named, .. ShareVariations.OfTheRest(model, named, star.Range, call.Diagnostics)],
            _ => throw new InputException("--vary names '*' twice. Keep one."),
        };
    }

    private static Variation ReadVariation(string name, string distribution)
    {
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
    public static string WithNumbers(string text, string flag)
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
