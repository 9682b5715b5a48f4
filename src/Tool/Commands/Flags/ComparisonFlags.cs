using System.CommandLine;
using EpiDsl.Tool.Compilation;

namespace EpiDsl.Tool.Commands;

/// <summary>The flags that say which strategies to compare, and by what.</summary>
internal sealed class ComparisonFlags
{
    /// <summary>The words of --measure that choose what is averted.</summary>
    public static readonly (string Word, EffectMeasure Value)[] Measures =
        [("infections", EffectMeasure.Infections), ("infected-time", EffectMeasure.InfectedTime)];

    private readonly Option<string[]> strategies =
        Flags.Repeated("--strategy", "u1,u2", "Compare this combination of controls, in place of every one; may be repeated.");

    private readonly Option<string> effect =
        Flags.Text("--effect", "EXPR", "What strategies avert: integral(X), final(X) or peak(X) of any expression X.");

    public void AddTo(Command verb) => Array.ForEach<Option>([strategies, effect], verb.Add);

    /// <summary>The options, and the model with a let for the effect's expression.</summary>
    public (Model Model, ComparisonOptions Options) Read(LoadedModel loaded, Invocation call, EffectMeasure? measure)
    {
        var lets = new ExtraLets(loaded);
        Measure? chosen = call.Get(effect) is { } text ? Measure.Parse(text) : null;
        var options = new ComparisonOptions
        {
            Strategies = call.Get(strategies)?.Select(list => Flags.SplitList(list).ToArray()).ToArray(),
            Measure = measure,
            Effect = chosen?.Quantity is { } expression ? chosen with { Quantity = lets.NameOf(expression, effect.Name) } : chosen,
        };
        return (lets.Compile(), options);
    }
}
