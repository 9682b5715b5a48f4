using System.Globalization;

namespace EpiDsl.Generator.Tests;

/// <summary>A random model as text, with an interpreter of its right-hand side that shares nothing with the generator.</summary>
internal sealed class RandomModel
{
    private const int Groups = 3;

    private readonly Random random;
    private readonly bool stratified;
    private readonly List<string> attributes = [];
    private readonly List<(string Name, int Rank, Func<Point, int[], double> Read)> names = [];
    private readonly List<Action<Point, double[]>> changes = [];
    private readonly List<(string Name, int Rank, int Offset)> states = [];

    public RandomModel(int seed)
    {
        (random, stratified) = (new(seed), seed % 2 == 1);
        attributes.AddRange(stratified ? ["[Strata(\"g\", \"x\", \"y\", \"z\")]"] : []);
        DeclareNames();
        for (int i = 0; i < 4; i++)
        {
            DeclareFlow();
        }

        string squares = stratified ? "sum(a, u[a]^2)" : "u^2";
        string cost = random.Next(3) switch { 0 => $"{squares} + 2*v^2", 1 => $"{squares} + v", _ => $"{squares}*v + exp(v)" };
        attributes.Add(
            $"[Minimize(\"integral({Expression(2, [], controls: false).Text} + {cost}) + 2*final({Expression(2, [], false).Text})\")]");
        attributes.Add($"[Constraint(\"integral({Expression(2, []).Text}) + final(Z) <= 1\")]");
        attributes.Add(
            $"[Pulse(\"{Element("X", "a")} -> Z\", \"{Expression(2, stratified ? ["a"] : [], controls: false).Text}\", At = 1)]");
    }

    private delegate double Evaluate(Point point, Dictionary<string, int> indices);

    public string Attributes => string.Join("\n", attributes);

    public double[] Rhs(double t, double[] x, double[] u)
    {
        double[] dx = new double[x.Length];
        changes.ForEach(change => change(new(t, x, u), dx));
        return dx;
    }

    private static int Flat(int[] groups) => groups.Aggregate(0, (position, group) => (position * Groups) + group);

