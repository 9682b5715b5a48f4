namespace EpiDsl.Integration;

/// <summary>Keeps some of a solve, to be read afterwards.</summary>
internal interface ISolution : IStepObserver
{
    /// <summary>Steps that end before this time need not be shown to it.</summary>
    double NextTime { get; }

    /// <summary>Whether it has the state at a time within the solve.</summary>
    bool Holds(double t);

    /// <summary>Writes as many leading components as <paramref name="x"/> holds. At a jump, it is the state after it.</summary>
    void At(double t, Span<double> x);
}
