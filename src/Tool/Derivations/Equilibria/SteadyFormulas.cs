using EpiDsl.Generator.Algebra;

namespace EpiDsl.Tool.Derivations;

/// <summary>
/// A model's equilibria, their stability and its thresholds as formulas. A part that has no short, checked formula is null.
/// </summary>
internal sealed class SteadyFormulas
{
    /// <summary>The numerical analysis has characteristic polynomials to check against up to this degree.</summary>
    public const int MostStates = 12;

    private const int MostEndemicStates = 4;

    private readonly IndexFormulas indices;
    private readonly Equation[] shared;
    private readonly InvariantRegion? region;
    private readonly int unsolved;

    public SteadyFormulas(RationalModel model, ControlThresholds? controls)
    {
        (Model, Controls, indices, shared) = (model, controls, new(model), [.. model.Definitions]);
        Ring ring = model.Ring;
        StrainIndices = model.Thresholds.ToDictionary(strain => strain, indices.Of);
        DiseaseFree = [.. model.States.Select((state, i) =>
            new Equation(model.Workings.Vocabulary.AtEquilibrium(state, Qualifier.DiseaseFree), model.Forms.Plain(model.DiseaseFree[i])))];
        TooLongException.ThrowIf(!model.Witnesses.All(witness => model.All.All(i => Witness.Agree(
            DiseaseFree[i].Right.Evaluate(model.At(witness)), witness.Value(model.States[i]),
                1e-6 * witness.Matrix.DiseaseFreeState.Max()))));
        DiseaseFreeStability = ring.Attempt(() => new LocalStability(model, model.Jacobian, 600)) is { } found
            && model.Witnesses.All(witness => found.Meets(witness.Analysis.Equilibria[0], model.At(witness))) ? found : null;
        CentreManifold = ring.Attempt(() => CentreManifold.Find(model, indices));
        GlobalStability? obstacle = GlobalStability.Obstacle(model);
        region = obstacle is null ? ring.Attempt(() => new InvariantRegion(model)) : null;
        GlobalStability = obstacle ?? ring.Attempt(() => region is null ? null : GlobalStability.Of(model, region))
            ?? GlobalStability.NotShown("the work went over its budget");

        int[][] kinds = [.. model.Witnesses.SelectMany(witness => witness.Endemic).Select(state => EndemicState.OccupiedIn(model, state))
            .DistinctBy(occupied => string.Join(',', occupied))];
        Endemic = model.Rates is null ? [] : [.. kinds.Take(MostEndemicStates)
            .Select((occupied, i) => EndemicState.Find(model, occupied, kinds.Length > 1 ? Invariant($"{i + 1}") : ""))
                .OfType<EndemicState>()];
        unsolved = kinds.Length - Endemic.Length;
        EndemicIndices = Endemic.Where(state => state.Polynomial is null).ToDictionary(
            state => state, state => state.Occupied.OrderBy(model.Uninfected.Contains).ToDictionary(i => i, i => indices.Of(state, i)));
    }

    /// <summary>What stands in their place where there are none.</summary>
    public static Chapter Missing { get; } = new("Equilibria", [new Remark(
        Invariant($"They have formulas only where there is a disease-free equilibrium, at most {MostStates} states, ")
        + "and little enough work. 'epidsl analyze' gives the numbers.")]);

    public RationalModel Model { get; }

    public ControlThresholds? Controls { get; }

    public Dictionary<Threshold, OrderedDictionary<Symbol, Formula>> StrainIndices { get; }

    public Equation[] DiseaseFree { get; }

    public LocalStability? DiseaseFreeStability { get; }

    public EndemicState[] Endemic { get; }

    /// <summary>For each closed form, by state and then by parameter.</summary>
    public Dictionary<EndemicState, Dictionary<int, OrderedDictionary<Symbol, Formula>>> EndemicIndices { get; }

    public CentreManifold? CentreManifold { get; }

    public GlobalStability GlobalStability { get; }

    public Equation[] Followers => indices.Followers;

    /// <summary>Those that belong beside R0.</summary>
    public IEnumerable<Chapter> OfReproduction => Chapters(
        ("Notation", () => new EquilibriumStatements(Model).Notation(shared)),
        ("Thresholds of control", () => Controls?.Statements(Model.Fresh("Rc", "R0_c")) ?? []),
        ("Sensitivity indices of R0", () => Indexed(StrainIndices.Select(each => (each.Key.Name, each.Value)))));

