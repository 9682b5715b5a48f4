using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Binding;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Derivations;

/// <summary>The disease-free state in terms of the parameters, as far as some formulas need it.</summary>
internal sealed class DiseaseFreeFormulas
{
    private const int Digits = 13;

    /// <summary>A total with more digits than this gets a name.</summary>
    private const int PlainDigits = 4;

    private readonly Workings workings;
    private readonly DiseaseFreeSystem system;
    private readonly Elimination elimination;
    private readonly List<Symbol> needed = [];
    private readonly Dictionary<string, Formula> solved;

    public DiseaseFreeFormulas(Workings workings, DiseaseFreeSystem system, IEnumerable<Formula> users, Shortener shortener)
    {
        (this.workings, this.system) = (workings, system);
        List<(Symbol, Formula)> equations = [];
        Need(users.SelectMany(user => user.Symbols));
        for (int i = 0; i < needed.Count; i++)
        {
            Formula rate = system.WithoutInfection(system.Rates[needed[i].Leaf!]);
            equations.Add((needed[i], rate));
            Need(rate.Symbols);
        }

        needed.Sort((a, b) => WrittenOut.Position(a.Leaf!) - WrittenOut.Position(b.Leaf!));
        elimination = new(needed, system.Value, shortener);
        elimination.Solve(equations);
        foreach (Symbol free in needed.Where(elimination.IsOpen))
        {
            elimination.Solve(Total(free, Population(free.Leaf!) is { Count: > 1 } joined ? joined : Declared(free.Leaf!)) is { } total
                ? [(free, total)]
                : []);
        }

        solved = needed.ToDictionary(state => state.Key, Checked);
        Values = [.. needed.Except(Numeric).Select(state => new Equation(state.Qualified(Qualifier.DiseaseFree), solved[state.Key]))];
    }

    public Equation[] Values { get; }

    /// <summary>The sizes that have a name, and a number that holds for the present values only.</summary>
    public List<Equation> Sizes { get; } = [];

    /// <summary>The compartments that have no formula, and are among the <see cref="Sizes"/>.</summary>
    public List<Symbol> Numeric { get; } = [];

    public Formula Apply(Formula formula) => formula.Substitute(symbol => solved.GetValueOrDefault(symbol.Key));

    private void Need(IEnumerable<Symbol> symbols)
    {
        foreach (Symbol state in symbols.Where(symbol => symbol.Leaf?.Role == Role.State && needed.All(known => known.Leaf != symbol.Leaf)))
        {
            needed.Add(state);
        }
    }

    private Formula Checked(Symbol state)
    {
        Formula formula = elimination.Apply(state);
        if (!formula.Symbols.Any(elimination.IsOpen) && DiseaseFreeSystem.Agree(formula.Evaluate(system.Value), system.Value(state)))
        {
            return formula.Upright(system.Value);
        }

        Numeric.Add(state);
        return Named(workings.Vocabulary.AtEquilibrium(state.Leaf!, Qualifier.DiseaseFree), [state]);
    }

    private Symbol Named(Symbol name, Symbol[] members)
    {
        workings.Sizes[name.Key] = Array.ConvertAll(members, member => member.Leaf!);
        Sizes.Add(new(name, new Term(new(Format.Rounded(members.Sum(system.Value), Digits)))));
        return name;
    }

    /// <summary>That a closed population keeps its size; null if it is not closed.</summary>
    private Formula? Total(Symbol member, HashSet<Node> population)
    {
        Symbol[] members = [.. needed.Where(state => population.Contains(state.Leaf!))];
        Formula change = Formula.Sum(members.Select(state => system.WithoutInfection(system.Rates[state.Leaf!])));
        if (!IsSteadyAtAnySize(change))
        {
            return null;
        }

        double size = members.Sum(system.Value);
        Formula declared =
            Formula.Sum(population.Select(state => workings.Transcriber.Inline(system.Initial[state]))).Collected(Dependence.Setting);
        Formula total = DiseaseFreeSystem.Agree(declared.Evaluate(system.Value), size) ? declared : Format.Rounded(size, Digits);
        if (total.Number is { } number && !double.IsInteger(number)
            && !DiseaseFreeSystem.Agree(Format.Rounded(number, PlainDigits), number))
        {
            string name = workings.Vocabulary.AtEquilibrium(member.Leaf!, Qualifier.DiseaseFree).Name;
            total = Named(new(workings.Vocabulary.Undeclared("N_" + name)) { Lettering = new("N", member.Name) }, members);
        }

        return Formula.Sum(members.Select(state => (Formula)state)) - total;
    }

    private bool IsSteadyAtAnySize(Formula change) =>
        Math.Abs(change.Evaluate(Doubled)) <= 1e-12 * change.Terms.Sum(term => Math.Abs(((Formula)term).Evaluate(Doubled)));

    private double Doubled(Symbol symbol) => system.Value(symbol) * (symbol.Leaf?.Role == Role.State ? 2 : 1);

    /// <summary>Equations do not say who moves where, so all compartments of their population, in the same groups, are taken.</summary>
    private HashSet<Node> Declared(Node member) =>
    [
        .. workings.Model.Populations.Find(population => population.Members.Contains(member.Quantity))!.Members
            .SelectMany(quantity => WrittenOut.Leaves(workings.Graph, Role.State, quantity))
            .Where(state => state.Indices.SequenceEqual(member.Indices)),
    ];

    /// <summary>The compartments, group by group, that flows join to one.</summary>
    private HashSet<Node> Population(Node member)
    {
        (Node From, Node To)[] links =
            [.. workings.Model.Transfers.Where(flow => flow is { From: not null, To: not null }).SelectMany(Links)];
        HashSet<Node> population = [member];
        for (int known = 0; known < population.Count;)
        {
            known = population.Count;
            population.UnionWith([.. links.Where(link => population.Contains(link.From) || population.Contains(link.To))
                .SelectMany(link => (Node[])[link.From, link.To])]);
        }

        return population;
    }

    private IEnumerable<(Node, Node)> Links(Transfer flow) =>
        from at in WrittenOut.Leaves(workings.Graph, Role.State, new("flow", [.. flow.Over.Select(variable => variable.Dimension)]))
        select (WrittenOut.At(flow.From!, at), WrittenOut.At(flow.To!, at));
}
