namespace EpiDsl;

/// <summary>The values over which to vary one setting. What is declared in terms of it follows.</summary>
/// <param name="Name">A parameter, an initial value or a control's baseline. A stratified name sets each of its groups.</param>
/// <param name="From">One end.</param>
/// <param name="To">The other end.</param>
public sealed record ScanRange(string Name, double From, double To)
{
    /// <summary>The number of equal intervals at which R0 is taken. By default 100, or 40 along each side of a grid.</summary>
    public int? Steps { get; init; }
}
