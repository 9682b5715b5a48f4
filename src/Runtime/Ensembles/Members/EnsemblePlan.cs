using EpiDsl.Analysis;
using EpiDsl.CompilerServices;
using EpiDsl.Numerics;
using EpiDsl.Simulations;
using EpiDsl.Solving;
using EpiDsl.Stochastic;

namespace EpiDsl.Ensembles;

/// <summary>An ensemble's options, checked against a model and turned into positions. Immutable.</summary>
internal sealed class EnsemblePlan
{
    public EnsemblePlan(Model model, EnsembleOptions options)
    {
        (Model, GivenEnd, Design) = (model, options.Until, new(options.Checked()));
        Assignment = new(model.Settings, options.Names);
        HeldSlots = [.. (options.Held ?? []).Where(name => Info.Inputs.Find(name) is null).Select(model.Settings.Find)];
        HeldInputs = [.. (options.Held ?? []).Select(Info.Inputs.Find).OfType<(int, int)>()];
        options.Policy?.Bind(model.Kernels);
        int[] Positions(params MeasureKind[] kinds) =>
            [.. options.Measures.Index().Where(m => kinds.Contains(m.Item.Kind)).Select(m => m.Index)];
        (FinalMeasures, RunningMeasures) = (Positions(MeasureKind.Final), Positions(MeasureKind.Integral, MeasureKind.Peak));
        SolvedMeasures = Positions(MeasureKind.R0, MeasureKind.Objective);
        Observable QuantityOf(int m) =>
            Observable.Find(Info, options.Measures[m].Quantity ?? "") with { Name = $"The quantity in {options.Measures[m].Name}" };
        (Finals, Running) = (Array.ConvertAll(FinalMeasures, QuantityOf), Array.ConvertAll(RunningMeasures, QuantityOf));

        bool needsNoSimulation = SolvedMeasures.Length > 0 && SolvedMeasures.Length == options.Measures.Count;
        string[] bands = [.. options.Bands ?? (needsNoSimulation ? [] : Info.Compartments.Select(compartment => compartment.Name))];
        Bands = Array.ConvertAll(bands, name => Observable.Find(Info, name) with { Name = $"'{name}'" });
        Simulates = Bands.Length + Finals.Length + Running.Length > 0;
        JudgesConstraints = options is { IsDecision: true, Stochastic: null }
            && Info.Constraints.Size > 0 && (Simulates || options.Policy is not null);
        EvaluatesPolicy = options.Policy is not null || options.Held is not null;
        Options = options with
        {
            Vary = [.. options.Vary],
            Measures = [.. options.Measures],
            Bands = bands,
            Design = Design.Kind,
            Until = Simulates || JudgesConstraints || (EvaluatesPolicy && Positions(MeasureKind.Objective) is not [])
                ? FindEnd(options)
                : options.Until,
        };
        Times = Options.BandTimes();
        RequireRoomForBands();
        _ = ProcessOf(model.Kernels);
        FixedSteps = Simulates ? SimulationPlan.From(Options.Simulation, End).Steps : null;
        if (FixedSteps is not null)
        {
            Solver.RequireNoEvents(Info);
        }

        Study = Positions(MeasureKind.R0) is [] ? null : StudyOf(model.Kernels);
        if (Positions(MeasureKind.Objective) is not [] && !Info.HasObjective)
        {
            throw new ModelException("The model has no objective to measure. Declare one with Minimize or Maximize.");
        }
    }

    /// <summary>The model at the values that are not varied.</summary>
    public Model Model { get; }

    public ModelInfo Info => Model.Info;

    /// <summary>With the defaults filled in.</summary>
    public EnsembleOptions Options { get; }

    public Design Design { get; }

    public Assignment Assignment { get; }

    /// <summary>The settings that a scenario holds, whatever is drawn.</summary>
    public (int Slot, int Count)[] HeldSlots { get; }

    public (int Input, int Count)[] HeldInputs { get; }

    public bool JudgesConstraints { get; }

    /// <summary>Whether the objective is that of the given controls, and not the optimal one.</summary>
    public bool EvaluatesPolicy { get; }

    public double? GivenEnd { get; }

    public double End => Options.Until ?? 0;

    public bool Simulates { get; }

