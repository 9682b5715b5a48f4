using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Binding;

namespace EpiDsl.Tool.Derivations;

using Quantity = Generator.Algebra.Quantity;

/// <summary>The symbols of one model. Those that a derivation adds, such as the costates and the indices, avoid the modeller's.</summary>
internal sealed class Vocabulary
{
    private static readonly string[] IndexLetters = ["i", "j", "k", "l", "m", "n", "a", "b", "c", "g", "h", "p", "q", "r", "s"];

    private readonly BoundModel model;
    private readonly HashSet<string> taken;
    private readonly Dictionary<string, Lettering> letterings;
    private readonly Dictionary<IndexVariable, string> indices = [];
    private readonly string costate;
    private readonly string multiplier;

    public Vocabulary(BoundModel model)
    {
        this.model = model;
        string[] declared =
        [
            .. model.Compartments.Select(compartment => compartment.Quantity)
                .Concat(model.Controls.Select(control => control.Quantity))
                .Concat(model.Parameters.Concat(model.Inputs).Concat(model.Lets).Select(definition => definition.Quantity))
                .Select(quantity => quantity.Name),
        ];
        letterings = Lettering.OfAll(
            model.Symbols.Select(one => (one.Name, (string?)one.Symbol)).Concat(declared.Select(name => (name, (string?)null))));

        taken =
            [.. declared, .. model.Flows.Select(flow => flow.Quantity.Name), .. model.Dimensions.SelectMany(d => d.Labels.Append(d.Name))];
        (costate, multiplier) = (Unused("lambda", "psi", "xi", "zeta"), Unused("nu", "eta", "kappa", "omega"));
        Kronecker = Unused("delta", "Delta", "iota");
        (NewInfections, Transitions, Objective) = (Unused("F", "G", "Psi"), Unused("V", "W", "Sigma"), Unused("J", "Obj"));
        Jacobian = model.Objective is null ? Unused("J", "Jac") : Unused("Jac");
        string end = Numbered("T_end").Prepend("t_end").Prepend("t_f").Prepend("T").First(IsFree);
        EndTime = new(end);
    }

    /// <summary>The name of what is 1 for equal indices, and else 0.</summary>
    public string Kronecker { get; }

    /// <summary>The name of the matrix F of the next-generation method.</summary>
    public string NewInfections { get; }

    /// <summary>The name of its matrix V.</summary>
    public string Transitions { get; }

    public string Objective { get; }

    public string Jacobian { get; }

    /// <summary>T, unless that is taken.</summary>
    public Symbol EndTime { get; }

    private IEnumerable<string> Letters => IndexLetters.Concat(Numbered("i")).Where(IsFree);

    /// <summary>The first of these that no declared name is, or looks like, with or without a subscript.</summary>
    public string Unused(params string[] names) =>
        Array.Find(names, name => letterings.Values.All(declared => declared.Stem != Lettering.Of(name).Stem))
        ?? Numbered(names[0]).First(name => !taken.Contains(name));

    public bool IsDeclared(string name) => letterings.ContainsKey(name);

    public Symbol Named(string name, Dependence dependence = Dependence.None) =>
        new(name, dependence) { Lettering = LetteringOf(name), End = EndTime };

    public Symbol Index(IndexVariable variable)
    {
        if (!indices.TryGetValue(variable, out string? letter))
        {
            indices[variable] = letter = Letters.First(free => !indices.ContainsValue(free));
        }

        return new(letter, Dependence.Setting);
    }

    /// <summary>A quantity at the indices of its own shape.</summary>
    public Symbol Of(Role role, Quantity quantity) => Of(model.Graph.Leaf(role, quantity));

    public Symbol Of(Node leaf) => leaf.Role switch
    {
        Role.Time => new("t", Dependence.Time),
        Role.Pi => new(taken.Contains("pi") ? "π" : "pi", Dependence.Setting) { Leaf = leaf },
        Role.Costate =>
            new(costate, leaf.Dependence) { Of = [Element(leaf.Quantity.Name, leaf.Quantity, leaf.Indices)], End = EndTime },
        Role.Weight => Element(
            Invariant($"{multiplier}_{model.Constraints.FindIndex(constraint => constraint.Quantity == leaf.Quantity) + 1}"),
            leaf.Quantity,
            leaf.Indices,
            leaf.Dependence),
        _ => Element(
            leaf.Quantity.Name, leaf.Quantity, leaf.Indices, leaf.Role == Role.StateChange ? Dependence.Setting : leaf.Dependence, leaf),
    };

    public Symbol Element(
        string name, Quantity quantity, IReadOnlyList<GroupIndex> at, Dependence dependence = Dependence.None, Node? leaf = null) =>
        new(name, dependence)
        {
            Lettering = LetteringOf(name),
            Leaf = leaf,
            End = EndTime,
            Groups =
            [
                .. at.Select((index, i) => index.Variable is { } variable
                    ? new GroupName(Index(variable).Name, false, index.Offset)
                    : new GroupName(quantity.Shape[i].LabelAt(index.Offset), true)),
            ],
        };

    /// <summary>The graph reuses an index wherever it is not needed. A reader needs a sum's letter to differ from all around it.</summary>
    public Equation Unshadowed(Equation equation) => equation with
    {
        Right = Unshadowed(
            equation.Right,
            [.. equation.Left.Symbols.SelectMany(left => left.Of.Append(left)).SelectMany(left => left.Groups)
                .Select(group => group.Text)]),
    };

    private static IEnumerable<string> Numbered(string stem) =>
        Enumerable.Range(1, int.MaxValue).Select(number => Invariant($"{stem}{number}"));

    private Formula Unshadowed(Formula formula, string[] outer) => formula.With(atom =>
    {
        if (atom is not Operation { Op: Op.Sum, Operands: [{ Atom: Symbol index }, var body] })
        {
            return (atom as Operation)?.With(operand => Unshadowed(operand, outer)) ?? atom;
        }

        Symbol letter = !outer.Contains(index.Name)
            ? index
            : new(Letters.First(free => !outer.Contains(free) && !Uses(body, free)), index.Dependence);
        return Operation.Of(
            Op.Sum, letter, Unshadowed(body.Substitute(symbol => symbol.Renamed(index.Name, letter)), [.. outer, letter.Name]));

        static bool Uses(Formula body, string letter) => body.Symbols.Any(symbol => symbol.Renamed(letter, new("#")).Key != symbol.Key);
    });

    private bool IsFree(string name) => !taken.Contains(name) && !letterings.ContainsValue(Lettering.Of(name));

    private Lettering LetteringOf(string name) => letterings.TryGetValue(name, out Lettering declared) ? declared : Lettering.Of(name);
}
