namespace EpiDsl.Benchmarks;

/// <summary>
/// A program in benchmarks/peers that does the same work as we do. It times itself, as peers/bench.h does, and prints a last line
/// with the seconds and then its answer.
/// </summary>
internal sealed class Peer
{
    private readonly string[] command;

    private Peer(params string[] command) => this.command = command;

    /// <summary>Builds a .c or .cpp file with <c>-O3 -march=native</c> and further flags, such as libraries.</summary>
    public static Peer Compile(string source, params string[] flags)
    {
        string folder = Directory.CreateDirectory(Machine.PathOf("artifacts/peers")).FullName;
        string program = Path.Combine(folder, source.Replace('.', '-'));
        string compiler = Path.GetExtension(source) == ".c" ? "gcc" : "g++";
        Machine.Run([compiler, "-O3", "-march=native", "-DNDEBUG", "-o", program, SourcePath(source), .. flags, "-lm"]);
        return new(program);
    }

    /// <summary>A script for Debian's own Python, which has its SciPy.</summary>
    public static Peer Python(string source) => new("/usr/bin/python3", SourcePath(source));

    /// <summary>A script for the Python that benchmarks/run installs from conda-forge, with CasADi.</summary>
    public static Peer Casadi(string source) => new(Machine.PathOf("artifacts/casadi/bin/python"), SourcePath(source));

    /// <summary>Runs it once. Numbers are passed so that they read back exactly.</summary>
    public Measurement Measure(params IEnumerable<object> arguments) =>
        Measurement.Parse(Machine.Run([.. command, .. arguments.Select(argument => $"{argument}")]));

    /// <summary>A model's parameters and then its initial state, in their declared order, so that a peer learns them at run time.</summary>
    public static IEnumerable<object> ValuesOf(Model model) =>
        model.Info.Parameters.Names.Concat(model.Info.Compartments.Names).Select(name => (object)model.Get(name));

    private static string SourcePath(string source) => Machine.PathOf($"benchmarks/peers/{source}");
}
