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
        Arrow[] all = Array.ConvertAll(
            study.Derive(derivation => derivation.Arrows.ToArray()),
            arrow => DiagramLinks.IsShedding(study.Info, arrow) ? arrow with { IsInfection = false } : arrow);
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
        Link[] links = new DiagramLinks(study.Info, study.Derive(derivation => derivation.Dynamics)).Of(drawn);
        (XElement across, XElement down) = (Draw(across: true), Draw(across: false));
        XElement onPage = across.Width() <= Math.Max(WidestAcross, down.Width()) ? across : down;
        string omitted = deaths is [] ? "" : $" Not drawn: outflow at the rate {string.Join("; ", leftOut)}.";
        section.Blocks.Add(new DiagramBlock(onPage, down, Key(study, drawn, links) + omitted));
        if (numbered is not [])
        {
            IEnumerable<Equation> rates = numbered.Select(arrow => new Equation(new Symbol(Label(arrow)), arrow.Rate!));
            section.Statements([new Remark("The long rates of the diagram are"), .. rates], "flows");
        }

        XElement Draw(bool across) => FlowDiagram.Draw(study.Info.Compartments, drawn, links, Label, study.Typesetter, across);

        string Label(Arrow arrow) => Array.IndexOf(numbered, arrow) is >= 0 and int i ? Invariant($"[{i + 1}]") : Rate(arrow);
    }

    private static string Rate(Arrow arrow) => Square().Replace(SumOver().Replace(arrow.Rate?.ToString() ?? "", "Σ("), "²")
        .Replace('*', '\u2009')
        .Replace('-', '−');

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

    [GeneratedRegex(@"\^2(?![\d.])")]
    private static partial Regex Square();

    [GeneratedRegex(@"\bsum\(\w+, ")]
    private static partial Regex SumOver();
}
