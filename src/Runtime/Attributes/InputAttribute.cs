namespace EpiDsl;

/// <summary>Declares a quantity that a <see cref="TimeSeries"/> can replace at run time.</summary>
/// <param name="name">The name, with its strata in brackets if it has any: <c>S</c> or <c>S[age]</c>.</param>
/// <param name="value">The value without a series: a number, an expression of parameters and <c>t</c>, or an array.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class InputAttribute(string name, object value) : DeclarationAttribute
{
    /// <summary>The name, with its strata in brackets if it has any: <c>S</c> or <c>S[age]</c>.</summary>
    public string Name { get; } = name;

    /// <summary>The value without a series: a number, an expression of parameters and <c>t</c>, or an array.</summary>
    public object Value { get; } = value;
}
