using EpiDsl.Generator.Algebra;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Derivations;

/// <summary>
/// The coefficients a and b of Castillo-Chavez and Song (2004) where R0 = 1. Near there the infection z follows z' = a z²/2 + b δ z, where
/// δ is the parameter less its critical value.
/// </summary>
/// <param name="Parameter">The transmission rate that is varied.</param>
/// <param name="Critical">Its value at R0 = 1.</param>
/// <param name="A">The sum of v w w ∂²f/∂x∂x.</param>
/// <param name="B">The sum of v w ∂²f/∂x∂p.</param>
/// <param name="BackwardWhen">An inequality, if the direction depends on the values.</param>
/// <param name="Statements">The derivation.</param>
internal sealed record CentreManifold(
    Symbol Parameter, Formula Critical, Formula A, Formula B, Formula? BackwardWhen, Statement[] Statements)
{
    private const int LongestFormula = 250;

    /// <summary>For the strain whose number is R0. Null where there are no short formulas, or no isolated disease-free state.</summary>
    public static CentreManifold? Find(RationalModel model, IndexFormulas indices)
    {
        Ring ring = model.Ring;
        if (model.Thresholds.MaxBy(each => model.At(model.Present)(each.Name)) is not { } strain
            || Transmission(model, indices, strain) is not (> '\0' and var p))
        {
            return null;
        }

        Ratio critical = (indices.Following(strain.Raised, p) - ring.One).Root(p)!;
        Ratio[][] jacobian = Array.ConvertAll(model.Jacobian, row => Array.ConvertAll(row, AtThreshold));
        IReadOnlyList<string> members = model.Present.Analysis.Strains[strain.Strain].Compartments;
        int[] own = Array.FindAll(model.Infected, i => members.Contains(model.NameOf(model.States[i])));
        int entered = own.First(i => own.Any(j => !model.NewInfections[i][j].IsZero));
        int infectious = own.First(j => own.Any(i => !model.NewInfections[i][j].IsZero));
        Ratio[]? w = Substitution.Linear(
            ring, model.States.Length, x =>
                jacobian.Concat(model.Totals).Select(row => model.Dot(row, x)).Append(x[infectious] - ring.One));
        Ratio[]? v = Substitution.Linear(ring, model.States.Length, x =>
        [
            .. model.Infected.Select(j => model.Dot(jacobian.Select(row => row[j]), x)),
            .. model.Uninfected.Select(i => x[i]),
            x[entered] - ring.One,
        ]);
        if (w is null || v is null)
        {
            return null;
        }

        (Node Slope, Ratio Weight)[] slopes =
        [
            .. from k in model.Infected
            from i in model.All
            where !v[k].IsZero && !w[i].IsZero
            select (ForwardMode.Derivative(model.System.Rates[model.States[k]], model.States[i]), v[k] * w[i]),
        ];
        Ratio a = ring.Sum(slopes.SelectMany(_ => model.All.Where(j => !w[j].IsZero), (first, j) =>
            first.Weight * w[j] * AtThreshold(model.AtRest(ForwardMode.Derivative(first.Slope, model.States[j])))));
        Ratio b = ring.Sum(
            slopes.Select(first => first.Weight * indices.Following(model.AtRest(first.Slope), p).Derivative(p).With(p, critical)));
        var found = new CentreManifold((Symbol)ring[p], Short(critical), Short(a), Short(b), null, []);
        return model.Witnesses.All(witness => found.Meets(model, witness, strain, slopes, w))
            ? found.Explained(model, strain, a * b, model.Symbol(model.States[entered]), model.Symbol(model.States[infectious]))
            : null;

        Ratio AtThreshold(Ratio ratio) => indices.Following(ratio, p).With(p, critical);

        Formula Short(Ratio ratio) =>
            model.Forms.Plain(ratio) is { Size: <= LongestFormula } formula ? formula : throw new TooLongException();
    }

    /// <summary>A parameter that enters the new infections, raises R0 linearly, and leaves the disease-free state alone.</summary>
    private static char Transmission(RationalModel model, IndexFormulas indices, Threshold strain) => model.Parameters
        .Select(parameter => model.Ring.Variable(model.Symbol(parameter)))
        .Where(x => indices.Following(strain.Raised, x) is var raised && raised.Numerator.Degree(x) == 1 && !raised.Denominator.Holds(x)
            && model.DiseaseFree.All(size => !indices.Following(size, x).Holds(x))
            && model.NewInfections.SelectMany(row => row).Any(entry => indices.Following(entry, x).Holds(x))
            && raised.Derivative(x).Evaluate(model.At(model.Present)) > 0
            && (raised - model.Ring.One).Root(x)?.Evaluate(model.At(model.Present)) > 0)
        .OrderBy(x => indices.Following(strain.Raised, x).ExponentOf(model.Ring.Monomial(x.ToString())) != 1)
        .ThenBy(x => !((Symbol)model.Ring[x]).Name.StartsWith('b') && !((Symbol)model.Ring[x]).Name.StartsWith('β'))
        .FirstOrDefault();

    /// <summary>Against the numerical R0 at the critical value, and differences of the Jacobian along w and in the parameter.</summary>
    private bool Meets(RationalModel model, Witness witness, Threshold strain, (Node Slope, Ratio Weight)[] slopes, Ratio[] w)
    {
        Func<Symbol, double> value = model.At(witness);
        double critical = Critical.Evaluate(value), a = A.Evaluate(value);
        (Witness at, Witness above, Witness below) = (With(critical), With(critical * 1.0001), With(critical * 0.9999));
        double[] direction = Array.ConvertAll(w, each => each.Evaluate(value)), weights =
            [.. slopes.Select(each => each.Weight.Evaluate(value))];
        double length = witness.Matrix.DiseaseFreeState.Max() / direction.Max(Math.Abs);
        return !(critical > 0) || (Witness.Agree(strain.Formula.Evaluate(model.At(at)), 1)
            && Witness.Agree(
                B.Evaluate(value), (Growth(above, 0) - Growth(below, 0)) / (0.0002 * critical), 10 * Math.Abs(B.Evaluate(value)))
            && Enumerable.Range(3, 12).Select(k => length * Math.Pow(0.1, k)).Any(h =>
                Witness.Agree(a, (Growth(at, h) - Growth(at, -h)) / (2 * h), a == 0 ? 1e-6 : 100 * Math.Abs(a))));

        Witness With(double rate)
        {
            Model changed = witness.Model.Clone();
            changed.Set(model.NameOf(Parameter), rate);
            return witness with { Model = changed };
        }

        double Growth(Witness values, double h) => slopes.Select((each, i) => weights[i] * Evaluator.Evaluate(each.Slope, leaf =>
            values.Value(leaf) + (Array.IndexOf(model.States, leaf) is >= 0 and var j ? h * direction[j] : 0))!.Value).Sum();
    }

    private CentreManifold Explained(RationalModel model, Threshold strain, Ratio product, Symbol entered, Symbol infectious)
    {
        Func<Symbol, double> value = model.At(model.Present);
        (Symbol a, Symbol b) = (model.Fresh("a", "a_c"), model.Fresh("b", "b_c"));
        int sign = model.Signs.Of(product);
        Ratio open = product.Part((factor, _) => model.Signs.Of(factor) == 0);
        Formula? when = null;
        if (sign == 0 && open.Factors is [(var only, 1)])
        {
            Term[] terms = model.Forms.Plain(model.Ring.Factored(model.Signs.Of(product / open) > 0 ? only : -only)).Upright(value).Terms;
            when = Operation.Of(
                Op.Less, -Formula.Sum(terms.Where(term => term.IsNegative)), Formula.Sum(terms.Where(term => !term.IsNegative)));
        }

        string present =
            $" At the present values, {a.Name} = {Format.Number(A.Evaluate(value))} and {b.Name} = {Format.Number(B.Evaluate(value))}"
            + $", so it is {Direction(value)}.";
        return this with
        {
            BackwardWhen = when,
            Statements =
            [
                new Remark(Operation.Of(Op.Equal, strain.Name, 1), " where"),
                new Equation(Parameter, Critical),
                new Remark(
                    "There the Jacobian has a zero eigenvalue. Its right eigenvector is taken with 1 for ", infectious,
                    ", and its left one with 1 for ", entered, ". The coefficients of Castillo-Chavez and Song are then"),
                new Equation(a, A),
                new Equation(b, B),
                sign != 0 ? new Remark($"The bifurcation is always {(sign > 0 ? "backward" : "forward")}.")
                    : when is null ? new Remark("The bifurcation is backward exactly when they have the same sign." + present)
                    : new Remark("The bifurcation is backward exactly when ", when, "." + present),
            ],
        };
    }

    public string Direction(Func<Symbol, double> value) =>
        (A.Evaluate(value) * B.Evaluate(value)) switch { > 0 => "backward", < 0 => "forward", _ => "undecided" };
}