    private static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);

    private string Element(string name, string subscripts) => stratified ? $"{name}[{subscripts}]" : name;

    private double Number() => Math.Round(0.2 + random.NextDouble(), 2);

    private T Pick<T>(params IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    private void DeclareNames()
    {
        (int rank, int size) = stratified ? (1, Groups) : (0, 1);
        states.AddRange([("X", rank, 0), ("Y", rank, size), ("Z", 0, 2 * size)]);
        foreach ((string name, int stateRank, int offset) in states)
        {
            attributes.Add($"[Compartment(\"{(stateRank == 0 ? name : $"{name}[g]")}\", 1)]");
            names.Add((name, stateRank, (point, groups) => point.X[offset + Flat(groups)]));
        }

        foreach ((string name, int parameterRank) in new[] { ("p", 0), ("q", rank), ("C", 2 * rank) })
        {
            double[] values = [.. Enumerable.Range(0, (int)Math.Pow(Groups, parameterRank)).Select(_ => Number())];
            attributes.Add(parameterRank == 0
                ? $"[Parameter(\"{name}\", {Text(values[0])})]"
                : $"[Parameter(\"{name}[{string.Join(", ", Enumerable.Repeat("g", parameterRank))}]\", "
                    + $"new double[] {{ {string.Join(", ", values.Select(Text))} }})]");
            names.Add((name, parameterRank, (_, groups) => values[Flat(groups)]));
        }

        (string text, Evaluate let) = Expression(3, stratified ? ["a"] : []);
        attributes.AddRange(
            [$"[Let(\"{Element("L", "a")}\", \"{text}\")]", $"[Control(\"{Element("u", "g")}\", -1, 1)]", "[Control(\"v\", 0, 2)]"]);
        names.Add(("L", rank, (point, groups) => let(point, groups.ToDictionary(_ => "a"))));
    }

    private void DeclareFlow()
    {
        (string From, string To)[] routes = stratified
            ? [("X[a]", "Y[a]"), ("Y[a]", "Y[a+1]"), ("X[a]", "X[b]"), ("Y[a]", "Z"), ("Z", "X[y]"), ("", "Y[a]"), ("X[a-1]", "Y[a]")]
            : [("X", "Y"), ("Y", "Z"), ("Z", "X"), ("", "X"), ("Y", "")];
        (string from, string to) = Pick(routes);
        string[] scope = [.. "ab".Select(letter => $"{letter}").Where(letter => $"{from}{to}".Contains($"[{letter}"))];
        (string text, Evaluate rate) = Expression(3, scope, controls: random.Next(4) == 0);
        (string factor, Evaluate control) = random.Next(2) == 0 ? Control(scope) : ("1", (_, _) => 1);
        attributes.Add($"[Flow(\"{from} -> {to}\", \"{factor}*{text}\")]");
        changes.Add((point, dx) =>
        {
            for (int element = 0; element < Math.Pow(Groups, scope.Length); element++)
            {
                var indices = new Dictionary<string, int> { ["a"] = element % Groups, ["b"] = element / Groups };
                if ((End(from, indices), End(to, indices)) is (not -1 and var source, not -1 and var target))
                {
                    double amount = control(point, indices) * rate(point, indices);
                    dx[source ?? 0] -= source is null ? 0 : amount;
                    dx[target ?? 0] += target is null ? 0 : amount;
                }
            }
        });
    }

    /// <summary>The position of a route's end: null for the outside, −1 beyond the groups.</summary>
    private int? End(string end, Dictionary<string, int> indices)
    {
        int group = end.Length <= 1 ? 0 : end[2] == 'y' ? 1 : indices[end[2..3]] + (end.Contains('+') ? 1 : end.Contains('-') ? -1 : 0);
        return end.Length == 0 ? null : group is < 0 or >= Groups ? -1 : states.Find(state => state.Name == end[..1]).Offset + group;
    }

    private (string Text, Evaluate Value) Control(string[] scope) =>
        random.Next(2) == 0
            ? ("v", (point, _) => point.U[^1])
            : Reference(("u", stratified ? 1 : 0, (point, groups) => point.U[Flat(groups)]), scope);

    private (string Text, Evaluate Value) Reference((string Name, int Rank, Func<Point, int[], double> Read) name, string[] scope)
    {
        string[] subscripts = [.. Enumerable.Range(0, name.Rank).Select(_ => Pick([.. scope, .. scope, .. scope, "z"]))];
        return (name.Rank == 0 ? name.Name : $"{name.Name}[{string.Join(", ", subscripts)}]",
            (point, indices) => name.Read(point, [.. subscripts.Select(subscript => subscript == "z" ? 2 : indices[subscript])]));
    }

    private (string Text, Evaluate Value) Expression(int depth, string[] scope, bool controls = true)
    {
        if (depth == 0)
        {
            double number = Number();
            return random.Next(10) switch
            {
                0 => (Text(number), (_, _) => number),
                1 => ("t", (point, _) => point.T),
                2 when controls && names.Count > 6 => Control(scope),
                _ => Reference(Pick(names), scope),
            };
        }

        if (stratified && scope.Length < 3 && random.Next(4) == 0)
        {
            string index = "abc"[scope.Length].ToString();
            (string body, Evaluate term) = Expression(depth - 1, [.. scope, index], controls);
            (string weight, Evaluate factor) = Reference(Pick(names), [.. scope, index]);
            return ($"sum({index}, {weight}*{body})", (point, indices) => Enumerable.Range(0, Groups)
                .Select(group => new Dictionary<string, int>(indices) { [index] = group })
                .Sum(inner => factor(point, inner) * term(point, inner)));
        }

        ((string a, Evaluate left), (string b, Evaluate right)) =
            (Expression(depth - 1, scope, controls), Expression(random.Next(depth), scope, controls));
        (string text, Func<double, double, double> apply) = Pick<(string, Func<double, double, double>)>(
            ($"({a} + {b})", (x, y) => x + y),
            ($"({a} - {b})", (x, y) => x - y),
            ($"{a}*{b}", (x, y) => x * y),
            ($"-{a}*{b}", (x, y) => -x * y),
            ($"{a}*{b}*2", (x, y) => x * y * 2),
            ($"{a}/(1 + ({b})^2)", (x, y) => x / (1 + (y * y))),
            ($"(1.5 + sin({a}))^tanh({b})", (x, y) => Math.Pow(1.5 + Math.Sin(x), Math.Tanh(y))),
            ($"exp(-abs({a}))*cos({b})", (x, y) => Math.Exp(-Math.Abs(x)) * Math.Cos(y)),
            ($"if({a} > 0.511, log({a}) + sqrt({a}), {b})", (x, y) => x > 0.511 ? Math.Log(x) + Math.Sqrt(x) : y),
            (
                $"if({a} < 0.707 || {b} >= 1.001 && {a} <= 2.002, {a}, log10(2 + cos({b})))",
                (x, y) => x < 0.707 || (y >= 1.001 && x <= 2.002) ? x : Math.Log10(2 + Math.Cos(y))),
            ($"min({a}, {b} + 0.003)", (x, y) => Math.Min(x, y + 0.003)),
            ($"(2 + tanh(max({a}, {b} + 0.003)))^-2", (x, y) => Math.Pow(2 + Math.Tanh(Math.Max(x, y + 0.003)), -2)));
        return (text, (point, indices) => apply(left(point, indices), right(point, indices)));
    }

    private sealed record Point(double T, double[] X, double[] U);
}
