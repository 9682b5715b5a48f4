namespace EpiDsl;

/// <summary>Declares a constant that can be changed at run time.</summary>
/// <param name="name">The name, with its strata in brackets if it has any: <c>S</c> or <c>S[age]</c>.</param>
/// <param name="value">The default: a number, an expression of parameters, or an array with one number a group.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class ParameterAttribute(string name, object value) : DeclarationAttribute
{
    /// <summary>The name, with its strata in brackets if it has any: <c>S</c> or <c>S[age]</c>.</summary>
    public string Name { get; } = name;

    /// <summary>The default: a number, an expression of parameters, or an array with one number a group.</summary>
    public object Value { get; } = value;
}