    public IEnumerable<Chapter> OfEquilibria => Chapters(
    [
        ("Disease-free equilibrium", () => new EquilibriumStatements(Model).DiseaseFree(DiseaseFree, DiseaseFreeStability)),
        .. Endemic.Select(state => ("Endemic equilibrium" + (Endemic.Length > 1 ? Invariant($" {Array.IndexOf(Endemic, state) + 1}") : ""),
            (Func<IEnumerable<Statement>>)(() => new EquilibriumStatements(Model).Endemic(state)))),
        (Endemic is [] ? "Endemic equilibrium" : "Other endemic equilibria",
            () => unsolved == 0 ? [] : [new Remark("No short formula was found; 'epidsl analyze' gives the numbers.")]),
        ("Sensitivity indices of the endemic state", () => Indexed(EndemicIndices.SelectMany(state => state.Value
            .Where(each => Model.Infected.Contains(each.Key)).Select(each => (state.Key.Stars[each.Key], each.Value))))),
        ("Direction of the bifurcation", () => CentreManifold?.Statements ?? []),
        ("Invariant region", () => region?.Statements() ?? []),
        ("Global stability", Lyapunov),
    ]);

    /// <summary>Null where the model has no disease-free equilibrium with an R0, or is too large.</summary>
    public static SteadyFormulas? Find(
        Workings workings, Witness present, AnalysisOptions options, Func<Node[], ReproductionFormula?> r0, CancellationToken cancellation)
    {
        if (present.Analysis is not { NextGeneration: { } numbers, Equilibria: [{ Kind: EquilibriumKind.DiseaseFree }, ..] } analysis
            || numbers.DiseaseFreeState.Count - analysis.Counters.Count > MostStates)
        {
            return null;
        }

        string[] free =
        [
            .. from parameter in workings.Model.Parameters
            where !workings.Graph.Order([parameter.Value]).Any(node => node.Role == Role.Parameter)
            from i in Enumerable.Range(parameter.Quantity.Offset, parameter.Quantity.Count)
            select present.Model.Info.Parameters.NameAt(i),
        ];
        var ring = new Ring(cancellation);
        return ring.Attempt(() =>
        {
            ReproductionFormula? formula = r0([]);
            var system = new DiseaseFreeSystem(workings, present.Model, numbers, options.FrozenAt ?? 0, []);
            var model = new RationalModel(workings, formula, system, Witness.Around(present, free, options, cancellation), ring);
            return new SteadyFormulas(model, formula is null
                ? null
                : ring.Attempt(() => ControlThresholds.Of(model, formula, options, r0)));
        });
    }

    /// <summary>Where the endemic states below R0 = 1 end, if the bifurcation is backward.</summary>
    public Bifurcation? Fold(AnalysisOptions options, CancellationToken cancellation)
    {
        Func<Symbol, double> value = Model.At(Model.Present);
        if (CentreManifold?.Direction(value) is not "backward" || CentreManifold.Critical.Evaluate(value) is not (> 0 and var critical))
        {
            return null;
        }

        try
        {
            return Model.Present.Model.Scan(
                new(Model.NameOf(CentreManifold.Parameter), critical / 100, 1.05 * critical), options, null, cancellation)
                .Bifurcations.FirstOrDefault(found => found.Kind == BifurcationKind.Fold && found.Value < critical);
        }
        catch (Exception failure) when (failure is ModelException or SolverException)
        {
            return null;
        }
    }

    private IEnumerable<Chapter> Chapters(params (string Title, Func<IEnumerable<Statement>> Statements)[] chapters) => chapters
        .Select(chapter => new Chapter(
            chapter.Title, Model.Ring.Attempt(() => chapter.Statements().ToArray())
                ?? [new Remark("These formulas are too long to write out.")]))
        .Where(chapter => chapter.Statements.Count > 0);

    private IEnumerable<Statement> Indexed(IEnumerable<(Symbol Of, OrderedDictionary<Symbol, Formula> Indices)> subjects)
    {
        string letter = Model.Workings.Vocabulary.Unused("Upsilon", "Gamma", "Xi");
        Equation[] equations = [.. subjects.SelectMany(subject => subject.Indices.Where(index => !index.Value.IsZero), (subject, index) =>
            new Equation(new Symbol(letter) { Of = [subject.Of, index.Key] }, index.Value))];
        string missing = subjects.All(subject => subject.Indices.Count == Model.Parameters.Length) ? "" : ", or have no short formula,";
        return equations is [] ? [] :
        [
            new Remark($"The index of y in p is (p/y) dy/dp. Those that are 0{missing} are left out."),
            .. Followers.Select(follower => new Remark(
                follower.Left, " is declared as ", follower.Right, ", and moves with it in these indices.")),
            .. equations,
        ];
    }

    private IEnumerable<Statement> Lyapunov() => GlobalStability.Lyapunov is not { } function ? [GlobalStability.Reason] :
    [
        GlobalStability.Reason,
        new Remark("A Lyapunov function, after Shuai and van den Driessche, is"),
        new Equation(Model.Fresh("Q", "W", "Q_L"), function),
    ];
}
