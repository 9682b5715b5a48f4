namespace EpiDsl.Generator.Diagnostics;

/// <summary>The limits that keep the generator quick on any input. docs/language.md states them.</summary>
internal static class Limits
{
    public const int Characters = 10_000;
    public const int Levels = 200;
    public const int Compartments = 500;
    public const int States = 100_000;
    public const int Problems = 200;

    /// <summary>Numbers in all parameters, in all outputs, or in a kernel's working memory.</summary>
    public const int Numbers = 50_000_000;

    public const int Nodes = 1_000_000;

    /// <summary>Visits to nodes over all passes: a few seconds.</summary>
    public const int Work = 30_000_000;

    /// <summary>Locals of a method, or fields of a type; .NET allows 65,535.</summary>
    public const int Locals = 60_000;
}

/// <summary>The model as a whole is beyond a limit.</summary>
internal sealed class LimitException(string message) : Exception(message)
{
    public static LimitException TooComplex() => new("The model's equations are too large to compile. Use Strata for parts that repeat.");
}
