namespace EpiDsl.Control;

/// <summary>What strategies are credited with averting, and how much of it a run has.</summary>
internal sealed class Burden
{
    /// <summary>Two solves of one course differ by up to this share, ten times the integrator's tolerance.</summary>
    private const double SolverError = 1e-7;

    private readonly Observable? observed;

    public Burden(ModelInfo info, ComparisonOptions options)
    {
        Effect = options.Effect;
        observed = Effect switch
        {
            null => null,
            _ when options.Measure is not (null or EffectMeasure.Chosen) =>
                throw new ModelException(
                    $"The effect '{Effect.Name}' and the measure {options.Measure} both say what is averted. Keep one."),
            { Quantity: { } name } => Observable.FindWithControls(info, name),
            _ => throw new ModelException($"'{Effect.Name}' is no effect of a strategy. Write integral(X), final(X) or peak(X)."),
        };
        Kind = Effect is null ? KindFor(info, options.Measure) : EffectMeasure.Chosen;
    }

    public EffectMeasure Kind { get; }

    public Measure? Effect { get; }

    public double Of(PolicyEvaluation run) => Kind switch
    {
        EffectMeasure.Infections => run.Infections,
        EffectMeasure.InfectedTime => run.InfectedTime,
        EffectMeasure.Chosen => Chosen(run),
        _ => double.NaN,
    };

    public double Averted(PolicyEvaluation without, PolicyEvaluation with) => Difference(Of(without), Of(with));

    public Dictionary<string, double> AvertedBy(PolicyEvaluation without, PolicyEvaluation with) => Kind == EffectMeasure.Chosen
        ? []
        : without.Run.Outbreaks.Zip(with.Run.Outbreaks)
            .ToDictionary(pair => pair.First.Population.Name, pair => Difference(Of(pair.First), Of(pair.Second)));

    /// <summary>A warning that the burden adds up several populations, if it does.</summary>
    public IEnumerable<ModelWarning> Mixture(PolicyEvaluation run) => Kind == EffectMeasure.Chosen ? [] : run.Mixture(Of);

    /// <summary>The compartments of cases in which less time is spent with control than without.</summary>
    public static IEnumerable<Quantity> Relieved(PolicyEvaluation without, PolicyEvaluation with) =>
        from compartment in without.Run.Info.CountedHosts.SelectMany(host => host.Cases)
        let members = Observable.Total(compartment.Name, Source.State, [compartment])
        where Difference(without.Record.IntegralOf(members), with.Record.IntegralOf(members)) > 0
        select compartment;

    private static double Difference(double without, double with) =>
        Math.Abs(without - with) <= SolverError * Math.Abs(without) ? 0 : without - with;

    private static EffectMeasure KindFor(ModelInfo info, EffectMeasure? wanted)
    {
        (bool hasFlow, bool hasInfected) = (info.CountedHosts.SelectMany(info.InfectionsOf).Any(), info.Hosts.Count > 0);
        return wanted switch
        {
            null => hasFlow ? EffectMeasure.Infections : hasInfected ? EffectMeasure.InfectedTime : EffectMeasure.None,
            EffectMeasure.Infections when hasFlow => EffectMeasure.Infections,
            EffectMeasure.InfectedTime when hasInfected => EffectMeasure.InfectedTime,
            EffectMeasure.Chosen => throw new ModelException("Say which effect is chosen (Effect)."),
            _ => throw new ModelException(
                $"The measure {wanted} cannot be counted in {info.Name}. Infected time needs a compartment with Infected = true, "
                + "and infections need a Flow into one."),
        };
    }

    private double Of(Outbreak outbreak) => Kind == EffectMeasure.Infections ? outbreak.Infections : outbreak.InfectedTime;

    private double Chosen(PolicyEvaluation run)
    {
        double value = Effect!.Kind switch
        {
            MeasureKind.Integral => run.Record.IntegralOf(observed!),
            MeasureKind.Peak => run.Record.PeakOf(observed!).Value,
            _ => run.Run.ValueAt(observed!.Name, run.Run.End),
        };
        return double.IsFinite(value)
            ? value
            : throw new SolverException(Invariant($"The effect '{Effect.Name}' is {value}. ") + Solving.Failures.GuardRemedy, run.Run.End);
    }
}
