using System.Globalization;

namespace EpiDsl.Generator.Reading;

/// <summary>The attributes, by their names.</summary>
internal enum DeclarationKind
{
    EpiModel,
    Strata,
    Compartment,
    Parameter,
    Input,
    Control,
    Let,
    Flow,
    Derivative,
    Pulse,
    Diffusion,
    Minimize,
    Maximize,
    Constraint,
    FreeHorizon,
    Scenario,
    Event,
}

/// <summary>One attribute.</summary>
internal sealed record Declaration(DeclarationKind Kind, EquatableArray<Argument> Arguments)
{
    /// <summary>0 for the model's own, 1 for one of the model that it extends, and so on.</summary>
    public int Depth { get; init; }

    public object? this[string argument] => Arguments.FirstOrDefault(candidate => candidate.Name == argument)?.Value;

    /// <summary>The same, with one argument replaced or added.</summary>
    public Declaration With(string argument, object? value) =>
        this with { Arguments = new(Arguments.Where(other => other.Name != argument).Append(new(argument, value))) };

    /// <summary>The kind that an attribute class declares; null if it is not one of ours.</summary>
    public static DeclarationKind? KindOf(string? space, string name) =>
        space == "EpiDsl" && name.EndsWith(nameof(Attribute), StringComparison.Ordinal)
        && Enum.TryParse(name[..^nameof(Attribute).Length], out DeclarationKind kind) ? kind : null;
}

/// <summary>One argument of an attribute.</summary>
/// <param name="Name">The name of the constructor's parameter, or of the property.</param>
/// <param name="Value">A string, a double, a bool, or an <see cref="EquatableArray{T}"/> of objects; null for anything else.</param>
/// <param name="IntegerArithmetic">Source such as <c>1/7</c>, which C# computes otherwise than a modeller expects.</param>
internal sealed record Argument(string Name, object? Value, string? IntegerArithmetic = null)
{
    /// <summary>Turns a constant, or a sequence of them, into a <see cref="Value"/>.</summary>
    public static object? Plain(object? constant) => constant switch
    {
        string or bool or double => constant,

        // 0.1f means 0.1, not 0.100000001490116.
        float single when ((double)single).IsFinite() =>
            double.Parse(single.ToString("R", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture),
        float or sbyte or byte or short or ushort or int or uint or long or ulong =>
            Convert.ToDouble(constant, CultureInfo.InvariantCulture),
        IEnumerable<object?> items => new EquatableArray<object?>(items.Select(Plain)),
        _ => null,
    };
}
