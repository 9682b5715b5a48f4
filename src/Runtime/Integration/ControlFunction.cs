namespace EpiDsl.Integration;

/// <summary>The controls at a time.</summary>
internal delegate void ControlFunction(double t, Span<double> u);
