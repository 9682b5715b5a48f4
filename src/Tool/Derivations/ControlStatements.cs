using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Binding;
using EpiDsl.Generator.Derivation;

namespace EpiDsl.Tool.Derivations;

using Control = Generator.Binding.Control;
using Quantity = Generator.Algebra.Quantity;

/// <summary>Pontryagin's conditions. Constraints enter with multipliers, beside the objective.</summary>
internal sealed class ControlStatements
{
    private readonly Workings workings;
    private readonly Vocabulary vocabulary;
    private readonly Functional cost;
    private readonly Node hamiltonian;
    private readonly ReverseMode gradient;

    public ControlStatements(Workings workings)
    {
        (this.workings, vocabulary) = (workings, workings.Vocabulary);
        Functional limits = new(Weighted(limit => limit.Running), Weighted(limit => limit.Final));
        cost = new(Model.Objective!.Running + limits.Running, Model.Objective.Final + limits.Final);
        hamiltonian = workings.Equations.Hamiltonian + limits.Running;
        gradient = new(hamiltonian);
    }

    private BoundModel Model => workings.Model;

    private Graph Graph => workings.Graph;

    public IEnumerable<Statement> Problem()
    {
        yield return new Remark(Model.Maximizes ? "Maximise" : "Minimise");
        Formula objective = Model.Constraints.Where(constraint => constraint.IsPeak).Aggregate(
            Total(Model.Objective!.Map(part => Model.Maximizes ? -part : part)),
            (sum, peak) => sum + (Write(Model.Maximizes ? -peak.Limit : peak.Limit) * Height(peak)));
        yield return new Equation(new Symbol(vocabulary.Objective), objective);
        IEnumerable<object[]> limits = Model.Controls
            .Select(control => Between(Lower(control), vocabulary.Of(Role.Control, control.Quantity), Upper(control)))
            .Concat(Model.Constants.Select(c => Between(Lower(c), vocabulary.Of(Role.Parameter, c.Quantity), Upper(c))))
            .Concat(Model.FreeHorizon is var (least, most) ? [Between(Write(least), vocabulary.EndTime, Write(most))] : [])
            .Concat(Model.Constraints.Select(constraint => (object[])[Relation(constraint), constraint.IsAlways ? " at all times" : ""]));
        yield return new Remark(["subject to the equations, ", .. limits.SelectMany(limit => limit.Prepend(", ")).Skip(1), "."]);

        static object[] Between(Formula least, Formula value, Formula most) =>
            [Operation.Of(Op.LessOrEqual, Operation.Of(Op.LessOrEqual, least, value), most)];
    }

    public IEnumerable<Statement> Hamiltonian()
    {
        yield return new Remark(Model.Maximizes
            ? "The objective is maximised, so its negative enters the Hamiltonian, which the controls minimise at each time."
            : "The controls minimise the Hamiltonian at each time.");
        IEnumerable<Formula> motion = workings.States.Zip(
            workings.Equations.Rhs,
            (state, rate) => Graph.Variables.For(state.Shape).Reverse().Aggregate(
                vocabulary.Of(Role.Costate, state) * workings.Collected(rate),
                (body, variable) => workings.Transcriber.Sum(variable, body)));
        yield return new Equation(new Symbol(vocabulary.Unused("H", "Ham")), Write(cost.Running) + Formula.Sum(motion));
        foreach (Constraint constraint in Model.Constraints)
        {
            string sign = constraint.Relation switch { Op.Equal => "", Op.GreaterOrEqual => "at most 0", _ => "at least 0" };
            yield return new Remark(
                vocabulary.Of(Role.Weight, constraint.Quantity),
                " is the multiplier of ",
                Relation(constraint),
                (constraint.IsAlways ? ". It varies in time" : ". It is constant")
                + (sign.Length > 0 ? $", is {sign}, and is 0 where the limit is not reached." : "."),
                constraint.IsPeak ? " Its integral is the weight of the peak."
                : constraint.IsAlways ? "" : $" One more unit of the limit {(Model.Maximizes ? "raises" : "lowers")} the optimum by it.");
        }
    }

    public IEnumerable<Statement> Costates()
    {
        foreach (Quantity state in workings.States)
        {
            yield return new Equation(
                Costate(state).Qualified(Qualifier.Rate), Write(-gradient.In(Role.State, state)).CollectedByCostates());
        }

        var atEnd = new ReverseMode(cost.Final);
        yield return new Remark(Model.FreeHorizon is null
            ? "At the end time:"
            : "At the end time, where also the Hamiltonian and the time derivative of the final terms add up to 0, "
                + "unless it is at a bound:");
        foreach (Quantity state in workings.States)
        {
            yield return new Equation(Costate(state).Qualified(Qualifier.AtEnd), Write(atEnd.In(Role.State, state)));
        }

        foreach (Pulse pulse in Model.Pulses)
        {
            ReverseMode jump = workings.Equations.JumpGradient(pulse);
            Equation[] jumps =
            [
                .. workings.States.Where(state => !jump.In(Role.State, state).IsZero).Select(state => new Equation(
                    Costate(state).Qualified(Qualifier.Before), Costate(state) + Write(jump.In(Role.State, state)).CollectedByCostates())),
            ];
            foreach (Statement statement
                in jumps is [] ? [] : jumps.Prepend<Statement>(DynamicsStatements.When(pulse, workings.Transcriber)))
            {
                yield return statement;
            }
        }
    }

