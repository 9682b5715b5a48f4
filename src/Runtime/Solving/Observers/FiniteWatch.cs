using System.Runtime.CompilerServices;
using static EpiDsl.Simd.Lanes;

namespace EpiDsl.Solving;

/// <summary>The solution within one step of each lane.</summary>
internal interface IStepCurve<T>
{
    void Read(Observable[] probes, T t, Span<T> values);
}

/// <summary>Reads quantities, and notes the lanes in which one is not finite: a let may be 0/0 while the state is sound.</summary>
internal sealed class FiniteWatch<T>
    where T : unmanaged
{
    private (string Name, T Time) firstFault;

    /// <summary>The mask of those lanes.</summary>
    public T Faulty { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read<TCurve>(ref TCurve curve, Observable[] probes, T t, T mask, Span<T> values)
        where TCurve : IStepCurve<T>, allows ref struct
    {
        curve.Read(probes, t, values);
        for (int i = 0; i < probes.Length; i++)
        {
            T faulty = probes[i].Source == Source.State ? default : mask & ~IsFinite(values[i]);
            if (Any(faulty))
            {
                firstFault = Any(Faulty) ? firstFault : (probes[i].Name, t);
                Faulty |= faulty;
            }
        }
    }

    /// <summary>The first fault, where every lane holds the same member.</summary>
    public SolverException Failure()
    {
        double t = Math.Round(Lane(ref firstFault.Time, 0), 12);
        return new(Invariant($"{firstFault.Name} is not a finite number at t = {t:G6}. ") + Failures.GuardRemedy, t);
    }
}
