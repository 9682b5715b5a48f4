using EpiDsl.Generator.Algebra;

namespace EpiDsl.Tool.Derivations;

/// <summary>
/// A call, a condition, a choice or a power that is not whole. <see cref="Op.Add"/> is one operand in brackets, and
/// <see cref="Op.Sum"/> has its index as the first operand.
/// </summary>
internal sealed class Operation : Atom
{
    /// <summary>Over the whole run. It has no value or slope at one time.</summary>
    public static readonly Function Integral = new("integral", _ => double.NaN, call => call.Graph.Invalid);

    private const int MostLevels = 60;

    public Operation(Op op, Formula[] operands, Function? function = null)
    {
        (Op, Operands, Function) = (op, operands, function);
        Size = operands.Sum(operand => operand.Size) + (op == Op.Add ? 0 : 1);
        Dependence = operands.Aggregate(Dependence.None, (all, operand) => all | operand.Dependence);
        Levels = 1 + operands.SelectMany(operand => operand.Atoms).OfType<Operation>().Select(inner => inner.Levels).DefaultIfEmpty().Max();
        TooLongException.ThrowIf(Levels > MostLevels);
    }

    public Op Op { get; }

    public Formula[] Operands { get; }

    public Function? Function { get; }

    public override string Key =>
        field ??= $"{Function?.Name ?? Op.ToString()}({string.Join(',', Operands.Select(operand => operand.Key))})";

    public override Dependence Dependence { get; }

    public override int Size { get; }

    public override IEnumerable<Symbol> Symbols => Operands.SelectMany(operand => operand.Symbols);

    private int Levels { get; }

    public static Formula Of(Op op, params Formula[] operands) => new Operation(op, operands);

    public static Formula Of(Function function, Formula operand) => new Operation(Op.Call, [operand], function);

    public Formula With(Func<Formula, Formula> operand) =>
        Op == Op.Add ? operand(Operands[0]) : new Operation(Op, [.. Operands.Select(operand)], Function);

    public double Evaluate(Func<Symbol, double> value)
    {
        double[] values = [.. Operands.Select(operand => operand.Evaluate(value)), 0, 0];
        return Op == Op.Add ? values[0] : Function?.Value(values[0]) ?? Evaluator.Apply(Op, values[0], values[1], values[2]);
    }
}
