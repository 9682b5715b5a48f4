using EpiDsl.Generator.Algebra;

namespace EpiDsl.Generator.Emit;

/// <summary>
/// Rearranges one kernel's expressions for speed. Fixed factors gather into one coefficient, which is then computed once a
/// solve; terms in the same states merge; products fuse into the sums that take them; and what a sum does not vary moves out of it.
/// </summary>
internal sealed class Lowering
{
    /// <summary>Longer products are not taken apart again, which keeps the pass linear.</summary>
    private const int MostFactors = 12;

    /// <summary>A shared product with more late factors is computed once, rather than fused into each of its uses.</summary>
    private const int MostRepeatedFactors = 2;

    /// <summary>Multiply-adds in one chain. Several short chains run side by side.</summary>
    private const int LongestChain = 3;

    private const int HighestMultipliedPower = 4;

    private readonly Graph graph;
    private readonly Dictionary<Node, int> uses = [];
    private readonly Dictionary<Node, int> divisions = [];
    private readonly Dictionary<Node, Product> products = [];
    private readonly Dictionary<Node, Node> lowered = [];
    private readonly Dictionary<Node, int> depths = [];

    private Lowering(Graph graph) => this.graph = graph;

    public static Node[] Apply(Graph graph, IReadOnlyList<Node> roots)
    {
        var pass = new Lowering(graph);
        List<Node> order = [.. graph.Order(roots, IsOpen).Where(IsOpen)];
        foreach (Node used in order.SelectMany(node => node.Operands).Concat(roots))
        {
            pass.uses[used] = pass.uses.Find(used) + 1;
        }

        foreach (Node quotient in order.Where(node => node.Op == Op.Divide))
        {
            pass.divisions[quotient.B] = pass.divisions.Find(quotient.B) + 1;
        }

        HashSet<Node> inner =
            [.. order.Where(IsAdditive).SelectMany(node => node.Operands).Where(node => IsAdditive(node) && pass.uses[node] == 1)];
        foreach (Node node in order.Where(node => !inner.Contains(node)))
        {
            pass.Lower(node, inner);
        }

        return [.. roots.Select(pass.Lowered)];
    }

    /// <summary>What is fixed is computed as written, except that its indexed factors may have to leave a sum.</summary>
    private static bool IsOpen(Node node) =>
        node.Operands.Length > 0 && (!node.IsFixed || (node.Free != 0 && node.Op is Op.Multiply or Op.Divide));

    private static bool IsAdditive(Node node) => !node.IsFixed && node.Op is Op.Add or Op.Subtract or Op.Negate;

    /// <summary>Whether a value waits for the stage before. What depends on time and the controls alone is ready ahead of it.</summary>
    private static bool IsLate(Node node) => node.DependsOn(Dependence.State | Dependence.Multiplier);

    private Node Lowered(Node node) => node.IsFixed ? node : lowered.Find(node) ?? node;

    private void Lower(Node node, HashSet<Node> inner)
    {
        Product? product = node.Op switch
        {
            Op.Multiply => Factors(node.A).Times(Factors(node.B)),
            Op.Divide => Quotient(node),
            Op.Power when node.B.Op == Op.Constant => Power(Lowered(node.A), node.B.Value),
            Op.Sum => Sum(node.Bound, Factors(node.A)),
            Op.Negate when !inner.Contains(node.A) => Factors(node.A).Negated,
            _ => null,
        };
        if (product is not null)
        {
            products[node] = product;
        }

        Node result = product is not null ? Build(product) : IsAdditive(node) ? Add(Terms(node, inner)) : graph.With(node, Lowered);
        (lowered[node] = result).Label ??= node.Label;
    }

    private Product Factors(Node node) =>
        products.Find(node) is { Factors.Length: <= MostFactors } product && (uses[node] == 1 || product.Late.Length <= MostRepeatedFactors)
            ? product
            : node.Op == Op.Negate && node.IsFixed ? new(true, [node.A]) : new(false, [Lowered(node)]);

    private Product Quotient(Node quotient)
    {
        (Product top, Node bottom) = (Factors(quotient.A), Lowered(quotient.B));
        Node[] divided = [.. top.Varying.Where(factor => (factor.Free & ~bottom.Free) == 0).Take(1)];
        if (bottom.IsFixed || divisions[quotient.B] > 1 || divided.Length == 0)
        {
            return top.Times(new(false, [graph.One / bottom]));
        }

        List<Node> rest = [.. top.Factors];
        rest.Remove(divided[0]);
        return top with { Factors = [.. rest, divided[0] / bottom] };
    }

    private Product? Power(Node x, double exponent) => exponent switch
    {
        0.5 => new(false, [Function.Sqrt.Of(x)]),
        -0.5 => new(false, [graph.One / Function.Sqrt.Of(x)]),
        _ when exponent % 1 == 0 && Math.Abs(exponent) <= HighestMultipliedPower =>
            new(false, [.. Enumerable.Repeat(exponent > 0 ? x : graph.One / x, (int)Math.Abs(exponent))]),
        _ => null,
    };

