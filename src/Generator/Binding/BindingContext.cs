using EpiDsl.Generator.Algebra;

namespace EpiDsl.Generator.Binding;

/// <summary>What every part of binding shares.</summary>
internal sealed record BindingContext(Graph Graph, SymbolTable Symbols, StrataTable Strata)
{
    public Calendar Calendar { get; } = new();
}

/// <summary>What an expression may vary with where it stands.</summary>
/// <param name="Allowed">What it may vary with.</param>
/// <param name="Reason">Why no more, as the start of a sentence.</param>
internal sealed record Setting(Dependence Allowed, string Reason)
{
    private const Dependence Fixed = Dependence.Setting | Dependence.Invalid;

    public static Setting Anywhere { get; } = new(Dependence.Any, "");

    public static Setting Input { get; } = new(Fixed | Dependence.Time, "An input varies with parameters and time alone");

    public static Setting Number { get; } = new(Dependence.Invalid, "A scenario sets plain numbers");

    public static Setting Constant(string what) => new(Fixed, $"{what} is fixed before the run starts");

    public static Setting Instant(string what) =>
        new(Dependence.Any & ~Dependence.Control, $"{what} is taken at an instant, where a control has no weight");
}
