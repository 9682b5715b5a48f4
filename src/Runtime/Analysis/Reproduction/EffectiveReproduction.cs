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
        var field = new VectorField(kernels, t, controls);
        known = known is { Susceptibles.States.Length: > 0 } ? known : new(field);
        if (Array.FindAll(known.Active, i => !double.IsFinite(state[i])) is [_, ..] unknown)
        {
            throw new ModelException($"The state must be finite, and {field.Compartments.Listed(unknown)} is not.");
        }

        return Radius(field, known, state.With(known.Counters, 0));
    }

    private static double Radius(VectorField field, ModelStructure structure, double[] state)
    {
        int[] infected = structure.Infected;
        double[] x = Seeded(field, structure, state), cleared = [.. x];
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
        double[] incidence = field.Infections(x), prevalence = x.At(infected), imports = field.Infections(x.With(infected, 0));
        foreach ((int row, int i) in infected.Index())
        {
            double assumed = Vectors.Dot(f.Row(row), prevalence);
            double scale = assumed > 0 ? Math.Max(incidence[i] - (importedInfections[i] == 0 ? 0 : imports[i]), 0) / assumed : 0;
            foreach (ref double entry in f.Row(row))
            {
                entry *= scale;
            }
        }

        return new NextGeneration(f, v).Radius();
    }

    /// <summary>Rates per head need a head in each compartment. The seed is too small to change them, yet shows against imports.</summary>
    private static double[] Seeded(VectorField field, ModelStructure structure, double[] state)
    {
        double[] x = [.. state], imports = field.Rates(state.With(structure.Infected, 0)).At(structure.Infected);
        double seed = Math.Max(1e-14 * Vectors.MaxNorm(x.At(structure.Infected)), 1e-7 * Vectors.MaxNorm(imports));
        Array.ForEach(structure.Infected, j => x[j] = Math.Max(x[j], Math.Max(seed, 1e-50)));
        return x;
    }
}
