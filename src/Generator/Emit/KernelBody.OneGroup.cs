using EpiDsl.Generator.Algebra;

namespace EpiDsl.Generator.Emit;

// The schedule for one group alone. It keeps no arrays: a sum is a loop that computes its own terms.
internal sealed partial class KernelBody
{
    /// <summary>Returns the rate of the group at the position <c>element</c> among the outputs.</summary>
    public static CodeWriter Of(Frame frame, Propensity propensity)
    {
        var kernel = new KernelBody(frame, usesFields: true);
        int stride = propensity.Flow.Count;
        foreach (IndexVariable variable in propensity.Group)
        {
            stride /= variable.Dimension.Count;
            string position = Invariant($"(element - {propensity.Flow.Offset}) / {stride} % {variable.Dimension.Count}");
            kernel.body.Lines(propensity.Rate.Uses(variable) ? [$"int {frame.Names.Of(variable)} = {position};"] : []);
        }

        kernel.body.Line($"return {kernel.WriteWithin(propensity.Rate, IndexVariables.Set(propensity.Group), [], kernel.body)};");
        return kernel.Finish();
    }

    /// <summary>Computes all of a value that the variables at hand determine, also what stands inside its sums.</summary>
    private Code WriteWithin(Node value, ulong atHand, Dictionary<Node, Code> known, CodeWriter target)
    {
        foreach (Node node in Pending([value], node => !known.ContainsKey(node)).Where(node => (node.Free & ~atHand) == 0))
        {
            if (node.Op != Op.Sum)
            {
                Compute(node, known, target, keep: true);
                continue;
            }

            string total = NewLocal(node);
            target.Line($"double {total} = 0;").Block(LoopOver(node), () =>
                target.Line($"{total} += {WriteWithin(node.A, atHand | node.Bound.Bit, new(known), target)};"));
            known[node] = new(total);
        }

        return Read(value, known);
    }

    /// <summary>It passes over the terms whose weight is 0.</summary>
    private string LoopOver(Node sum)
    {
        (string index, int count, Node first) = (frame.Names.Of(sum.Bound), sum.Bound.Dimension.Count, sum.A);
        while (first is { Op: Op.Multiply, IsFixed: false })
        {
            first = first.A;
        }

        string? weights = first.IsFixed && first.Uses(sum.Bound) && (LeafReader.IsRow(first, sum.Bound) || frame.CanHold(first))
            ? Row(first, sum.Bound)
            : null;
        string From(string start) => weights is null ? start : $"KernelMath.NextNonZero({weights}, {start})";
        return Invariant($"for (int {index} = {From("0")}; {index} < {count}; {index} = {From($"{index} + 1")})");
    }
}