    /// <summary>Leaves a sum of a fixed factor times a varying one, which <see cref="KernelBody"/> can write as a dot product.</summary>
    private Product Sum(IndexVariable variable, Product body)
    {
        var inside = new Product(false, [.. body.Factors.Where(factor => factor.Uses(variable))]);
        Node sum = graph.Sum(variable, Coefficient(inside) * Multiply(graph.One, inside.Varying));
        return body with { Factors = [.. body.Factors.Where(factor => !factor.Uses(variable)), sum] };
    }

    private List<Product> Terms(Node sum, HashSet<Node> inner)
    {
        List<Product> terms = [];
        var pending = new Stack<(Node Node, bool Negative)>([(sum, false)]);
        while (pending.Count > 0)
        {
            (Node node, bool negative) = pending.Pop();
            if (node != sum && !inner.Contains(node))
            {
                terms.Add(negative ? Factors(node).Negated : Factors(node));
                continue;
            }

            if (node.Op != Op.Negate)
            {
                pending.Push((node.B, negative ^ (node.Op == Op.Subtract)));
            }

            pending.Push((node.A, negative ^ (node.Op == Op.Negate)));
        }

        return [.. terms.GroupBy(term => new EquatableArray<Node>(term.Late.OrderBy(late => late.Id))).Select(like => Merge([.. like]))];
    }

    private Product Merge(Product[] like)
    {
        bool negative = like.All(term => term.IsNegative);
        IEnumerable<Node> coefficients = like
            .Select(term => Build(new(term.IsNegative != negative, [.. term.Factors.Where(factor => !IsLate(factor))])))
            .OrderBy(coefficient => !coefficient.IsFixed);
        return like.Length == 1 ? like[0] : new(negative, [graph.Total(coefficients), .. like[0].Late]);
    }

    /// <summary>Adds the terms that are ready first, so that the slowest operand waits for one operation only.</summary>
    private Node Add(List<Product> terms)
    {
        Node[] ordered = [.. terms.Select(Build).OrderBy(Depth)];
        Node[] plain = [.. ordered.Where(term => !IsFusable(term))];
        Node[] fusable = [.. ordered.Where(IsFusable)];
        Node start = Pairwise(plain);
        int count = (fusable.Length + LongestChain - 1) / LongestChain;
        IEnumerable<Node> chains = Enumerable.Range(0, count)
            .Select(chain => fusable.Where((_, i) => i % count == chain).Aggregate(chain == 0 ? start : graph.Zero, Fuse));
        return count == 0 ? start : Pairwise([.. chains]);
    }

    private static bool IsFusable(Node term) => !term.IsFixed && (term.Op == Op.Negate ? term.A : term).Op == Op.Multiply;

    private Node Fuse(Node sum, Node term) =>
        sum.IsZero ? term
        : term.Op != Op.Negate ? graph.Make(Op.MultiplyAdd, term.A, term.B, sum)
        : term.A.A.IsFixed ? graph.Make(Op.MultiplyAdd, -term.A.A, term.A.B, sum)
        : graph.Make(Op.NegatedMultiplyAdd, term.A.A, term.A.B, sum);

    private Node Pairwise(Node[] terms) => terms.Length <= LongestChain
        ? graph.Total(terms)
        : Pairwise([.. terms.Take(terms.Length / 2)]) + Pairwise([.. terms.Skip(terms.Length / 2)]);

    private Node Build(Product product)
    {
        Node result = Multiply(Coefficient(product), product.Varying);
        return product.IsNegative ? -result : result;
    }

    private Node Multiply(Node start, Node[] factors) =>
        factors.OrderBy(IsLate).ThenBy(Depth).ThenBy(factor => factor.Id).Aggregate(start, (a, b) => a * b);

    private Node Coefficient(Product product) => product.Factors.Where(factor => factor.IsFixed)
        .OrderBy(IsReciprocal)
        .ThenBy(factor => factor.Id)
        .Aggregate(graph.One, (a, b) => IsReciprocal(b) ? a / b.B : a * b);

    private static bool IsReciprocal(Node node) => node.Op == Op.Divide && node.A.Is(1);

    /// <summary>The longest chain of operations that a value waits for.</summary>
    private int Depth(Node root)
    {
        if (!depths.ContainsKey(root))
        {
            List<Node> order = graph.Order([root], node => !depths.ContainsKey(node) && IsLate(node));
            foreach (Node node in order.Where(node => !depths.ContainsKey(node)))
            {
                int cost = node.Op is Op.Divide or Op.Power or Op.Call or Op.Sum ? 4 : node.Op == Op.Negate ? 0 : 1;
                depths[node] = IsLate(node) ? cost + node.Operands.Select(operand => depths[operand]).DefaultIfEmpty().Max() : 0;
            }
        }

        return depths[root];
    }

    private sealed record Product(bool IsNegative, Node[] Factors)
    {
        public Node[] Varying => [.. Factors.Where(factor => !factor.IsFixed)];

        public Node[] Late => [.. Factors.Where(IsLate)];

        public Product Negated => this with { IsNegative = !IsNegative };

        public Product Times(Product other) => new(IsNegative ^ other.IsNegative, [.. Factors, .. other.Factors]);
    }
}
