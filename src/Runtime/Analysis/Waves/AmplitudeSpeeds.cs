using EpiDsl.Numerics;

namespace EpiDsl.Analysis;

/// <summary>
/// The speed of each infected compartment when their profiles keep given proportions k: cᵢ = 2 √(Dᵢ (J k)ᵢ / kᵢ), as in Qomarudin,
/// Metyana and Afifah (2020). At an endemic state they add each compartment's new infections per head to its diagonal entry of J.
/// </summary>
internal static class AmplitudeSpeeds
{
    public static Dictionary<string, double> At(ModelStudy study, IReadOnlyDictionary<string, double> amplitudes, double[] state)
    {
        VectorField field = study.Field(study.Steady(study.Kernels));
        int[] infected = study.Structure.Infected;
        if (state.Length != field.Size)
        {
            throw new ModelException($"The equilibrium is not one of {study.Kernels.Info.Name}. Take it from this model's Analyze().");
        }

        double[] all = study.Units.Scaled(field.Compartments.StateFrom(amplitudes, "The amplitude")), k = all.At(infected);
        if (Enumerable.Range(0, all.Length).Where(i => (all[i] > 0) != infected.Contains(i)).ToArray() is [_, ..] wrong)
        {
            throw new ModelException(
                $"Amplitudes are for the infected compartments ({field.Compartments.Listed(infected)}), and each needs one above 0. "
                + $"Check {field.Compartments.Listed(wrong)}.");
        }

        double[] x = study.Units.Scaled(state).With(study.Structure.Counters, 0), infections = field.Infections(x);
        SquareMatrix jacobian = field.Jacobian(x, infected);
        Dictionary<string, double> speeds = [];
        foreach ((int row, int i) in infected.Index())
        {
            double growth = (Vectors.Dot(jacobian.Row(row), k) / k[row]) + (x[i] > 0 ? infections[i] / x[i] : 0);
            speeds[field.Compartments.NameAt(i)] = Math.Abs(2 * Math.Sqrt(study.Kernels.Diffusion[i] * growth));
        }

        return speeds;
    }
}
