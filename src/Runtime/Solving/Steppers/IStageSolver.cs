namespace EpiDsl.Solving;

/// <summary>Solves the linear systems (shift·I − J) w = b of a Radau step, one a lane.</summary>
internal interface IStageSolver
{
    /// <summary>The work of a stiff step since the last <see cref="Prepare"/>, in explicit steps.</summary>
    double Cost { get; }

    /// <summary>Whether a longer step would be likely to defeat it.</summary>
    bool IsStrained { get; }

    /// <summary>Takes J at a point.</summary>
    void Prepare(OdeSystem system, double t, ReadOnlySpan<double> x, in ComplexLanes shift);

    /// <summary>Replaces a right-hand side with the solution. False if it finds none.</summary>
    bool Solve(ComplexLanes[] values);

    /// <summary>By Gershgorin's theorem, the fastest rate of a compartmental system is within a factor 2 of its fastest outflow.</summary>
    double FastestOutflow();
}
