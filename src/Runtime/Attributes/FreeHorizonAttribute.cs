namespace EpiDsl;

/// <summary>Lets the optimiser choose the end time, which is <c>final(t)</c> in the objective.</summary>
/// <param name="min">The earliest end: a number, or an expression of parameters.</param>
/// <param name="max">The latest end: a number, or an expression of parameters.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class FreeHorizonAttribute(object min, object max) : DeclarationAttribute
{
    /// <summary>The earliest end: a number, or an expression of parameters.</summary>
    public object Min { get; } = min;

    /// <summary>The latest end: a number, or an expression of parameters.</summary>
    public object Max { get; } = max;
}
