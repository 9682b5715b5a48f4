using EpiDsl.Generator.Algebra;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Derivations;

/// <summary>The constant value of a control, or of a coverage, at which R0 is 1. It may lie beyond what can be done.</summary>
internal sealed record CriticalValue(Symbol Name, Formula? Formula, double Value, bool IsWithinBounds);

/// <summary>R0 with the controls as symbols, and what would bring it to 1.</summary>
internal sealed record ControlThresholds(Formula? Controlled, CriticalValue[] Critical)
{
    private const int MostControls = 12;

    /// <param name="model">The model.</param>
    /// <param name="r0">R0 at the baselines.</param>
    /// <param name="options">The user's choices.</param>
    /// <param name="derive">R0 with some controls as symbols.</param>
    public static ControlThresholds Of(
        RationalModel model, ReproductionFormula r0, AnalysisOptions options, Func<Node[], ReproductionFormula?> derive)
    {
        Model present = model.Present.Model;

        // A control that infects, or that empties a closed population's susceptibles, leaves no R0 of the same form.
        Node[] controls = [.. model.Workings.Model.Controls
            .SelectMany(control => WrittenOut.Leaves(model.Workings.Graph, Role.Control, control.Quantity))];
        ReproductionFormula? controlled = controls.Length is 0 or > MostControls ? null
            : Checked(controls)
                ?? (controls.Length > 1 ? Checked(Array.FindAll(controls, control => Checked([control]) is not null)) : null);
        Symbol[] used =
            [.. controlled?.Value.Symbols.Where(symbol => symbol.Leaf?.Role == Role.Control).DistinctBy(symbol => symbol.Key) ?? []];
        IEnumerable<Symbol> shares = model.Assumptions
            .Select(share => (1 - share).Atom).OfType<Symbol>().Where(symbol => symbol.Leaf?.Role == Role.Parameter);
        return new(
            used is [] ? null : controlled!.Value,
            [
                .. used.Select(control => Solve(controlled!, control, Bounds(control.Leaf!))).OfType<CriticalValue>(),
                .. shares.Select(share => Solve(r0, share, (0, 1))).OfType<CriticalValue>().Where(critical => critical.IsWithinBounds),
            ]);

        (double Lower, double Upper) Bounds(Node control) =>
            (present.LowerBounds[WrittenOut.Position(control)], present.UpperBounds[WrittenOut.Position(control)]);

        ReproductionFormula? Checked(Node[] symbolic) => derive(symbolic) is { } formula && model.Witnesses.Index().All(each =>
        {
            Model changed = each.Item.Model.Clone();
            foreach ((int i, Node control) in symbolic.Index())
            {
                (double lower, double upper) = Bounds(control);
                changed.Set(model.NameOf(model.Symbol(control)),
                    double.Lerp(lower, Math.Min(upper, lower + 1), 1 / (2.3 + i + each.Index)));
            }

            return Witness.Agree(formula.Value.Evaluate(model.At(each.Item with { Model = changed })), Numerical(changed));
        }) ? formula : null;

        double Numerical(Model changed)
        {
            try
            {
                return changed.ReproductionNumber(options);
            }
            catch (ModelException)
            {
                return double.NaN;
            }
        }

        CriticalValue? Solve(ReproductionFormula number, Symbol x, (double Lower, double Upper) bounds)
        {
            double Excess(double at) => number.Value.Evaluate(model.At(model.Present, symbol => symbol.Key == x.Key ? at : null)) - 1;
            double top = Math.Min(bounds.Upper, 1e9);
            if (!(Excess(bounds.Lower) > 0 && Excess(top) < Excess(bounds.Lower)))
            {
                return null;
            }

            Formula? formula = model.Ring.Attempt(() =>
                (model.Ring.Of(model.WithoutZeros(number.Square ?? number.Value, x)) - model.Ring.One)
                    .Root(model.Ring.Variable(x)) is { } root
                    ? new[] { model.Forms.Of(root), model.Forms.Plain(root) }.FirstOrDefault(written => !written.Holds(x)
                        && (model.Present.Value(x.Leaf!) == 0 || !model.Thresholds.Any(strain => written.Holds(strain.Name)))
                        && written.Symbols.All(symbol =>
                            model.Definitions.All(each => each.Left.Atom!.Key != symbol.Key || !each.Right.Holds(x))))
                    : null);
            double value = formula?.Evaluate(model.At(model.Present)) ?? double.NaN;
            if (Excess(top) > 0)
            {
                bool isRoot = value > top && Witness.Agree(Excess(value), 0, 1);
                return new(x, isRoot ? formula : null, isRoot ? value : double.NaN, IsWithinBounds: false);
            }

            double found = MathNet.Numerics.RootFinding.Bisection.TryFindRoot(Excess, bounds.Lower, top, 1e-12, 200, out double at)
                ? at
                : value;
            Model changed = present.Clone();
            changed.Set(model.NameOf(x), double.IsFinite(found) ? found : bounds.Lower);
            return Witness.Agree(Numerical(changed), 1)
                ? new(x, Witness.Agree(value, found) ? formula
                : null, found, IsWithinBounds: true) : null;
        }
    }

    public IEnumerable<Statement> Statements(Symbol r0)
    {
        if (Controlled is not null)
        {
            yield return new Remark("With the controls held constant, the reproduction number is");
            yield return new Equation(r0, Controlled);
        }

        foreach ((Symbol name, Formula? formula, double value, bool isWithin) in Critical)
        {
            string number = $"{Format.Number(value, 8)}{(isWithin ? "" : ", which is beyond its upper bound")}";
            yield return double.IsNaN(value)
                ? new Remark("No value of ", name, " within its bounds brings it to 1 alone.")
                : new Remark("With all else as it is, ", name, $" brings it to 1 at {number}{(formula is null ? "." : ":")}");
            if (formula is not null)
            {
                yield return new Equation(name, formula);
            }
        }
    }
}
