namespace EpiDsl;

/// <summary>Declares the cost that the controls minimise.</summary>
/// <param name="objective">A weighted sum of <c>integral(...)</c> and <c>final(...)</c>.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class MinimizeAttribute(string objective) : DeclarationAttribute
{
    /// <summary>A weighted sum of <c>integral(...)</c> and <c>final(...)</c>.</summary>
    public string Objective { get; } = objective;
}
