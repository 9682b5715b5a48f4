using EpiDsl.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Analysis;

/// <summary>
/// The infected compartments' dynamics split as x' = (F − V) x, into new infections and everything else (van den Driessche and
/// Watmough 2002).
/// </summary>
internal sealed record NextGeneration(SquareMatrix F, SquareMatrix V)
{
    public const string Endless =
        "There is no finite R0, because infection would last for ever even without new cases. Declare a way out of each "
        + "infected compartment, such as recovery or death, and declare every source of new cases as a Flow.";

    /// <summary>The linearisation at a disease-free state.</summary>
    public static NextGeneration At(VectorField field, ModelStructure structure, double[] x)
    {
        SquareMatrix f = field.InfectionJacobian(x, structure.Infected), v = field.Jacobian(x, structure.Infected);
        for (int i = 0; i < v.Values.Length; i++)
        {
            v.Values[i] = Transitions(f.Values[i], v.Values[i]);
        }

        return new(f, v);
    }

    /// <summary>Infections less the net rate, without the rounding error that is left where they cancel.</summary>
    public static double Transitions(double infections, double net) =>
        Math.Abs(infections - net) <= 4e-15 * Math.Abs(infections) ? 0 : infections - net;

    /// <summary>Whether some flow, or some term of an equation, is a new infection.</summary>
    public static bool IsDeclared(ModelInfo info) => info.Has(ModelTraits.InfectionTerms) || info.Outputs.Any(flow => flow.IsInfected);

    /// <exception cref="ModelException">The model does not say what is infected, or how.</exception>
    public static void RequireInfection(ModelInfo info)
    {
        if (!info.Compartments.Any(compartment => compartment.IsInfected))
        {
            throw new ModelException(
                "No compartment is marked as infected, so there is no R0. Declare each that carries infection with Infected = true.");
        }

        if (!IsDeclared(info))
        {
            throw new ModelException(
                "No flow is a new infection, and no term of an equation is plainly one, so there is no R0. Declare the infection "
                + "as a Flow, such as [Flow(\"S -> I\", \"beta*S*I\")], or mark an existing flow with Infection = true.");
        }
    }

    /// <summary>The spectral radius of F V⁻¹, from just the compartments that new infections enter.</summary>
    public double Radius()
    {
        LinearSystem transitions = FactorV();
        List<int> entered = [];
        for (int i = 0; i < F.Size; i++)
        {
            if (F.Row(i).ContainsAnyExcept(0))
            {
                entered.Add(i);
            }
        }

        var small = new SquareMatrix(entered.Count);
        for (int i = 0; i < entered.Count; i++)
        {
            double[] row = F.Row(entered[i]).ToArray();
            transitions.SolveTransposed(row);
            for (int j = 0; j < entered.Count; j++)
            {
                small[i, j] = row[entered[j]];
            }
        }

        return Spectrum.Radius(small);
    }

    /// <summary>The sets of compartments that keep infection going among themselves, in their declared order.</summary>
    public int[][] Strains() =>
    [
        .. StrongComponents.Of(F.Size, (i, j) => F[i, j] != 0 || V[i, j] != 0)
            .Where(part => F.Principal(part).Values.ContainsAnyExcept(0))
            .OrderBy(part => part[0]),
    ];

    /// <summary>The number of one of the <see cref="Strains"/>.</summary>
    public double Radius(int[] strain) => new NextGeneration(F.Principal(strain), V.Principal(strain)).Radius();

    /// <summary>K = F V⁻¹.</summary>
    public SquareMatrix Matrix()
    {
        LinearSystem transitions = FactorV();
        SquareMatrix k = F.Copy();
        for (int i = 0; i < k.Size; i++)
        {
            transitions.SolveTransposed(k.Row(i));
        }

        return k;
    }

    private LinearSystem FactorV()
    {
        if (!F.IsFinite || !V.IsFinite)
        {
            throw new ModelException(
                "There is no R0, because the rates have no finite slope where nobody is infected. Look for a power of an infected "
                + "compartment below 1, or a division by a population that is empty.");
        }

        // The time that a case spends infected, by the compartment in which it starts.
        SquareMatrix v = WithoutDeadEnds();
        double[] exits = [.. Enumerable.Range(0, v.Size).Select(j => v[j, j])], durations = Array.ConvertAll(exits, _ => 1.0);
        LinearSystem? transitions = v.Size > 0 ? v.Factor() : null;
        transitions?.SolveTransposed(durations);

        // Against the durations, this is about how many compartments a case passes through, which has no unit.
        const double MostPassages = 1e14;
        double[] weighted = [.. exits.Zip(durations, (exit, duration) => exit * duration)];
        transitions?.SolveTransposed(weighted);
        return transitions is not null && durations.Zip(weighted).All(each => each.First > 0 && each.Second < MostPassages * each.First)
            ? transitions
            : throw new ModelException(Endless);
    }

    /// <summary>
    /// V, with a way out of each compartment that nobody leaves and that infects nobody. F V⁻¹ does not depend on its rate.
    /// </summary>
    private SquareMatrix WithoutDeadEnds()
    {
        SquareMatrix v = V.Copy();
        for (int j = 0; j < v.Size; j++)
        {
            v[j, j] = v[j, j] == 0 && Vectors.MaxNorm([.. V.Column(j), .. F.Column(j)]) == 0 ? Vectors.MaxNorm(V.Values) : v[j, j];
        }

        return v;
    }
}
