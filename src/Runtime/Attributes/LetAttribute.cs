namespace EpiDsl;

/// <summary>Names an expression, which is also an output. Lets come in any order, without cycles.</summary>
/// <param name="name">The name, with its strata in brackets if it has any: <c>S</c> or <c>S[age]</c>.</param>
/// <param name="expression">What the name stands for.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class LetAttribute(string name, object expression) : DeclarationAttribute
{
    /// <summary>The name, with its strata in brackets if it has any: <c>S</c> or <c>S[age]</c>.</summary>
    public string Name { get; } = name;

    /// <summary>What the name stands for.</summary>
    public object Expression { get; } = expression;
}
