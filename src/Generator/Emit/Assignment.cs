using EpiDsl.Generator.Algebra;

namespace EpiDsl.Generator.Emit;

/// <summary>A statement of a kernel, run once for each combination of some index variables.</summary>
/// <param name="Loops">The variables.</param>
/// <param name="Values">What the statement needs.</param>
/// <param name="Statement">Writes it, from the element's position and the code of the values.</param>
/// <param name="Offset">The position of the first element.</param>
internal sealed record Assignment(IndexVariable[] Loops, Node[] Values, Func<string, Code[], string> Statement, int Offset = 0)
{
    /// <summary>What it computes, for the line above it.</summary>
    public string? Comment { get; init; }

    /// <summary>Stores a quantity's numbers in a span that starts <paramref name="start"/> places before its vector does.</summary>
    public static Assignment To(string span, Quantity quantity, Node value, int start = 0) =>
        For(quantity, start, [value], (at, code) => $"{span}[{at}] = {code[0]};");

    public static Assignment For(Quantity quantity, int start, Node[] values, Func<string, Code[], string> statement) => new(
        values[0].Graph.Variables.For(quantity.Shape),
        values,
        (at, code) => $"{statement(at, code)} // {CSharp.Comment(quantity.Name)}",
        start + quantity.Offset);

    public static Assignment Single(Node value, Func<Code, string> statement) => new([], [value], (_, code) => statement(code[0]));

    public static Assignment Return(Node value) => Single(value, code => $"return {code};");
}
