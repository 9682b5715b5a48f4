namespace EpiDsl;

/// <summary>A value that differs between the members of an ensemble. What is declared in terms of it follows.</summary>
/// <param name="Name">
/// A parameter, a compartment (its initial value) or a control (its baseline). A stratified name without brackets gives all its
/// groups the same draw.
/// </param>
/// <param name="Distribution">What it is drawn from, independently of the others.</param>
public sealed record Variation(string Name, Distribution Distribution)
{
    /// <summary>Such as <c>beta=uniform(0.1, 0.5)</c>.</summary>
    public override string ToString() => $"{Name}={Distribution}";
}
