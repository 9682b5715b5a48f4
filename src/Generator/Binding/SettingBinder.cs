using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Diagnostics;

namespace EpiDsl.Generator.Binding;

/// <summary>
/// Binds the values that are fixed before a run, and checks their defaults. The runtime checks them again once they are set.
/// </summary>
internal sealed class SettingBinder(BindingContext context)
{
    private readonly Dictionary<Quantity, double?> defaults = [];

    /// <summary>The constant controls. To all but the optimiser, each is a parameter at its baseline.</summary>
    public List<Control> Constants { get; } = [];

    /// <summary>The default of a parameter's leaf, if it is the same for all groups.</summary>
    public double? DefaultOf(Node leaf) => leaf.Role == Role.Parameter ? defaults.Find(leaf.Quantity) : null;

    public Node Parameter(Symbol parameter)
    {
        Node value = parameter.Entry.IsConstantControl ? Constant(parameter) : Finite(parameter.Body, parameter, "A parameter");
        defaults[parameter.Quantity!] = Default(value);
        return value;
    }

    /// <summary>
    /// A value for each group of <paramref name="owner"/>, or without one a single number. <paramref name="what"/> starts a
    /// sentence.
    /// </summary>
    public Node Finite(Value value, Symbol? owner, string what) => Checked(value, owner, what, Polyfills.IsFinite, "a finite number");

    public Node NonNegative(Value value, Symbol? owner, string what) =>
        Checked(value, owner, what, number => number.IsFinite() && number >= 0, "finite and not negative");

    public Node Positive(Value value, string what) =>
        Checked(value, null, what, number => number.IsFinite() && number > 0, "finite and above 0");

    /// <summary>The bounds of a control, or without one those of the free horizon.</summary>
    public (Node Min, Node Max) Bounds(Entry entry, Symbol? control)
    {
        (Node min, Node max) = (Bound(entry.Value("min")), Bound(entry.Value("max")));
        (double[] lows, double[] highs) = (Defaults(min), Defaults(max));
        for (int i = 0; lows.Length > 0 && highs.Length > 0 && i < Math.Max(lows.Length, highs.Length); i++)
        {
            if ((lows[i % lows.Length], highs[i % highs.Length]) is var (low, high) && low > high)
            {
                entry.Text("min").Report(
                    Rule.BoundsOrder, null, Invariant($"The lower bound, {low}, is above the upper bound, {high}. The lower comes first."));
            }
        }

        return (min, max);

        Node Bound(Value value) => control is null
            ? NonNegative(value, null, "A horizon")
            : Checked(value, control, "A bound", number => !double.IsNaN(number), "a number");
    }

    private Node Constant(Symbol control)
    {
        (Graph graph, Entry entry) = (context.Graph, control.Entry);
        (Node lower, Node upper) = Bounds(entry, control);
        if (Defaults(lower).Concat(Defaults(upper)).Any(double.IsInfinity))
        {
            entry.Report(Rule.ValueRange, "A constant control is searched for between its bounds, so both must be finite.");
        }

        if (graph.Order([lower, upper]).Exists(node => node.Role == Role.Parameter && Constants.Exists(c => c.Quantity == node.Quantity)))
        {
            entry.Report(Rule.NotAllowedHere, "The bounds of a constant cannot use another one. Optimise their difference instead.");
        }

        Node baseline = entry.Has("Baseline")
            ? Finite(entry.Value("Baseline"), control, "A baseline")
            : graph.Make(Op.Min, graph.Make(Op.Max, graph.Zero, lower), upper);
        Constants.Add(new(control.Quantity!, lower, upper, baseline));
        return baseline;
    }

    private Node Checked(Value value, Symbol? owner, string what, Func<double, bool> isValid, string valid)
    {
        Scope scope = owner is null ? Scope.Empty(context.Graph) : Scope.OfHead(context, owner.Head, owner.Quantity!.Shape, value.Expr);
        Node node = ExpressionBinder.Bind(context, value, scope, Setting.Constant(what), owner?.Name ?? "");
        foreach (double number in Defaults(node).Where(number => !isValid(number)).Take(1))
        {
            value.Source.Report(Rule.ValueRange, null, Invariant($"{what} must be {valid}, but this comes to {number}."));
            return context.Graph.Invalid;
        }

        return node;
    }

    private double? Default(Node node) => Evaluator.Evaluate(node, DefaultOf);

    /// <summary>One number for all groups, one a group, or none where it takes the runtime to tell.</summary>
    private double[] Defaults(Node node) => node.Role == Role.Table ? node.Quantity.Table! : Default(node) is { } number ? [number] : [];
}