    public IEnumerable<Statement> Laws() => Model.Controls.SelectMany(Law);

    private static Remark[] Convexity(Term curvature, Symbol u) => curvature is { Factors: [], Coefficient.Top: > 0 } ? [] :
    [
        new(
            "This holds where ",
            Operation.Of(Op.Greater, new Term(new(Math.Sign(curvature.Coefficient.Top)), curvature.Factors), Formula.Zero),
            ". Elsewhere ",
            u,
            " is at the bound with the lower Hamiltonian."),
    ];

    private Statement[] Law(Control control)
    {
        ControlLaw law = ControlLaw.Of(control.Quantity, hamiltonian, gradient);
        Symbol u = vocabulary.Of(Role.Control, control.Quantity);
        (Formula lower, Formula upper) = (Lower(control), Upper(control));
        Symbol slope = new(vocabulary.Unused("sigma", "phi", "chi", "Phi")) { Of = [u] };
        return law.Kind switch
        {
            ControlLawKind.Quadratic =>
            [
                new Equation(u, Operation.Of(Op.Min, Operation.Of(Op.Max, Stationary(law), lower), upper)),
                .. Convexity(Write(law.Curvature).Factored().AsTerm, u),
            ],
            ControlLawKind.Linear =>
            [
                new Remark(
                    "The Hamiltonian is linear in ", u, ", so the sign of its slope picks a bound. Where it stays 0, the arc is singular."),
                new Equation(slope, Write(law.Slope).CollectedByCostates()),
                new Equation(u, Operation.Of(
                    Op.Select,
                    Operation.Of(Op.Less, slope, Formula.Zero),
                    upper,
                    Operation.Of(Op.Select, Operation.Of(Op.Greater, slope, Formula.Zero), lower, new Symbol("singular") { Of = [u] }))),
            ],
            _ =>
            [
                new Remark("The Hamiltonian is minimised numerically in ", u, ". Between the bounds, its slope is 0 at the minimum:"),
                new Equation(slope, Write(gradient.In(Role.Control, control.Quantity)).CollectedByCostates()),
            ],
        };
    }

    private Formula Stationary(ControlLaw law) =>
        Write(-law.Slope).CollectedByCostates().Factored().CollectedByCostates() / Write(law.Curvature).Factored();

    private Formula Relation(Constraint constraint) => constraint.IsPeak
        ? Operation.Of(Op.LessOrEqual, Write(constraint.Value.Running), Height(constraint))
        : Operation.Of(
            constraint.Relation, constraint.IsAlways ? Write(constraint.Value.Running) : Total(constraint.Value), Write(constraint.Limit));

    /// <summary>A peak is a ceiling that is optimised too.</summary>
    private Symbol Height(Constraint peak) =>
        new(Invariant($"{vocabulary.Unused("z", "zeta", "Z")}_{Model.Constraints.IndexOf(peak) + 1}"));

    private Formula Total(Functional functional) =>
        (functional.Running.IsZero ? Formula.Zero : Operation.Of(Operation.Integral, Write(functional.Running)))
        + Write(functional.Final).Substitute(symbol =>
            symbol.Dependence == Dependence.Time && symbol.Name == "t" ? vocabulary.EndTime
            : symbol.Dependence > Dependence.Setting ? symbol.Qualified(Qualifier.AtEnd)
            : symbol);

    private Formula Lower(Control control) => Bound("min", control.Lower, control);

    private Formula Upper(Control control) => Bound("max", control.Upper, control);

    /// <summary>An array of bounds has no name of its own.</summary>
    private Formula Bound(string end, Node value, Control control) => value.Role == Role.Table
        ? vocabulary.Element($"{control.Quantity.Name}_{end}", control.Quantity, value.Indices)
        : Write(value);

    private Symbol Costate(Quantity state) => vocabulary.Of(Role.Costate, state);

    private Formula Write(Node node) => workings.Transcriber.Write(node);

    private Node Weighted(Func<Functional, Node> part) => Graph.Total(Model.Constraints.Select(constraint => Graph.Sum(
        Graph.Variables.For(constraint.Quantity.Shape), Graph.Leaf(Role.Weight, constraint.Quantity) * part(constraint.Value))));
}
