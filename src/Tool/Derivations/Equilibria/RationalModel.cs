using EpiDsl.Generator.Algebra;

namespace EpiDsl.Tool.Derivations;

/// <summary>The number of one strain. Its power, 1 or 2, is the one that has no root in it, if either has.</summary>
internal sealed record Threshold(Symbol Name, Formula Formula, Ratio Raised, int Power, int Strain);

/// <summary>A model's equations in normal form, without its counters, and the names and assumptions that its formulas share.</summary>
internal sealed class RationalModel
{
    private readonly Dictionary<string, Func<Witness, double>> measured = [];

    public RationalModel(Workings workings, ReproductionFormula? r0, DiseaseFreeSystem system, Witness[] witnesses, Ring ring)
    {
        (Workings, System, Witnesses, Ring) = (workings, system, witnesses, ring);
        Parameters = [.. workings.Model.Parameters.SelectMany(each => WrittenOut.Leaves(workings.Graph, Role.Parameter, each.Quantity))];
        Array.ForEach(Parameters, parameter => ring.Variable(workings.Vocabulary.Of(parameter)));
        States = [.. system.Rates.Keys.Where(state => !Present.Analysis.Counters.Contains(NameOf(state)))];
        Variables = Array.ConvertAll(States, state => ring.Variable(Symbol(state)));
        Infected = [.. All.Where(i => system.Infected.Contains(States[i]))];
        Uninfected = [.. All.Except(Infected)];

        var rest = new DiseaseFreeFormulas(
            workings, system, States.Except(system.Empty).Select(state => (Formula)Symbol(state)), new(default));
        Definitions = [.. rest.Sizes.Concat(r0?.Sizes ?? []).DistinctBy(size => size.Left.Atom!.Key)];
        foreach (Equation size in Definitions)
        {
            measured[size.Left.Atom!.Key] = witness => workings.Sizes[size.Left.Atom.Key].Sum(witness.Value);
        }
        DiseaseFree = Array.ConvertAll(States, state => system.Empty.Contains(state) ? ring.Zero : Of(rest.Apply(Symbol(state))));
        Jacobian = Slopes(system.Rates);
        NewInfections = Slopes(system.Infections);

        Formula[] rates = Array.ConvertAll(States, state => WithoutZeros(workings.Transcriber.Inline(system.Rates[state])));
        Rates = rates.All(IsRational) ? ring.Attempt(() => Array.ConvertAll(rates, ring.Of)) : null;
        Assumptions = [.. rates.SelectMany(Assumed).DistinctBy(assumed => assumed.Key)];
        Signs = Assumptions.Select(ring.Of).Aggregate(new Signs(IsPositive), (signs, positive) => signs.Given(positive));
        Forms = new(ring, UsualSign);
        Abbreviate();
        Thresholds = [.. Present.Analysis.Strains.Select((_, i) => ThresholdOf(i, r0)).OfType<Threshold>()];
        NameLongFactors();
    }

    public Workings Workings { get; }

    public DiseaseFreeSystem System { get; }

    public Witness[] Witnesses { get; }

    public Witness Present => Witnesses[0];

    public Ring Ring { get; }

    public Node[] Parameters { get; }

    public Node[] States { get; }

    public char[] Variables { get; }

    /// <summary>Positions among the <see cref="States"/>, as are <see cref="Infected"/> and <see cref="Uninfected"/>.</summary>
    public IEnumerable<int> All => Enumerable.Range(0, States.Length);

    public int[] Infected { get; }

    public int[] Uninfected { get; }

    /// <summary>Null if a rate is no quotient of polynomials in the compartments.</summary>
    public Ratio[]? Rates { get; }

    public Ratio[] DiseaseFree { get; }

    /// <summary>At the disease-free state, as are <see cref="NewInfections"/>.</summary>
    public Ratio[][] Jacobian { get; }

    public Ratio[][] NewInfections { get; }

    /// <summary>What is taken as positive besides the parameters, as 1 − p is. Each is so at the present values.</summary>
    public Formula[] Assumptions { get; }

    /// <summary>The parameters that are 0 at the present values, and are left out.</summary>
    public SortedSet<string> Zeros { get; } = new(StringComparer.Ordinal);

    public Signs Signs { get; }

    public ShortForms Forms { get; }

