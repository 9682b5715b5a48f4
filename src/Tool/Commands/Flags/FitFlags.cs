using System.CommandLine;
using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Tables;

namespace EpiDsl.Tool.Commands;

/// <summary>The flags that describe a fit, for every verb that can make one.</summary>
internal sealed class FitFlags
{
    private readonly Option<string[]?> estimate =
        Flags.Names("--estimate", "beta,gamma", "Parameters and initial values to estimate; beta=0..5 gives bounds.");
    private readonly Option<string> loss =
        Flags.Text(
            "--loss", string.Join('|', FitOutput.Losses.Select(loss => loss.Word)), "How the data scatter; least squares by default.");
    private readonly Option<double?> dispersion = Flags.Number("--dispersion", "K", "The negative binomial's k; estimated by default.");
    private readonly Option<string[]> priors = Flags.Repeated(
        "--prior", "name=DIST", "What is believed before the data, as --vary takes it: \"beta=normal(2,1,0,inf)\", gamma=0.1..1.");
    private readonly Option<string> dispersionPrior = Flags.Text("--dispersion-prior", "DIST", "The prior of 1/k.");
    private readonly Option<double?> knots =
        Flags.Number("--knots", "T", "Estimate an input as a smooth curve, with knots this far apart.");
    private readonly Option<double?> knotDeviation =
        Flags.Number("--knot-sd", "S", "How much the curve's logarithm is expected to change from knot to knot; 0.3 by default.");
    private readonly Option<string> weights = Flags.Text(
        "--weights", "name=W,...", "Least squares: alone, estimate a variance for each series; or give the weights of their squares.");
    private readonly Option<bool> profile = Flags.Switch("--profile", "Give intervals that follow the profile likelihood.");
    private readonly ObservationFlags observed;

    public FitFlags(DataOptions data)
    {
        observed = new(data);
        weights.Arity = ArgumentArity.ZeroOrOne;
    }

    private Option[] All =>
        [.. observed.Options, estimate, loss, dispersion, priors, dispersionPrior, knots, knotDeviation, weights, profile];

    public void AddTo(Command verb) => Array.ForEach(All, verb.Add);

    /// <summary>Whether any of these flags was given.</summary>
    public bool AreGiven(Invocation call) => Array.Exists(All, call.Has);

    /// <summary>Reads the data. Rows after <paramref name="until"/> are left out.</summary>
    public FitOptions Read(ModelInfo info, Invocation call, double? until = null)
    {
        Loss chosen =
            LossOf(call.Get(loss)) ?? (call.Has(dispersion) || call.Has(dispersionPrior) ? Loss.NegativeBinomial : Loss.LeastSquares);
        Observations[] series = observed.Read(info, call, until, chosen);
        OrderedDictionary<string, Distribution> beliefs = Priors(call);
        string[] unknowns = call.Get(estimate) ?? (beliefs.Count > 0
            ? [.. beliefs.Keys]
            : throw Missing($"--estimate, with some of {Labels.List(info.Parameters.Select(parameter => parameter.Name))}"));
        var options = new FitOptions
        {
            Data = Weighted(series, call.Get(weights)),
            Estimate = Array.ConvertAll(unknowns, UnknownOf),
            Loss = chosen,
            Dispersion = call.Get(dispersion),
            SeparateVariances = call.Has(weights) && call.Get(weights) is null,
            Priors = beliefs,
            DispersionPrior = call.Get(dispersionPrior) is { } text ? DistributionOf(text, dispersionPrior.Name) : null,
            KnotSpacing = call.Get(knots) ?? (call.Has(knotDeviation) ? throw new InputException("--knot-sd goes with --knots.") : null),
            Profile = call.Get(profile),
        };
        return options with
        {
            KnotDeviation = call.Get(knotDeviation) ?? options.KnotDeviation,
            Starts = OfVerb(call, "--starts") ?? options.Starts,
        };
    }

    /// <summary>A flag that the verb may have for its other searches too.</summary>
    private static int? OfVerb(Invocation call, string flag) =>
        call.Parsed.CommandResult.Command.Options.FirstOrDefault(option => option.Name == flag) is Option<int?> own ? call.Get(own) : null;

    private static Distribution DistributionOf(string text, string flag)
    {
        try
        {
            return Distribution.Parse(EnsembleFlags.WithNumbers(text, flag));
        }
        catch (ModelException error)
        {
            throw new InputException($"{flag}: {error.Message}");
        }
    }

    private OrderedDictionary<string, Distribution> Priors(Invocation call)
    {
        OrderedDictionary<string, Distribution> all = [];
        foreach ((string name, string text) in (call.Get(priors) ?? []).Select(one => Flags.Split(priors.Name, one, "beta=0.1..0.5")))
        {
            if (!all.TryAdd(name, DistributionOf(text, $"{priors.Name} {name}")))
            {
                throw new InputException($"'{name}' has two priors. Keep one.");
            }
        }

        return all;
    }

    private Observations[] Weighted(Observations[] series, string? text)
    {
        foreach ((string name, string value) in text is null
            ? []
            : Flags.SplitList(text).Select(one => Flags.Split(weights.Name, one, "I=4")))
        {
            bool Matches(Observations one) => one.Name == name || one.Name.StartsWith(name + "[", StringComparison.Ordinal);
            series = Array.Exists(series, Matches)
                ? Array.ConvertAll(series, one => Matches(one) ? one.Weighted(ConstantExpression.Evaluate(value, weights.Name)) : one)
                : throw new InputException(
                    $"--weights: '{name}' is not observed. Name one of {Labels.List(series.Select(one => one.Name))}.");
        }

        return series;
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
