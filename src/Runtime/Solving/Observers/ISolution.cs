namespace EpiDsl.Solving;

/// <summary>Keeps some of a solve, to be read afterwards.</summary>
internal interface ISolution
{
    /// <summary>Whether it has the state at a time within the solve.</summary>
    bool Holds(double t);

    /// <summary>Writes as many leading components as <paramref name="x"/> holds. At a jump, it is the state after it.</summary>
    void At(double t, Span<double> x);

    /// <summary>Shows an observer every step again. False if they were not kept.</summary>
    bool TryReplay(IStepObserver observer);
}