    public Threshold[] Thresholds { get; }

    /// <summary>The names that the formulas add. Each may use earlier ones.</summary>
    public List<Equation> Definitions { get; }

    /// <summary>The weights of each conserved total.</summary>
    public Ratio[][] Totals => field ??=
    [
        .. Present.Analysis.ConservedWeights.Select(weights =>
            Array.ConvertAll(States, state => Ring.Of(Output.Format.Rounded(weights[WrittenOut.Position(state)], 9)))),
    ];

    public string NameOf(Node state) => Present.Model.Info.Compartments.NameAt(WrittenOut.Position(state));

    /// <summary>A parameter or a control, as the model's settings know it.</summary>
    public string NameOf(Symbol setting) =>
        (setting.Leaf!.Role == Role.Control ? Present.Model.Info.Controls : Present.Model.Info.Parameters)
            .NameAt(WrittenOut.Position(setting.Leaf));

    public Symbol Symbol(Node leaf) => Workings.Vocabulary.Of(leaf);

    public Ratio Of(Formula formula) => Ring.Of(WithoutZeros(formula));

    public Ratio Dot(IEnumerable<Ratio> a, IEnumerable<Ratio> b) => Ring.Sum(a.Zip(b, (x, y) => x * y));

    public Ratio AtRest(Node node) => Of(System.WithoutInfection(node)).With(Variables.Zip(DiseaseFree, KeyValuePair.Create));

    /// <summary>The first of these that the model does not declare, or the last with enough underscores.</summary>
    public Symbol Fresh(params string[] names) =>
        new(Array.Find(names, name => !Workings.Vocabulary.IsDeclared(name)) ?? Workings.Vocabulary.Undeclared(names[^1]));

    /// <summary>A stem that gives no declared name with a number after it.</summary>
    public string Stem(params string[] stems) =>
        Array.Find(stems, stem => Enumerable.Range(0, 30).All(i => !Workings.Vocabulary.IsDeclared(Invariant($"{stem}{i}"))))
        ?? Stem(stems[^1] + stems[^1]);

    /// <summary>The value of each name. Reproduction numbers are the numerical ones, so that they are checked too.</summary>
    public Func<Symbol, double> At(Witness witness, Func<Symbol, double?>? first = null)
    {
        return Value;

        double Value(Symbol symbol) => first?.Invoke(symbol) ?? measured.GetValueOrDefault(symbol.Key)?.Invoke(witness)
            ?? (symbol.Leaf is { } leaf
                ? witness.Value(leaf)
                : Definitions.Find(definition => definition.Left.Atom!.Key == symbol.Key)?.Right.Evaluate(Value) ?? double.NaN);
    }

    /// <summary>What can be proved with some strains above their thresholds, or below them.</summary>
    public Signs Given(IEnumerable<Threshold> strains, bool isAbove) =>
        strains.Aggregate(Signs, (signs, strain) => signs.Given(isAbove ? strain.Raised - Ring.One : Ring.One - strain.Raised));

    public Formula WithoutZeros(Formula formula, Symbol? kept = null) => formula.Substitute(symbol =>
    {
        bool isZero = symbol.Leaf is { Role: Role.Parameter or Role.Control } leaf && Present.Value(leaf) == 0 && symbol.Key != kept?.Key;
        Zeros.UnionWith(isZero && symbol.Leaf!.Role == Role.Parameter ? [symbol.Key] : []);
        return isZero ? Formula.Zero : null;
    });

    private static bool HoldsState(Atom atom) => atom.Symbols.Any(symbol => symbol.Leaf?.Role == Role.State);

    private static bool IsRational(Formula formula) =>
        formula.Atoms.All(atom => atom is Symbol || !HoldsState(atom) || (atom.Bracketed is { } sum && IsRational(sum)));

    private bool IsPositive(char x) => Ring[x] is Symbol { Leaf: null or { Role: Role.State } }
        || (!HoldsState(Ring[x]) && Ring.Evaluate(x, At(Present)) > 0);

    /// <summary>
    /// Only for the way in which a bracket is written: its proved sign, or else its present one if it holds no variables.
    /// </summary>
    private int UsualSign(Polynomial sum) => Signs.Of(sum) is not 0 and var proved ? proved
        : sum.Variables.All(x => Ring[x] is Symbol { Leaf.Role: Role.Parameter } || Forms.Abbreviations.Exists(known => known.Name == x))
            && Ring.Factored(sum).Evaluate(At(Present)) is var value && double.IsFinite(value) ? Math.Sign(value)
        : 0;

