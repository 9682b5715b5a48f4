using System.CommandLine;
using EpiDsl.Generator.Reading;
using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

internal sealed class NewCommand : Verb
{
    private readonly Argument<string> name = new("name") { Description = "The name of the model; the file is NAME.cs." };

    public NewCommand()
        : base("new", "Write a commented starter model.", CommonFlags.None) => Add(name);

    public override IReadOnlyList<string> Examples => ["epidsl new Measles", "epidsl new models/Cholera"];

    protected override Answer Run(Invocation call)
    {
        string given = call.Get(name)!;
        string file = given.EndsWith(".cs", StringComparison.OrdinalIgnoreCase) ? given : given + ".cs";
        string model = ClassName(Path.GetFileNameWithoutExtension(file));
        call.Files.Create(file, writer => writer.Write(Starter(model, Path.GetFileName(file).ReplaceLineEndings(" "))));
        return new()
        {
            Json = new() { ["file"] = file, ["model"] = model },
            Summary = summary => summary.Line($"Edit the model, or see what it does: epidsl report {file}"),
        };
    }

    /// <summary>"bird-flu" gives BirdFlu. The capital keeps it clear of C#'s keywords.</summary>
    private static string ClassName(string stem)
    {
        string[] words = stem.Split(['-', ' ', '.'], StringSplitOptions.RemoveEmptyEntries);
        string joined = string.Concat(words.Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
        return joined.Length > 0 && char.IsLetter(joined[0]) && joined.All(c => char.IsLetterOrDigit(c) || c == '_')
            ? joined + (IsTaken(joined) ? "Model" : "")
            : throw new InputException($"'{stem}' cannot name a C# class. Start with a letter and go on with letters and digits: Covid19.");
    }

    /// <summary>A class can have the name of neither a namespace that it uses nor one of its own members.</summary>
    private static bool IsTaken(string name) => name is "System" or "EpiDsl" || ClassReader.Generated.Contains(name);

    private static string Starter(string model, string file) => $$"""
        using EpiDsl;

        // A model is a list of declarations, in any order. A value is a number, or an expression in quotes.
        //   epidsl check {{file}}      finds mistakes
        //   epidsl report {{file}}     writes the equations, R0, the optimal control and their plots as one page
        [EpiModel(Title = "{{model}}", TimeUnit = "day", Horizon = 120)]

        // Compartments and their initial values. R0 and the disease-free state rest on which ones are Infected.
        [Compartment("S", "N - 10", Description = "susceptible")]
        [Compartment("I", 10, Infected = true, Description = "infectious")]
        [Compartment("R", 0, Description = "immune")]

        // Parameters can be changed without editing the file: --set beta=0.4. Put a fraction in quotes: to C#, 1/7 is 0.
        [Parameter("N", 10000, Description = "population")]
        [Parameter("beta", 0.35, Description = "transmission rate")]
        [Parameter("gamma", "1/7", Description = "recovery rate")]
        [Parameter("omega", "1/180", Description = "rate at which immunity wanes")]
        [Parameter("A", 200000, Description = "weight of the cost of vaccination")]

        // A flow gives the whole rate, per unit of time. "-> S" would enter from outside, and "I ->" would leave.
        [Flow("S -> I", "beta*S*I/N", Name = "infection")]
        [Flow("I -> R", "gamma*I")]
        [Flow("R -> S", "omega*R")]

        // A control is a function of time between two bounds, chosen to minimise the objective.
        // Without an intervention to plan, delete these three lines and the parameter A.
        [Control("u", 0, 0.05, Description = "vaccination")]
        [Flow("S -> R", "u*S")]
        [Minimize("integral(I + A/2*u^2)")]
        public partial class {{model}};

        """;
}
