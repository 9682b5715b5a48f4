using EpiDsl.Generator.Algebra;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Derivations;

using Quantity = Generator.Algebra.Quantity;

/// <summary>F and V, the disease-free state, and R0.</summary>
internal static class ReproductionStatements
{
    private const int MostInfected = 40;

    public static IEnumerable<Statement> Of(Workings workings, NextGenerationMatrix? numbers, ReproductionFormula? formula)
    {
        int[] infected = [.. Enumerable.Range(0, workings.States.Length).Where(IsInfected)];
        TooLongException.ThrowIf(infected.Length > MostInfected);
        Quantity[] states = Array.ConvertAll(infected, i => workings.States[i]);
        MatrixEquation f = Matrix(workings.Vocabulary.NewInfections, i => workings.Equations.Infections[i]);
        MatrixEquation v = Matrix(workings.Vocabulary.Transitions, i => workings.Equations.Infections[i] - workings.Equations.Rhs[i]);
        IEnumerable<Symbol> order = states.Select(state => workings.Vocabulary.Named(state.Name));
        return
        [
            .. PastedInfections.Split(workings) is { } split ? [split] : (Statement[])[],
            new Remark(
                "At the disease-free state, ", f.Name, " holds the new infections and ", v.Name, " all other movement, for ", order, "."),
            f,
            v,
            .. workings.Legend(f).Concat(workings.Legend(v)).Take(1),
            .. formula?.Sizes.Concat(formula.DiseaseFree).ToArray() is [_, ..] values
                ? values.Prepend<Statement>(new Remark("The disease-free state has"))
                : [],
            .. numbers is null ? [] : Number(numbers.ReproductionNumber, formula, workings),
        ];

        // The analysis also counts compartments from which infection comes back, and leaves out mere counters.
        bool IsInfected(int i) =>
            numbers?.Compartments.Any(name => name.Split('[')[0] == workings.States[i].Name) ?? workings.Model.Compartments[i].IsInfected;

        MatrixEquation Matrix(string name, Func<int, Node> rate) =>
            workings.Matrix(name, workings.Partials.Of([.. infected.Select(rate)], states), WithoutInfection);

        Formula WithoutInfection(Node entry) => workings.Transcriber
            .Write(workings.Graph.Rewrite([entry], node => IsEmpty(node) ? workings.Graph.Zero : node)[0])
            .Substitute(symbol => symbol.Dependence.HasFlag(Dependence.State) ? symbol.Qualified(Qualifier.DiseaseFree) : (Formula?)null);

        bool IsEmpty(Node node) => node.Role == Role.State && (states.Contains(node.Quantity) || formula?.Empty.Contains(node) == true);
    }

    private static IEnumerable<Statement> Number(double number, ReproductionFormula? formula, Workings workings)
    {
        Formula r0 = new Symbol("R0");
        yield return new Remark(
            r0,
            " is the spectral radius of ",
            new Symbol(workings.Vocabulary.NewInfections) * Operation.Of(Op.Power, new Symbol(workings.Vocabulary.Transitions), -1),
            workings.Model.Controls.Count > 0 ? ", with the controls at their baselines." : ".",
            formula is null ? " It has no short formula here." : "");
        if (formula is not null)
        {
            yield return new Equation(r0, formula.Value);
        }

        yield return new Equation(r0, new Term(new(Format.Rounded(number, 8))));
        if (formula?.Square is { } square)
        {
            yield return new Remark("Many papers report its square, which counts both steps of the cycle as one generation:");
            yield return new Equation(r0.Power(2), square);
            yield return new Equation(r0.Power(2), new Term(new(Format.Rounded(number * number, 8))));
        }

        if (formula?.Caveat is { } caveat)
        {
            yield return new Remark(caveat);
        }
    }
}
