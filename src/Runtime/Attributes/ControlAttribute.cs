namespace EpiDsl;

/// <summary>Declares a function of time for the optimiser to choose.</summary>
/// <param name="name">The name, with its strata in brackets if it has any: <c>S</c> or <c>S[age]</c>.</param>
/// <param name="min">The lower bound: a number, an expression of parameters, or an array with one number a group.</param>
/// <param name="max">The upper bound: a number, an expression of parameters, or an array with one number a group.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class ControlAttribute(string name, object min, object max) : DeclarationAttribute
{
    /// <summary>The name, with its strata in brackets if it has any: <c>S</c> or <c>S[age]</c>.</summary>
    public string Name { get; } = name;

    /// <summary>The lower bound: a number, an expression of parameters, or an array with one number a group.</summary>
    public object Min { get; } = min;

    /// <summary>The upper bound: a number, an expression of parameters, or an array with one number a group.</summary>
    public object Max { get; } = max;

    /// <summary>The value when the control is not optimised. By default, the allowed value nearest 0.</summary>
    public object? Baseline { get; set; }

    /// <summary>Whether it is one number for the whole run, which initial values, pulses and times of switches may then use.</summary>
    public bool Constant { get; set; }
}
