using EpiDsl.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Analysis;

/// <summary>
/// The next-generation radius at any state. F and V hold rates per head, not slopes, so that (F − V) x is the true rate of change: the
/// number is R0·S/N in the textbook models, R0 at the disease-free state, and 1 at an endemic one.
/// </summary>
internal sealed class EffectiveReproduction
{
    private readonly Kernels kernels;
    private ModelStructure? known;

    public EffectiveReproduction(Kernels kernels, ModelStructure? structure = null)
    {
        known = structure;
        NextGeneration.RequireInfection(kernels.Info);
        this.kernels = ModelStudy.TooLarge(kernels) is { } reason ? throw new ModelException(reason) : kernels;
    }

    public double At(double t, double[] state, double[]? controls)
    {
        if (state.Length != kernels.StateCount || (controls?.Length ?? kernels.ControlCount) != kernels.ControlCount)
        {
            throw new ModelException(
                $"{kernels.Info.Name} has {kernels.StateCount} states and {kernels.ControlCount} controls; give as many.");
        }

        // Transmission that is switched off for a while hides who is susceptible, so the structure is taken again until it shows.
        var field = new VectorField(kernels, known?.Units ?? Units.Of(kernels, t, controls), t, controls);
        known = known is { Susceptibles.States.Length: > 0 } ? known : new(field);
        if (Array.FindAll(known.Active, i => !double.IsFinite(state[i])) is [_, ..] unknown)
        {
            throw new ModelException($"The state must be finite, and {field.Compartments.Listed(unknown)} is not.");
        }

        return Radius(field, known, field.Units.Scaled(state).With(known.Counters, 0));
    }

    private static double Radius(VectorField field, ModelStructure structure, double[] state)
    {
        // One case in a group without members would be all of it, and infect without bound.
        int[] infected = Array.FindAll(structure.Infected, j => state[j] != 0 || !structure.Susceptibles.IsVacant(state, j));
        if (infected is [])
        {
            return 0;
        }

        double[] x = Seeded(field, infected, state), cleared = [.. x];
        Array.ForEach(infected, j => structure.Susceptibles.Return(x, j, x[j], cleared));
        double[] importedInfections = field.Infections(cleared), importedRates = field.Rates(cleared);

        // Column j is what compartment j does alone, in populations that have kept their sizes.
        SquareMatrix f = new(infected.Length), v = new(infected.Length);
        foreach ((int column, int j) in infected.Index())
        {
            double[] alone = [.. cleared];
            structure.Susceptibles.Return(x, j, -x[j], alone);
            double[] infections = field.Infections(alone), rates = field.Rates(alone);
            foreach ((int row, int i) in infected.Index())
            {
                f[row, column] = (infections[i] - importedInfections[i]) / x[j];
                v[row, column] = NextGeneration.Transitions(f[row, column], (rates[i] - importedRates[i]) / x[j]);
            }
        }

        // Those columns saw too many susceptibles, so each row is scaled to the incidence that there really is.
        double[] prevalence = x.At(infected), nobody = x.With(infected, 0);
        double[] incidence = Local(state => field.Infections(state), importedInfections);
        double[] change = Local(state => field.Rates(state), importedRates);
        for (int row = 0; row < infected.Length; row++)
        {
            double assumed = Vectors.Dot(f.Row(row), prevalence);
            double scale = assumed > 0 ? Math.Max(incidence[row], 0) / assumed : 0;
            foreach (ref double entry in f.Row(row))
            {
                entry *= scale;
            }
        }

        AddMeetings(f, v, prevalence, incidence, change);
        return new NextGeneration(f, v).Radius();

        double[] Local(Func<double[], double[]> rates, double[] imported)
        {
            double[] all = rates(x), imports = rates(nobody);
            return Array.ConvertAll(infected, i => all[i] - (imported[i] == 0 ? 0 : imports[i]));
        }
    }

    /// <summary>
    /// Adds the moves that take two infected compartments to happen, such as reinfection of the exposed, which no column saw alone.
    /// They leave the compartments that lose more than V says, and enter those that gain more. A gain that nobody loses is new infection.
    /// </summary>
    private static void AddMeetings(SquareMatrix f, SquareMatrix v, double[] prevalence, double[] incidence, double[] change)
    {
        double[] losses = new double[v.Size];
        for (int i = 0; i < v.Size; i++)
        {
            double seen = Vectors.Dot(v.Row(i), prevalence), unseen = incidence[i] - change[i] - seen;
            double size = Math.Abs(incidence[i]) + Math.Abs(change[i]) + Math.Abs(v[i, i] * prevalence[i]);
            losses[i] = Math.Abs(unseen) > 1e-7 * size ? unseen : 0;
        }

        double total = losses.Where(loss => loss > 0).Sum();
        for (int i = 0; i < v.Size; i++)
        {
            v[i, i] += Math.Max(losses[i], 0) / prevalence[i];
            f[i, i] -= total == 0 ? losses[i] / prevalence[i] : 0;
            for (int j = 0; j < v.Size && losses[i] < 0; j++)
            {
                v[i, j] += losses[j] > 0 ? losses[i] * losses[j] / total / prevalence[j] : 0;
            }
        }
    }

    /// <summary>Rates per head need a head in each compartment. The seed is too small to change them, yet shows against imports.</summary>
    private static double[] Seeded(VectorField field, int[] infected, double[] state)
    {
        double[] x = [.. state], imports = field.Rates(state.With(infected, 0)).At(infected);
        double seed = Math.Max(1e-14 * Vectors.MaxNorm(x.At(infected)), 1e-7 * field.Units.Time * Vectors.MaxNorm(imports));
        Array.ForEach(infected, j => x[j] = Math.Max(x[j], Math.Max(seed, 1e-50)));
        return x;
    }
}
