using System.Text.RegularExpressions;
using System.Xml.Linq;
using EpiDsl.Tool.Derivations;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Report;

/// <summary>The flow diagram: what it leaves out to stay legible, how its arrows are labelled, and which way it runs.</summary>
internal static partial class DiagramPart
{
    private const int MostArrows = 150;
    private const int FewestFolded = 3;

    // In pixels.
    private const double WidestLabel = 190;
    private const double WidestAcross = 1100;

    public static void Write(Section section, Study study)
    {
        Arrow[] all = study.Derive(derivation => derivation.Arrows.ToArray());
        IGrouping<string?, Arrow>[] deaths =
            [.. all.GroupBy(RatePerHead).Where(alike => alike.Key is not null && alike.Count() >= FewestFolded)];
        Arrow[] drawn = [.. all.Where(arrow => !deaths.Any(alike => alike.Contains(arrow)))];
        IEnumerable<string> leftOut = deaths.Select(alike => $"{alike.Key} per head from {Sources(study, alike)}");
        if (Math.Max(drawn.Length, study.Info.Compartments.Count) > MostArrows)
        {
            section.Paragraph("The model is too large for a flow diagram.");
            return;
        }

        if (drawn is [])
        {
            return;
        }

        Arrow[] numbered =
            Array.FindAll(drawn, arrow => Svg.TextWidth(study.Typesetter.Runs(Rate(arrow)), FlowDiagram.LabelSize) > WidestLabel);
        Link[] links = Links(study, all);
        (XElement across, XElement down) = (Draw(across: true), Draw(across: false));
        XElement onPage = across.Width() <= Math.Max(WidestAcross, down.Width()) ? across : down;
        string omitted = deaths is [] ? "" : $" Not drawn: outflow at the rate {string.Join("; ", leftOut)}.";
        section.Blocks.Add(new DiagramBlock(onPage, down, Key(study, drawn, links) + omitted));
        if (numbered is not [])
        {
            section.Statements(
                [new Remark("The long rates of the diagram are"), .. numbered.Select(arrow => new Equation(new Symbol(Label(arrow)), arrow.Rate!))],
                "flows");
        }

        XElement Draw(bool across) => FlowDiagram.Draw(study.Info.Compartments, drawn, links, Label, study.Typesetter, across);

        string Label(Arrow arrow) => Array.IndexOf(numbered, arrow) is >= 0 and int i ? Invariant($"[{i + 1}]") : Rate(arrow);
    }

    /// <summary>Infection and shedding between populations, which no flow shows.</summary>
    private static Link[] Links(Study study, Arrow[] arrows)
    {
        Dictionary<string, Population> home = study.Info.Populations
            .SelectMany(population => population.Compartments.Select(compartment => (compartment.Name, population))).ToDictionary();
        Dictionary<string, Formula> lets = study.Derive(derivation => derivation.Dynamics).Equations
            .Where(equation => equation.Left.Atom is Symbol { Qualifier: Qualifier.None })
            .DistinctBy(equation => ((Symbol)equation.Left.Atom!).Name).ToDictionary(let => ((Symbol)let.Left.Atom!).Name, let => let.Right);
        HashSet<string> infected = [.. study.Infected.Select(compartment => compartment.Name)];
        Dictionary<string, HashSet<string>> connected = Connected(study.Info.Compartments, arrows);
        return
        [
            .. (from arrow in arrows
                let isShedding = arrow is { From: null, To: { } to } && home.GetValueOrDefault(to)?.IsShed == true
                where arrow.Rate is not null && (arrow.IsInfection || isShedding) && (arrow.From ?? arrow.To) is not null
                let target = arrow.From ?? arrow.To!
                from source in Drivers(arrow.Rate!).Where(infected.Contains)
                where !connected[target].Contains(source)
                select new Link(source, target)).Distinct(),
        ];

        // A compartment that only divides, as in a total, infects nobody.
        IEnumerable<string> Drivers(Formula rate) => rate.Terms.SelectMany(term => term.Factors).Where(factor => factor.Exponent > 0)
            .SelectMany(factor => factor.Atom switch
            {
                Symbol symbol => lets.TryGetValue(symbol.Name, out Formula? definition) ? Drivers(definition) : [symbol.Name],
                Operation operation => operation.Operands.SelectMany(Drivers),
                _ => [],
            });
    }

    /// <summary>For each compartment, those that arrows join it to. Two sexes may be one population, and yet not be joined.</summary>
    private static Dictionary<string, HashSet<string>> Connected(Layout compartments, Arrow[] arrows)
    {
        Dictionary<string, HashSet<string>> parts = compartments.ToDictionary(box => box.Name, box => new HashSet<string> { box.Name });
        foreach (Arrow arrow in arrows.Where(arrow => arrow is { From: not null, To: not null }))
        {
            HashSet<string> joined = [.. parts[arrow.From!], .. parts[arrow.To!]];
            joined.ToList().ForEach(name => parts[name] = joined);
        }

        return parts;
    }

    private static string Rate(Arrow arrow) => SumOver().Replace(arrow.Rate?.ToString() ?? "", "Σ(")
        .Replace('*', '\u2009')
        .Replace('-', '−')
        .Replace("^2", "²", StringComparison.Ordinal);

    /// <summary>The mu of a flow <c>mu*S</c> from S to the outside; null for any other flow.</summary>
    private static string? RatePerHead(Arrow arrow) =>
        arrow is { To: null, IsControlled: false, IsPulse: false } && Proportional().Match(arrow.Rate?.ToString() ?? "") is var parts
        && parts.Groups["state"].Value == arrow.From ? parts.Groups["rate"].Value : null;

    private static string Sources(Study study, IEnumerable<Arrow> arrows)
    {
        string[] named = [.. arrows.Select(arrow => arrow.From!)];
        string[] others = [.. study.Info.Compartments.Select(compartment => compartment.Name).Except(named)];
        return others is [] ? "every compartment" : others.Length < named.Length ? $"all but {Format.List(others)}" : Format.List(named);
    }

    private static string Key(Study study, Arrow[] arrows, Link[] links)
    {
        (bool Applies, string Text)[] keys =
        [
            (study.Infected is not [], "infected compartments are shaded"),
            (study.Info.Compartments.Size > study.Info.Compartments.Count, "a stack holds all groups"),
            (arrows.Any(arrow => arrow.IsInfection), "heavy arrows are new infections"),
            (arrows.Any(arrow => arrow is { IsControlled: true, IsPulse: false }), "blue, broken arrows depend on a control"),
            (links is not [], "thin dashed links with open heads show who infects whom in another population, and who sheds"),
            (arrows.Any(arrow => arrow.IsPulse), "dotted arrows are pulses"),
            (study.Info.Compartments.Any(box => arrows.All(arrow => arrow.From != box.Name && arrow.To != box.Name)),
                "a box without arrows follows its equation"),
        ];
        string key = string.Join("; ", keys.Where(key => key.Applies).Select(key => key.Text));
        return key is "" ? "" : $"{char.ToUpperInvariant(key[0])}{key[1..]}.";
    }

    [GeneratedRegex(@"^(?<rate>[\w.]+)\*(?<state>\w+)(\[[^\]]*\])?$")]
    private static partial Regex Proportional();

    [GeneratedRegex(@"\bsum\(\w+, ")]
    private static partial Regex SumOver();
}
