using System.CommandLine;

namespace EpiDsl.Tool.Commands;

/// <summary>The flags that say how to optimise, for every verb that does.</summary>
internal sealed class ControlFlags(DataOptions data)
{
    private readonly Option<OptimizationMethod?> method = Flags.Choice(
        "--method",
        "The solver; 'sweep' is the textbook one, for reproducing papers.",
        ("auto", OptimizationMethod.Auto),
        ("sweep", OptimizationMethod.Sweep),
        ("direct", OptimizationMethod.Direct));

    private readonly Option<int?> steps = Flags.Integer("--steps", "N", "A fixed number of steps, in place of the solver's own mesh.");
    private readonly Option<string[]?> only = Flags.Names("--only", "u1,u2", "Use only these controls; the others keep their baselines.");
    private readonly Option<int?> pieces = Flags.Integer("--pieces", "N", "Keep the controls constant on N equal pieces.");
    private readonly Option<double?> pieceLength =
        Flags.Number("--piece-length", "T", "Keep the controls constant on pieces of this length.");
    private readonly Option<double?> tolerance = Flags.Number("--tolerance", "TOL", "The relative accuracy of the objective (1e-6).");
    private readonly Option<int?> iterations = Flags.Integer("--max-iterations", "N", "The most sweeps or Newton iterations.");
    private readonly Option<int?> starts = Flags.Integer("--starts", "N", "Try several starts, and say if they reach different optima.");
    private readonly Option<int?> seed = Flags.Integer("--seed", "N", "The seed of the random starts.");
    private readonly PolicyFlag guess = new("--guess", "Start from these controls", data);

    public IEnumerable<Option> Options => [method, steps, only, pieces, pieceLength, tolerance, iterations, starts, seed, guess.Option];

    public void AddTo(Command verb) => Options.ToList().ForEach(verb.Add);

    public OptimizationOptions Read(Invocation call, ModelInfo info, double? until) => new()
    {
        Until = until,
        Method = call.Get(method) ?? OptimizationMethod.Auto,
        Steps = call.Get(steps),
        Only = call.Get(only),
        Pieces = call.Get(pieces),
        PieceLength = call.Get(pieceLength),
        Tolerance = call.Get(tolerance),
        MaxIterations = call.Get(iterations),
        Starts = call.Get(starts),
        Seed = call.Get(seed) ?? 0,
        Guess = guess.Read(call, info),
    };
}
