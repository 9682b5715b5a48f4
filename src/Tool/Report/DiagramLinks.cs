using EpiDsl.Tool.Derivations;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Report;

/// <summary>Finds the infection and the shedding between parts of a diagram that no flow joins.</summary>
internal sealed class DiagramLinks(ModelInfo info, Chapter dynamics)
{
    private readonly Dictionary<string, Formula> lets = dynamics.Equations
        .Select(equation => (Name: (equation.Left.Atom as Symbol) is { Qualifier: Qualifier.None } let ? let.Name : "", equation.Right))
        .DistinctBy(let => let.Name).ToDictionary();

    public static bool IsShedding(ModelInfo info, Arrow arrow) => arrow is { From: null, To: { } target }
        && info.Populations.Any(population => population.IsShed && population.Compartments.Any(box => box.Name == target));

    /// <summary>Where one compartment alone sheds, its link stands for the flow.</summary>
    public Link[] Of(Arrow[] arrows)
    {
        HashSet<string> infected = [.. info.Compartments.Where(box => box.IsInfected).Select(box => box.Name)];
        Dictionary<string, HashSet<string>> joined = Joined(arrows);
        IEnumerable<Link> links =
            from arrow in arrows
            let target = arrow.From ?? arrow.To
            where arrow.Rate is not null && target is not null && (arrow.IsInfection || IsShedding(info, arrow))
            let sources = Drivers(arrow.Rate!).Where(infected.Contains).Except(joined[target!]).ToArray()
            from source in sources
            select new Link(source, target!, sources.Length == 1 && IsShedding(info, arrow) && !arrow.IsControlled ? arrow : null);
        return [.. links.Distinct()];
    }

    /// <summary>The names that a rate grows with. A compartment that only divides, as part of a total, infects nobody.</summary>
    private IEnumerable<string> Drivers(Formula rate) => rate.Terms.SelectMany(term => term.Factors).Where(factor => factor.Exponent > 0)
        .SelectMany(factor => factor.Atom switch
        {
            Symbol symbol => lets.TryGetValue(symbol.Name, out Formula? definition) ? Drivers(definition) : [symbol.Name],
            Operation operation => operation.Operands.SelectMany(Drivers),
            _ => [],
        }).Distinct();

    /// <summary>For each compartment, those that flows join it to. Two sexes may be one population, and yet not be joined.</summary>
    private Dictionary<string, HashSet<string>> Joined(Arrow[] arrows)
    {
        Dictionary<string, HashSet<string>> parts = info.Compartments.ToDictionary(box => box.Name, box => (HashSet<string>)[box.Name]);
        foreach (Arrow arrow in arrows.Where(arrow => arrow is { From: not null, To: not null }))
        {
            HashSet<string> both = [.. parts[arrow.From!], .. parts[arrow.To!]];
            both.ToList().ForEach(name => parts[name] = both);
        }

        return parts;
    }
}
