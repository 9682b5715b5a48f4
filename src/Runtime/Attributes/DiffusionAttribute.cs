namespace EpiDsl;

/// <summary>Lets a compartment diffuse in one dimension of space.</summary>
/// <param name="name">The compartment.</param>
/// <param name="value">The diffusion coefficient: a number, an expression of parameters, or an array with one number a group.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class DiffusionAttribute(string name, object value) : DeclarationAttribute
{
    /// <summary>The compartment.</summary>
    public string Name { get; } = name;

    /// <summary>The diffusion coefficient: a number, an expression of parameters, or an array with one number a group.</summary>
    public object Value { get; } = value;
}
