using System.Runtime.CompilerServices;

namespace EpiDsl.Solving;

/// <summary>Sees each accepted step of a solve.</summary>
internal interface IStepObserver
{
    /// <summary>Steps that end before this time need not be shown to it.</summary>
    double NextTime => double.NegativeInfinity;

    /// <summary>
    /// Takes a step, which is valid during the call only. Steps follow one another without gaps. One of no length comes last where the
    /// state jumps at the end time, or the solve has no length. Returns false to stop the solve after this step.
    /// </summary>
    bool Observe(in DenseStep step);
}

internal sealed class BothObservers(IStepObserver first, IStepObserver second) : IStepObserver
{
    public double NextTime => Math.Min(first.NextTime, second.NextTime);

    public static IStepObserver Of(IStepObserver? first, IStepObserver second) => first is null ? second : new BothObservers(first, second);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Observe(in DenseStep step) => first.Observe(step) && second.Observe(step);
}
