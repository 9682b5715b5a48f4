namespace EpiDsl.Integration;

/// <summary>A system that the stiff method can solve without forming its Jacobian, most of whose weight lies in a band.</summary>
internal interface IGroupedSystem
{
    /// <summary>How far the band reaches to either side of the diagonal; 0 if the system has no groups.</summary>
    int Reach { get; }

    /// <summary>The components in the order that gives the band: group by group.</summary>
    int[] BandOrder();

    /// <summary>The product of ∂f/∂x with a change of x. It may be as rough as <see cref="OdeSystem.Jacobian"/>.</summary>
    void Tangent(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> change, Span<double> result);
}
