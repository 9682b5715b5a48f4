using EpiDsl.Generator.Algebra;

namespace EpiDsl.Tool.Derivations;

/// <summary>
/// Whether R0 &lt; 1 makes the disease-free state attract the whole invariant region (Shuai and van den Driessche 2013). The infected
/// follow
/// x' = (F − V) x − f. If f ≥ 0 there, F ≥ 0 and V is an M-matrix, then x dies out as fast as the linear system does. If the uninfected
/// are also bounded, and without infection linear and stable, they then tend to the disease-free state. Each condition is proved from
/// signs, and none from numbers.
/// </summary>
/// <param name="IsShown">Whether all that was proved.</param>
/// <param name="Lyapunov">The linear function of the infected that falls, if it is short.</param>
/// <param name="Reason">The conclusion, or the step that failed.</param>
internal sealed record GlobalStability(bool IsShown, Formula? Lyapunov, Remark Reason)
{
    public static GlobalStability NotShown(params object[] why) => new(false, null, new(["Global stability was not shown: ", .. why, "."]));

    public static GlobalStability Of(RationalModel model, InvariantRegion region)
    {
        if ((Uninfected(model, region) ?? Splitting(model) ?? Remainder(model, region)) is { } obstacle)
        {
            return obstacle;
        }

        return model.Witnesses.Any(witness => witness.Matrix.ReproductionNumber < 1 && witness.Endemic.Any())
            ? NotShown("an endemic state was found below the threshold")
            : new(
                true,
                model.Ring.Attempt(() => LyapunovFunction(model)),
                new(
                    "In the invariant region the infected compartments grow no faster than their linearisation says. Without infection, "
                    + "the others settle. So the disease-free state is globally asymptotically stable there if ",
                    EquilibriumStatements.Compared(model.Fresh("R0", "R0_all"), isAbove: false),
                    "."));
    }

    private static Ratio Linear(RationalModel model, int i, int[] columns) =>
        model.Ring.Sum(columns.Select(j => model.Jacobian[i][j] * (model.Ring.Of(model.Variables[j]) - model.DiseaseFree[j])));

    private static GlobalStability? Uninfected(RationalModel model, InvariantRegion region)
    {
        (Ring ring, Ratio[] rates, int[] states) = (model.Ring, model.Rates!, model.Uninfected);
        if (region.MayTurnNegative is [var negative, ..])
        {
            return NotShown(model.Symbol(model.States[negative]), " may turn negative");
        }

        KeyValuePair<char, Ratio>[] nobody = [.. model.Infected.Select(i => KeyValuePair.Create(model.Variables[i], ring.Zero))];
        if (states.Any(i => !(rates[i].With(nobody) - Linear(model, i, states)).IsZero))
        {
            return NotShown("without infection, the equations are not linear");
        }

        if (!IsStable(states, out int zeros) || zeros != model.Totals.Length
            || model.Totals.Any(weights => !model.Dot(weights, rates).IsZero))
        {
            return NotShown(zeros > model.Totals.Length
                ? "there is a continuum of disease-free states, so no single one attracts"
                : "without infection, the population was not shown to settle");
        }

        // What has no bound of its own is bounded all the same if it is linear, stable, and driven by what is bounded.
        int[] open = Array.FindAll(states, i => !region.IsBounded(i));
        return open.All(i => (rates[i] - Linear(model, i, [.. model.All])).IsZero) && IsStable(open, out zeros) && zeros == 0
            ? null
            : NotShown("no bound was found for ", open.Select(i => model.Symbol(model.States[i])));

        bool IsStable(int[] some, out int zeroRoots) =>
            LocalStability.Factors(ring, [.. some.Select(i => Array.ConvertAll(some, j => model.Jacobian[i][j]))], out zeroRoots)
                .All(factor =>
                LocalStability.Conditions(ring, factor.Coefficients.Length - 1).All(each => model.Signs.Of(each(factor.Coefficients)) > 0));
    }

    private static Ratio Transition(RationalModel model, int i, int j) => model.NewInfections[i][j] - model.Jacobian[i][j];

    private static GlobalStability? Splitting(RationalModel model)
    {
        int[] x = model.Infected;
        bool hasSigns = x.All(i => x.All(j =>
            model.Signs.IsNotNegative(model.NewInfections[i][j]) && (i == j || model.Signs.IsNotNegative(-Transition(model, i, j)))));
        return hasSigns && Enumerable.Range(1, x.Length).All(order =>
            model.Signs.Of(Substitution.Determinant(model.Ring, order, (i, j) => Transition(model, x[i], x[j]))) > 0)
            ? null
            : NotShown("the new infections and the transitions were not shown to have the signs that the next-generation method needs");
    }

    private static GlobalStability? Remainder(RationalModel model, InvariantRegion region) => model.Infected
        .Select(i => (State: model.Symbol(model.States[i]), Shortfall: Linear(model, i, model.Infected) - model.Rates![i]))
        .Where(each => !region.IsNotNegative(each.Shortfall))
        .Select(each => NotShown(
            "the rate of ", each.State, " exceeds its linearisation by ", model.Forms.Plain(-each.Shortfall),
                ", which may be positive in the region"))
        .FirstOrDefault();

    /// <summary>
    /// u·x, where u F V⁻¹ = R0 u; its rate is at most (1 − 1/R0) u F x. With several strains u (V − F) = 1 serves, and the rate is at most
    /// minus the number infected.
    /// </summary>
    private static Formula? LyapunovFunction(RationalModel model)
    {
        (Ring ring, int[] x) = (model.Ring, model.Infected);
        Ratio[]? u;
        if (model.Present.Analysis.Strains is [var only] && model.Thresholds is [var strain])
        {
            int[] own = Array.FindAll(x, i => only.Compartments.Contains(model.NameOf(model.States[i])));
            int entered = own.First(i => own.Any(j => !model.NewInfections[i][j].IsZero));
            int infectious = own.First(j => own.Any(i => !model.NewInfections[i][j].IsZero));
            Ratio r0 = ring.Of(ring.Variable(strain.Name));
            Ratio Column(Ratio[] weights, int j) =>
                model.Dot(weights, x.Select(i => (model.NewInfections[i][j] / r0) - Transition(model, i, j)));
            u = Substitution.Linear(ring, x.Length, weights =>
                x.Where(j => j != infectious).Select(j => Column(weights, j)).Append(weights[Array.IndexOf(x, entered)] - ring.One));
            u = u is not null && model.Witnesses.Select(witness => model.At(witness)).All(value => Witness.Agree(
                Column(u, infectious).Evaluate(value),
                0,
                (u[Array.IndexOf(x, infectious)] * Transition(model, infectious, infectious)).Evaluate(value))) ? u : null;
        }
        else
        {
            u = Substitution.Linear(ring, x.Length, weights =>
                x.Select(j => model.Dot(weights, x.Select(i => model.Jacobian[i][j])) + ring.One));
        }

        return u is null ? null : Formula.Sum(x.Select((i, k) => model.Forms.Plain(u[k]) * model.Symbol(model.States[i])));
    }

    public static GlobalStability? Obstacle(RationalModel model) =>
        model.Workings.Model.Pulses.Count + model.Workings.Model.Triggers.Count > 0
        || model.Workings.Equations.Rhs.Any(rate => rate.DependsOn(Dependence.Time | Dependence.Input))
            ? NotShown("the model has pulses, events, or rates that may change with time")
            : model.Rates is null ? NotShown("a rate is no quotient of polynomials in the compartments") : null;
}
