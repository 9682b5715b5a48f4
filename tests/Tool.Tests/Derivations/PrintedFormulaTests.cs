using System.Xml.Linq;
using EpiDsl.Generator.Tests;
using EpiDsl.Tests;
using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Derivations;

namespace EpiDsl.Tool.Tests.Derivations;

/// <summary>Every printed formula of random models, half of them stratified, parses back and gives what the kernels give.</summary>
public class PrintedFormulaTests
{
    private const int Count = 16;
    private const double Tolerance = 1e-10;

    private static readonly ModelFile Models = ModelFile.Compile(
        "Random.cs",
        "using EpiDsl;"
            + string.Concat(
                Enumerable.Range(0, Count).Select(seed => $"[EpiModel]{new RandomModel(seed).Attributes} partial class M{seed};")),
        Workspace.SharedCache,
        default);

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, Count)];

    [Theory, MemberData(nameof(Seeds))]
    public void Formulas_evaluate_to_the_values_of_the_kernels(int seed)
    {
        Model model = Models.Load($"M{seed}").Model;
        var (derivation, random) = (new ModelDerivation(model, default), new Random(seed));
        (double t, double[] x, double[] u, double[] λ) =
            (0.3, Draw(model.Info.Compartments), Draw(model.Info.Controls), Draw(model.Info.Compartments));
        var parsed = new ParsedBack(model, t, x, u, λ);

        Close.Mixed(model.RhsAt(t, x, u), Rates(derivation.Dynamics), Tolerance);
        Close.Mixed(model.CostateAt(t, x, u, λ), Rates(derivation.Costates!), Tolerance);
        Close.Mixed(model.Hamiltonian(t, x, u, λ), Values(derivation.Hamiltonian!.Equations.Single())[0], Tolerance);

        double[] jacobian = new double[x.Length * x.Length];
        foreach (Equation entry in derivation.Jacobian.Equations)
        {
            (int Offset, int Count)[] block = [.. Left(entry).Of.Select(state => model.Info.Compartments.Find(state.Name)!.Value)];
            foreach ((int i, double value) in Values(entry).Index())
            {
                jacobian[((block[0].Offset + (i / block[1].Count)) * x.Length) + block[1].Offset + (i % block[1].Count)] = value;
            }
        }

        Close.Mixed(model.JacobianAt(t, x, u), jacobian, Tolerance);
        foreach (Equation law in derivation.ControlLaws!.Statements.Zip(derivation.ControlLaws.Statements.Skip(1).Append(null))
            .Where(pair =>
                pair is (Equation { Right.Atom: Operation { Op: Generator.Algebra.Op.Min } },
                    not Remark { Parts: ["This holds where ", ..] }))
            .Select(pair => (Equation)pair.First))
        {
            (int offset, int count) = model.Info.Controls.Find(Left(law).Name)!.Value;
            Close.Mixed(model.ControlAt(t, x, λ)[offset..(offset + count)], Values(law), 1e-7);
        }

        double[] Draw(Layout layout) => [.. Enumerable.Range(0, layout.Size).Select(_ => 0.2 + random.NextDouble())];

        double[] Rates(Chapter chapter) =>
            [.. chapter.Equations.Where(equation => Left(equation).Qualifier == Qualifier.Rate).SelectMany(Values)];

        double[] Values(Equation equation) => parsed.Values(
            equation.Right.ToString(),
            [.. Left(equation).Of.Append(Left(equation)).SelectMany(symbol => symbol.Groups, (_, group) => group.Text)]);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Formulas_have_no_clutter_and_their_mathml_is_well_formed(int seed)
    {
        var derivation = new ModelDerivation(Models.Load($"M{seed}").Model, default);
        Chapter[] chapters =
            [derivation.Dynamics, derivation.Jacobian, derivation.Hamiltonian!, derivation.Costates!, derivation.ControlLaws!];
        Assert.All(
            chapters.SelectMany(chapter => chapter.Equations),
            equation => Assert.DoesNotMatch(@"(?<![\w.^])[01]\*|[*^/][01](?![\d.e])|[-+*/] ?-", equation.Right.ToString()));
        Assert.All(
            chapters.SelectMany(chapter => chapter.Statements).SelectMany(MathMLBlocks.Of).Descendants(),
            element => Assert.Equal(Operands(element) ?? element.Elements().Count(), element.Elements().Count()));

        static int? Operands(XElement element) => element.Name.LocalName switch
        {
            "mfrac" or "msub" or "msup" or "munder" => 2,
            "msubsup" => 3,
            _ => null,
        };
    }

    private static Symbol Left(Equation equation) => (Symbol)equation.Left.Atom!;
}
