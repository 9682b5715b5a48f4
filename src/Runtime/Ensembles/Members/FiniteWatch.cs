using System.Runtime.CompilerServices;
using EpiDsl.Integration;
using static EpiDsl.Simd.Lanes;

namespace EpiDsl.Ensembles;

/// <summary>Reads quantities, and notes the lanes in which one is not finite: a let may be 0/0 while the state is sound.</summary>
internal sealed class FiniteWatch<T>
    where T : unmanaged
{
    private (string Label, T Time) firstFault;

    /// <summary>The mask of those lanes.</summary>
    public T Faulty { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read<TCurve>(ref TCurve curve, Probes probes, T t, T mask, Span<T> values)
        where TCurve : IStepCurve<T>, allows ref struct
    {
        curve.Read(probes, t, values);
        for (int i = 0; probes.UseOutputs && i < probes.Count; i++)
        {
            T faulty = mask & ~IsFinite(values[i]);
            if (Any(faulty))
            {
                firstFault = Any(Faulty) ? firstFault : (probes.Labels[i], t);
                Faulty |= faulty;
            }
        }
    }

    /// <summary>The first fault, where every lane holds the same member.</summary>
    public SolverException Failure()
    {
        double t = Math.Round(Lane(ref firstFault.Time, 0), 12);
        return new(Invariant($"{firstFault.Label} is not a finite number at t = {t:G6}. ") + Failures.GuardRemedy, t);
    }
}
