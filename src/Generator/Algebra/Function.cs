namespace EpiDsl.Generator.Algebra;

/// <summary>A function of one number: smooth, or with a slope of 0 between its jumps.</summary>
/// <param name="Name">As the modeller writes it.</param>
/// <param name="Value">Computes it.</param>
/// <param name="Slope">Its derivative, from the node of the call.</param>
/// <param name="IsSingular">Whether the derivative is infinite at 0.</param>
internal sealed record Function(string Name, Func<double, double> Value, Func<Node, Node> Slope, bool IsSingular = false)
{
    public static readonly Function Exp = new("exp", Math.Exp, call => call);
    public static readonly Function Log = new("log", Math.Log, call => call.Graph.One / call.A, IsSingular: true);
    public static readonly Function Log10 =
        new("log10", Math.Log10, call => call.Graph.One / (call.A * Log.Of(call.Graph.Constant(10))), true);
    public static readonly Function Sqrt = new("sqrt", Math.Sqrt, call => call.Graph.Constant(0.5) / call, IsSingular: true);
    public static readonly Function Sin = new("sin", Math.Sin, call => Cos!.Of(call.A));
    public static readonly Function Cos = new("cos", Math.Cos, call => -Sin.Of(call.A));
    public static readonly Function Tanh = new("tanh", Math.Tanh, call => call.Graph.One - (call * call));
    public static readonly Function Tan = new("tan", Math.Tan, call => call.Graph.One + (call * call));
    public static readonly Function Atan = new("atan", Math.Atan, call => call.Graph.One / (call.Graph.One + (call.A * call.A)));
    public static readonly Function Floor = new("floor", Math.Floor, call => call.Graph.Zero);

    public static IReadOnlyList<Function> All { get; } = [Exp, Log, Log10, Sqrt, Sin, Cos, Tanh, Tan, Atan, Floor];

    public Node Of(Node argument) => argument.Graph.Call(this, argument);
}
