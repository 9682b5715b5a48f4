namespace EpiDsl;

/// <summary>Adds to a compartment's time derivative, for equations copied from a paper. Mixes with flows.</summary>
/// <param name="name">The compartment.</param>
/// <param name="expression">What is added to its derivative.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class DerivativeAttribute(string name, object expression) : DeclarationAttribute
{
    /// <summary>The compartment.</summary>
    public string Name { get; } = name;

    /// <summary>What is added to its derivative.</summary>
    public object Expression { get; } = expression;
}
