namespace EpiDsl;

/// <summary>Declares a state and its initial value.</summary>
/// <param name="name">The name, with its strata in brackets if it has any: <c>S</c> or <c>S[age]</c>.</param>
/// <param name="value">The initial value: a number, an expression of parameters, or an array with one number a group.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class CompartmentAttribute(string name, object value) : DeclarationAttribute
{
    /// <summary>The name, with its strata in brackets if it has any: <c>S</c> or <c>S[age]</c>.</summary>
    public string Name { get; } = name;

    /// <summary>The initial value: a number, an expression of parameters, or an array with one number a group.</summary>
    public object Value { get; } = value;

    /// <summary>Whether its members carry the infection. R0 and the disease-free state rest on this.</summary>
    public bool Infected { get; set; }

    /// <summary>
    /// Names the population of this compartment and of all that flows connect with it, such as <c>people</c>. One name joins several.
    /// </summary>
    public string? Population { get; set; }

    /// <summary>
    /// Whether it holds pathogen that the infected shed. It takes part in R0, its inflow is no new infection, and it is never counted as
    /// cases.
    /// </summary>
    public bool Reservoir { get; set; }
}