    private Ratio[][] Slopes(Dictionary<Node, Node> rates) =>
        Array.ConvertAll(States, row => Array.ConvertAll(States, column => AtRest(ForwardMode.Derivative(rates[row], column))));

    private IEnumerable<Formula> Assumed(Formula formula) => formula.Atoms.OfType<Operation>().SelectMany(atom =>
    {
        Formula whole = atom;
        bool isOpen = atom.Bracketed?.Terms.Any(term => term.IsNegative)
            ?? (atom.Function != Function.Exp && atom.Function != Function.Sqrt);
        IEnumerable<Formula> inner = atom.Bracketed is { } sum ? Assumed(sum) : [];
        return isOpen && !HoldsState(atom) && whole.Evaluate(At(Present)) > 0 ? inner.Append(whole) : inner;
    });

    /// <summary>Names the total rate of leaving each compartment, where that is a sum.</summary>
    private void Abbreviate()
    {
        foreach (Ratio exit in Infected.Concat(Uninfected).Select(i => NewInfections[i][i] - Jacobian[i][i]))
        {
            if (exit is { Top.IsOne: true, Bottom.IsOne: true, Factors: [({ Count: > 1 } sum, 1)] } && Signs.Of(sum) > 0
                && !Forms.Abbreviations.Exists(known => known.Sum.Equals(sum)))
            {
                Name(sum, Forms.InFull(sum));
            }
        }
    }

    /// <summary>The long brackets of R0 come back in every index.</summary>
    private void NameLongFactors()
    {
        foreach (Polynomial sum in Thresholds.SelectMany(strain => strain.Raised.Factors, (_, factor) => factor.Base).Distinct())
        {
            int sign = Signs.Of(sum);
            if (sign != 0 && Forms.Plain(Ring.Number(sign) * Ring.Factored(sum)) is { Size: > 3 } written)
            {
                Forms.Rename(sum, Ring.Monomial(Name(sign > 0 ? sum : -sum, written).ToString()), sign);
            }
        }
    }

    private char Name(Polynomial sum, Formula written)
    {
        var name = new Symbol(Invariant($"{Stem("k", "q", "h")}{Forms.Abbreviations.Count + 1}"));
        Definitions.Add(new(name, written));
        Forms.Abbreviations.Add((Ring.Variable(name), sum));
        return Ring.Variable(name);
    }

    private Threshold? ThresholdOf(int strain, ReproductionFormula? r0)
    {
        IReadOnlyList<Strain> strains = Present.Analysis.Strains;
        if (r0?.Strains.FirstOrDefault(each => strains[strain].Compartments.Contains(NameOf(each.Entered))) is not { } found
            || !Witnesses.All(each => Witness.Agree(found.Value.Evaluate(At(each)), each.Analysis.Strains[strain].ReproductionNumber)))
        {
            return null;
        }

        Symbol name = strains.Count == 1 ? Fresh("R0", "R0_all") : Fresh(Invariant($"R0_{strain + 1}"));
        name = strains.Count == 1 ? name : new(name.Name) { Lettering = new("R", Invariant($"0,{strain + 1}")) };
        measured[name.Key] = witness => witness.Analysis.Strains[strain].ReproductionNumber;
        Definitions.AddRange(name.Name == "R0" ? [] : [new(name, found.Value)]);
        var threshold = new Threshold(name, found.Value, Of(found.Square ?? found.Value), found.Square is null ? 1 : 2, strain);

        // A parameter to which the number is proportional serves best.
        Ratio definition = threshold.Raised - Ring.Of(Ring.Variable(name)).Power(threshold.Power);
        char[] linear = [.. threshold.Raised.Variables.Where(x => Ring[x] is Symbol && definition.Numerator.Degree(x) == 1)];
        char[] plain = Array.FindAll(linear, x => threshold.Raised.Factors.All(factor => !factor.Base.Holds(x) || factor.Base.Count == 1));
        Forms.Replacements.AddRange((plain is [] ? linear.Take(2) : plain).Select(x => (x, definition.Root(x)!)));
        return threshold;
    }
}
