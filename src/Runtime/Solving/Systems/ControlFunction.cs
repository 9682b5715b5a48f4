namespace EpiDsl.Solving;

/// <summary>The controls at a time.</summary>
internal delegate void ControlFunction(double t, Span<double> u);
