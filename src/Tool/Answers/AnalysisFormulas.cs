using EpiDsl.Generator.Algebra;
using EpiDsl.Tool.Derivations;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Answers;

/// <summary>The formulas in <c>analyze --json</c>. Each is text in the model language, which may use R0 and the definitions.</summary>
internal sealed class AnalysisFormulas
{
    private readonly ModelAnalysis analysis;
    private readonly SteadyFormulas? formulas;
    private readonly JsonFields definitions = [];

    public AnalysisFormulas(ModelAnalysis analysis, ReproductionFormula? r0, SteadyFormulas? formulas)
    {
        (this.analysis, this.formulas) = (analysis, formulas);
        foreach (Equation definition in (r0?.Sizes ?? []).Concat(formulas?.Model.Definitions ?? []))
        {
            definitions[$"{definition.Left}"] = $"{definition.Right}";
        }
    }

    /// <summary>The fields that stand at the top. <see cref="Of(Equilibrium, JsonFields)"/> adds to their definitions.</summary>
    public JsonFields Fields(Formula?[] strains, Bifurcation? fold)
    {
        Threshold? Threshold(int strain) => formulas?.Model.Thresholds.FirstOrDefault(each => each.Strain == strain);
        JsonFields Indices(int strain) => Threshold(strain) is { } found ? Texts(formulas!.StrainIndices[found]) : [];
        int greatest = analysis.Strains.Index().OrderByDescending(each => each.Item.ReproductionNumber).FirstOrDefault().Index;
        return new()
        {
            ["definitions"] = definitions,
            ["r0SensitivityFormulas"] = Indices(greatest),
            ["declaredParameters"] = Texts(formulas?.Followers ?? []),
            ["r0ControlFormula"] = formulas?.Controls?.Controlled?.ToString(),
            ["criticalValues"] = (formulas?.Controls?.Critical ?? []).Select(critical => new JsonFields
            {
                ["name"] = critical.Name.Key,
                ["formula"] = critical.Formula?.ToString(),
                ["value"] = critical.Value,
                ["withinBounds"] = critical.IsWithinBounds,
            }),
            ["reproductionNumbers"] = analysis.Strains.Select((strain, i) => new JsonFields
            {
                ["compartments"] = strain.Compartments,
                ["r0"] = strain.ReproductionNumber,
                ["formula"] = strains[i]?.ToString(),
                ["sensitivity"] = strain.Sensitivity,
                ["sensitivityFormulas"] = Indices(i),
            }),
            ["invasionNumbers"] = analysis.Invasions.Select(invasion => new JsonFields
            {
                ["invader"] = invasion.Invader,
                ["resident"] = invasion.Resident,
                ["value"] = invasion.Number,
                ["equilibrium"] = invasion.Equilibrium,
            }),
            ["endemicPolynomial"] = formulas?.Endemic.FirstOrDefault(state => state.Coefficients is not null) is { } roots
                ? Polynomial(roots)
                : null,
            ["centreManifold"] = formulas?.CentreManifold is { } centre ? Of(centre, fold) : null,
            ["globalStability"] = new JsonFields
            {
                ["shown"] = formulas?.GlobalStability.IsShown ?? false,
                ["lyapunov"] = formulas?.GlobalStability.Lyapunov?.ToString(),
                ["reason"] = formulas?.GlobalStability.Reason.ToString() ?? "Global stability was not shown: the model has no formulas.",
            },
        };
    }

