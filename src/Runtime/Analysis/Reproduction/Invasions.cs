using EpiDsl.Numerics;

namespace EpiDsl.Analysis;

/// <summary>The next-generation method at an endemic state, for the strains that are absent from it.</summary>
internal static class Invasions
{
    public static IEnumerable<Invasion> At(VectorField field, ModelStructure structure, double[] x, int equilibrium)
    {
        int[] absent = Array.FindAll(structure.Infected, i => x[i] == 0), resident = [.. structure.Infected.Except(absent)];
        if (absent is [] || resident is [])
        {
            return [];
        }

        SquareMatrix f = field.InfectionJacobian(x, absent), net = field.Jacobian(x, absent);
        AddTakeovers(field, x, absent, resident, f);
        var parts = new NextGeneration(f, SquareMatrix.Of(f.Size, (i, j) => NextGeneration.Transitions(f[i, j], net[i, j])));
        return parts.Strains()
            .Select(strain =>
                Answer.OrNull(() => new Invasion(Names(absent.At(strain)), Names(resident), equilibrium, parts.Radius(strain))))
            .OfType<Invasion>();

        string[] Names(int[] states) => Array.ConvertAll(states, field.Compartments.NameAt);
    }

    /// <summary>
    /// A host that the invader takes from the resident is a new infection of the invader's, though it was infected before.
    /// </summary>
    private static void AddTakeovers(VectorField field, double[] x, int[] absent, int[] resident, SquareMatrix f)
    {
        var takeovers = field.Kernels.Info.Routes.Where(route => !route.Flow.IsInfected)
            .SelectMany(route => route.Moves(field.Compartments))
            .Where(move => resident.Contains(move.From) && absent.Contains(move.To))
            .ToList();
        for (int j = 0; j < absent.Length && takeovers.Count > 0; j++)
        {
            double[] slopes = field.OutputChange(x, new double[x.Length].With([absent[j]], 1));
            takeovers.ForEach(move => f[Array.IndexOf(absent, move.To), j] += slopes[move.Output] / field.Units.Sizes[move.To]);
        }
    }
}
