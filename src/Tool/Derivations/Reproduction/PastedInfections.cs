using EpiDsl.Generator.Binding;
using EpiDsl.Generator.Derivation;

namespace EpiDsl.Tool.Derivations;

/// <summary>Says which terms of <c>Derivative</c> equations were taken as new infections, or why none was.</summary>
internal static class PastedInfections
{
    public static Remark? Split(Workings workings)
    {
        var terms = new InfectionTerms(workings.Model);
        return terms.Ambiguous is not [] ? new(["It is not clear whether these terms are new infections: ", .. Listed(terms.Ambiguous),
                ". R0 depends on the choice. Declare each as a Flow, with Infection = true or false."])
            : terms.Infections is not []
                ? new(["Among the equations, these terms are taken as new infections: ", .. Listed(terms.Infections), "."])
            : null;

        IEnumerable<object> Listed(Transfer[] some) => some.SelectMany(term => (object[])
            ["; ", workings.Transcriber.Write(term.Amount), " in the rate of ", workings.Vocabulary.Of(term.To!)]).Skip(1);
    }
}
