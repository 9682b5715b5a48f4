using System.CommandLine;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

/// <summary>The flags that say at which state and time a model is linearised.</summary>
internal sealed class AnalysisFlags
{
    private readonly Option<string[]?> diseaseFree = Flags.Names(
        "--disease-free", "S=1000,V=200", "The disease-free state, in place of the one that is found. Compartments not named are empty.");

    private readonly TimeOption at = Flags.Time("--at", "T", "Freeze rates that depend on time at this time, and leave out pulses.");

    private readonly Option<double?> period = Flags.Number("--period", "T", "The period of seasons and pulses, if it is not found.");

    /// <summary>The values of a list such as <c>E=1,I=1/4</c>; null if the flag was not given.</summary>
    public static Dictionary<string, double>? Values(Invocation call, Option<string[]?> flag)
    {
        Dictionary<string, double> values = [];
        foreach (string assignment in call.Get(flag) ?? [])
        {
            (string name, string value) = Flags.Split(flag.Name, assignment, flag.HelpName!);
            if (!values.TryAdd(name, ConstantExpression.Evaluate(value, $"{flag.Name} {name}")))
            {
                throw new InputException($"{flag.Name} names '{name}' twice. Keep one.");
            }
        }

        return values.Count == 0 ? null : values;
    }

    public void AddTo(Command command)
    {
        command.Add(diseaseFree);
        command.Add(at);
        command.Add(period);
    }

    public AnalysisOptions Read(Invocation call) =>
        new() { DiseaseFreeState = Values(call, diseaseFree), FrozenAt = call.Get(at), Period = call.Get(period) };
}
