using EpiDsl.Generator.Algebra;

namespace EpiDsl.Generator.Emit;

/// <summary>How tightly a piece of C# binds.</summary>
internal enum Rank
{
    Choice,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Unary,
    Primary,
}

internal readonly record struct Code(string Text, Rank Rank = Rank.Primary)
{
    public string AtLeast(Rank rank) => Rank >= rank ? Text : $"({Text})";

    public override string ToString() => Text;
}

/// <summary>Spells operations for one type of number: <c>double</c>, or a hardware vector with one ensemble member a lane.</summary>
internal sealed class Dialect(int? bits)
{
    private readonly string vector = Invariant($"Vector{bits}");

    public static Dialect Scalar { get; } = new(null);

    public static IReadOnlyList<Dialect> Lanes { get; } = [new(128), new(256), new(512)];

    public int? Bits => bits;

    public string Number => bits is null ? "double" : $"{vector}<double>";

    public string MultiplyAdd => $"{(bits is null ? "double" : vector)}.MultiplyAddEstimate";

    public string TypeOf(Node node) => node.IsCondition && bits is null ? "bool" : Number;

    /// <summary>A <c>double</c> as a number of this dialect.</summary>
    public Code Broadcast(Code scalar) => bits is null ? scalar : new($"{vector}.Create({scalar})");

    public Code Constant(double value) => Broadcast(new(CSharp.Number(value), value < 0 ? Rank.Unary : Rank.Primary));

    public Code Operation(Node node, Code[] x) => node.Op switch
    {
        Op.Negate => new($"-{x[0].AtLeast(Rank.Primary)}", Rank.Unary),
        Op.Add => Infix(x[0], "+", x[1], Rank.Sum),
        Op.Subtract => Infix(x[0], "-", x[1], Rank.Sum),
        Op.Multiply => Infix(x[0], "*", x[1], Rank.Product),
        Op.Divide => Infix(x[0], "/", x[1], Rank.Product),
        Op.MultiplyAdd => Call(MultiplyAdd, x),
        Op.NegatedMultiplyAdd when bits is null => Call(MultiplyAdd, new($"-{x[0].AtLeast(Rank.Primary)}"), x[1], x[2]),
        Op.NegatedMultiplyAdd => Call("KernelMath.NegatedMultiplyAdd", x),
        _ => bits is null ? ScalarOperation(node, x) : LaneOperation(node, x),
    };

    private static Code Infix(Code a, string symbol, Code b, Rank rank) => new($"{a.AtLeast(rank)} {symbol} {b.AtLeast(rank + 1)}", rank);

    private static Code Call(string function, params Code[] arguments) => new($"{function}({arguments.Join(", ")})");

    private static string MethodOf(Node node) => node.Op switch
    {
        Op.Call => char.ToUpperInvariant(node.Function.Name[0]) + node.Function.Name[1..],
        Op.Power => "Pow",
        _ => node.Op.ToString(),
    };

    private static Code ScalarOperation(Node node, Code[] x) => node.Op switch
    {
        Op.Select => new($"{x[0].AtLeast(Rank.Or)} ? {x[1].AtLeast(Rank.Or)} : {x[2]}", Rank.Choice),
        Op.Not => new($"!{x[0].AtLeast(Rank.Primary)}", Rank.Unary),
        Op.And => Infix(x[0], "&&", x[1], Rank.And),
        Op.Or => Infix(x[0], "||", x[1], Rank.Or),
        Op.Empty => new($"{x[0].AtLeast(Rank.Sum)} == 0 && {x[1].AtLeast(Rank.Sum)} == 0", Rank.And),
        Op.Less => Infix(x[0], "<", x[1], Rank.Comparison),
        Op.LessOrEqual => Infix(x[0], "<=", x[1], Rank.Comparison),
        Op.Greater => Infix(x[0], ">", x[1], Rank.Comparison),
        Op.GreaterOrEqual => Infix(x[0], ">=", x[1], Rank.Comparison),
        Op.Equal => Infix(x[0], "==", x[1], Rank.Comparison),
        _ => Call($"Math.{MethodOf(node)}", x),
    };

    /// <summary>A condition is a mask: all bits of a lane are set where it holds.</summary>
    private Code LaneOperation(Node node, Code[] x) => node.Op switch
    {
        Op.Select => Call($"{vector}.ConditionalSelect", x),
        Op.Not => new($"~{x[0].AtLeast(Rank.Primary)}", Rank.Unary),
        Op.And => Infix(x[0], "&", x[1], Rank.And),
        Op.Or => Infix(x[0], "|", x[1], Rank.Or),
        Op.Empty => Infix(Call($"{vector}.IsZero", x[0]), "&", Call($"{vector}.IsZero", x[1]), Rank.And),
        Op.Less or Op.Greater => Call($"{vector}.{node.Op}Than", x),
        Op.LessOrEqual => Call($"{vector}.LessThanOrEqual", x),
        Op.GreaterOrEqual => Call($"{vector}.GreaterThanOrEqual", x),
        Op.Equal => Call($"{vector}.Equals", x),
        Op.Call when node.Function == Function.Log10 => Infix(Call($"{vector}.Log", x), "/", Constant(Math.Log(10)), Rank.Product),
        Op.Call when node.Function == Function.Tan || node.Function == Function.Atan => Call($"KernelMath.{MethodOf(node)}", x),
        _ => Call($"{(MethodOf(node) is "Pow" or "Exp" or "Sin" or "Cos" or "Tanh" ? "KernelMath" : vector)}.{MethodOf(node)}", x),
    };
}