    /// <summary>Adds an equilibrium's formulas to its numbers.</summary>
    public JsonFields Of(Equilibrium numbers, JsonFields fields)
    {
        (fields["formulas"], fields["characteristicFormulas"], fields["characteristicFactors"], fields["sensitivityFormulas"]) =
            (null, null, null, null);
        if (formulas is not null && numbers.Kind == EquilibriumKind.DiseaseFree)
        {
            fields["formulas"] = ByState(i => formulas.DiseaseFree[i].Right);
            Add(formulas.DiseaseFreeStability, formula => formula);
        }
        else if (formulas?.Endemic.FirstOrDefault(each => each.Describes(numbers)) is { Coefficients: null or { Length: 3 } } state)
        {
            // The two roots of a quadratic have names of their own.
            string suffix = state.Coefficients is null ? "" : Invariant($"_{analysis.Equilibria.ToList().IndexOf(numbers)}");
            Formula Renamed(Formula formula) =>
                formula.Substitute(symbol =>
                    state.Stars.Any(star => star.Key == symbol.Key) ? new Symbol(symbol.Name + suffix) : (Formula?)null);
            Equation[] chain = [.. state.Coefficients is null ? [] : (Equation[])[RootOf(state, numbers)], .. state.Formulas];
            Array.ForEach(chain, equation => definitions[$"{Renamed(equation.Left)}"] = $"{Renamed(equation.Right)}");
            fields["formulas"] =
                ByState(i => Renamed(Array.Find(chain, equation => equation.Left.Holds(state.Stars[i]))?.Right ?? Formula.Zero));
            fields["sensitivityFormulas"] = formulas.EndemicIndices.TryGetValue(state, out var indices)
                ? JsonFields.ByName(state.Occupied.Select(Name), (_, k) => Texts(indices[state.Occupied[k]]))
                : null;
            Add(state.Stability, Renamed);
        }

        return fields;

        void Add(LocalStability? stability, Func<Formula, Formula> renamed)
        {
            fields["characteristicFormulas"] = stability?.Coefficients.Select(each => $"{renamed(each)}");
            fields["characteristicFactors"] = stability?.FactorCoefficients.Select(factor => factor.Select(each => $"{renamed(each)}"));
        }
    }

    private static JsonFields Texts(OrderedDictionary<Symbol, Formula> indices) =>
        JsonFields.ByName(indices.Keys.Select(symbol => symbol.Key.Replace(", ", ",")), (_, i) => $"{indices.GetAt(i).Value}");

    private static JsonFields Texts(Equation[] equations) =>
        JsonFields.ByName(equations.Select(equation => $"{equation.Left}"), (_, i) => $"{equations[i].Right}");

    private string Name(int state) => formulas!.Model.NameOf(formulas.Model.States[state]);

    private JsonFields ByState(Func<int, Formula> formula) =>
        JsonFields.ByName(formulas!.Model.All.Select(Name), (_, i) => $"{formula(i)}");

    /// <summary>In whichever form of the quadratic formula loses no digits at the present values.</summary>
    private Equation RootOf(EndemicState state, Equilibrium numbers)
    {
        Func<Symbol, double> value = state.At(formulas!.Model.Present, numbers);
        (Formula a, Formula b, Formula c) = (state.Coefficients![0], state.Coefficients[1], state.Coefficients[2]);
        Formula root = Operation.Of(Function.Sqrt, b.Power(2) - (4 * a * c)), sum = b.Evaluate(value) < 0 ? root - b : -root - b;
        Symbol x = state.Stars[state.Root];
        return new(x, new[] { sum / (2 * a), 2 * c / sum }.MinBy(each => Math.Abs(each.Evaluate(value) - value(x)))!);
    }

    private JsonFields Polynomial(EndemicState state) => new()
    {
        ["variable"] = Name(state.Root),
        ["coefficients"] = state.Coefficients!.Select(each => $"{each}"),
        ["root"] = state.Stars[state.Root].Key,
        ["compartments"] = Texts(state.Formulas),
    };

    private JsonFields Of(CentreManifold centre, Bifurcation? fold)
    {
        Func<Symbol, double> value = formulas!.Model.At(formulas.Model.Present);
        return new()
        {
            ["parameter"] = formulas.Model.NameOf(centre.Parameter),
            ["value"] = centre.Critical.Evaluate(value),
            ["a"] = centre.A.Evaluate(value),
            ["b"] = centre.B.Evaluate(value),
            ["direction"] = centre.Direction(value),
            ["valueFormula"] = $"{centre.Critical}",
            ["aFormula"] = $"{centre.A}",
            ["bFormula"] = $"{centre.B}",
            ["backwardWhen"] = centre.BackwardWhen?.ToString(),
            ["fold"] = fold is null ? null : new JsonFields { ["value"] = fold.Value, ["r0"] = fold.ReproductionNumber },
        };
    }
}