    /// <summary>The steps of RK4; null for adaptive ones.</summary>
    public int? FixedSteps { get; }

    /// <summary>The structure behind R0, if that is measured.</summary>
    public ModelStudy? Study { get; }

    public double[] Times { get; }

    /// <summary>The quantities here are named as a sentence about them begins.</summary>
    public Observable[] Bands { get; }

    public Observable[] Finals { get; }

    /// <summary>The quantities of the integrals and the peaks.</summary>
    public Observable[] Running { get; }

    /// <summary>The position among the measures of each of <see cref="Finals"/>.</summary>
    public int[] FinalMeasures { get; }

    /// <summary>The position among the measures of each of <see cref="Running"/>.</summary>
    public int[] RunningMeasures { get; }

    /// <summary>The positions of the measures that have a solver of their own.</summary>
    public int[] SolvedMeasures { get; }

    public double Relative => Options.RelativeTolerance ?? Tolerances.DefaultRelative;

    public Tolerances TolerancesOf(Kernels member) =>
        Tolerances.For(member, member.StateCount, Options.RelativeTolerance, Options.AbsoluteTolerance);

    /// <summary>Null unless the members are stochastic runs.</summary>
    /// <exception cref="ModelException">The member is no stochastic process.</exception>
    public StochasticPlan? ProcessOf(Kernels member) => Options.Stochastic is { } method && Simulates
        ? new(member, new() { Until = End, Times = [.. Times, End], Seed = Options.Seed, Method = method, Policy = Options.Policy }, null)
        : null;

    /// <summary>Tells the model from others. Declared values are rounded, since exp and log may differ between machines.</summary>
    public string Fingerprint()
    {
        IEnumerable<string> parts = Info.Compartments.Names.Concat(Info.Parameters.Names)
            .Concat(Model.Settings.Given.ToArray().Select(value => Invariant($"{value}")))
            .Concat(Resolve(Model.Settings.Given.ToArray()).Select(value => Invariant($"{value:G10}")))
            .Concat(Enumerable.Range(0, Info.Inputs.Size).Select(Model.Settings.GetSeries).SelectMany(series =>
                series?.Times.Select(t => Invariant($"{t} {series.At(t)} {series.SlopeAt(t)}")) ?? ["declared"]))
            .Append(Info.Has(ModelTraits.FreeHorizon) && GivenEnd is null ? "free" : "fixed")
            .Concat(Options.Draws is { } draws ? draws.Names.Append(Invariant($"{draws.Rows.Sum(row => row.Sum())}")) : []);
        return Invariant($"{Info.Name} {parts.Aggregate(0UL, (hash, part) => KeyedStream.Of(hash, KeyedStream.Of(part))):x16}");
    }

    private void RequireRoomForBands()
    {
        const double BytesPerBin = 40, MostBytes = 4e9;
        double bytes = BytesPerBin * Bands.Length * Times.Length * Math.Min(Options.Samples, QuantileSketch.MostBins);
        if (bytes > MostBytes)
        {
            throw new ModelException(Invariant(
                $"{Bands.Length} bands at {Times.Length} times would take about {bytes / 1e9:F0} GB. Ask for fewer bands or times."));
        }
    }

    private double[] Resolve(double[] settings)
    {
        Model.Settings.Definition.Resolve(settings);
        return settings;
    }

    private double FindEnd(EnsembleOptions options)
    {
        double end = SimulationPlan.From(options.Simulation, Model.Horizon).End;
        for (int j = 0; options.Until is null && j < Design.Dimensions; j++)
        {
            double[] settings = Model.Settings.Given.ToArray();
            settings.AsSpan(Assignment.Slots[j].Slot, Assignment.Slots[j].Count).Fill(Design.Value(0, j));
            if (Resolve(settings)[Info.Slots.Horizons] != end)
            {
                throw new ModelException(
                    $"The horizon depends on '{options.Names[j]}', which varies. Give one end time for all members.");
            }
        }

        return end;
    }

    /// <summary>A model that has no R0 at its own values is bad input, not a failure of every member.</summary>
    private static ModelStudy StudyOf(Kernels kernels)
    {
        var study = new ModelStudy(kernels);
        study.ReproductionNumber(kernels);
        return study;
    }
}
