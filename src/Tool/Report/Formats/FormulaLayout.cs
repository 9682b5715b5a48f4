using System.Xml.Linq;
using static EpiDsl.Tool.Derivations.MathWidth;

namespace EpiDsl.Tool.Report;

/// <summary>Browsers do not break MathML, so this cuts a formula into pieces that wrap as words do.</summary>
/// <param name="room">The width of a line, in ems.</param>
internal sealed class FormulaLayout(double room)
{
    /// <summary>
    /// A <c>math</c> element as one or more. What cannot be cut says how wide it is, and the style sheet shrinks it to fit.
    /// </summary>
    public IEnumerable<XElement> Pieces(XElement formula)
    {
        List<XElement> word = [];
        foreach (XElement part in Parts(formula))
        {
            bool isBound = word is [.., var last] && (IsInfix(last) || last.Value == "(" || part.Value is ")" or ",");
            bool isCutHere = Ems(formula) > room && !isBound && (IsInfix(part) || word.Append(part).Sum(Ems) > room);
            if (word is not [] && (isCutHere || IsWideFraction(part)))
            {
                yield return Math(word);
                word = [];
            }

            if (IsWideFraction(part))
            {
                yield return Span("fraction", part.Elements().Select(line => Span("line", Pieces(line))));
            }
            else
            {
                word.Add(part);
            }
        }

        if (word is not [])
        {
            yield return Math(word);
        }
    }

    private static bool IsInfix(XElement part) => (string?)part.Attribute("form") == "infix";

    private static XElement Span(string kind, IEnumerable<XElement> content) => new("span", new XAttribute("class", kind), content);

    private static XElement Math(List<XElement> parts) => new(
        "math",
        new XAttribute("displaystyle", "true"),
        parts.Sum(Ems) is > 12 and var ems ? new XAttribute("style", Invariant($"--ems:{ems:0.#}")) : null,
        parts);

    private bool IsWideFraction(XElement part) => part.Name == "mfrac" && Ems(part) > room;

    /// <summary>The brackets around a table must stay with it, to have its height.</summary>
    private IEnumerable<XElement> Parts(XElement element) =>
        element.Name == "math" || (element.Name == "mrow" && Ems(element) > room && element.Element("mtable") is null)
            ? element.Elements().SelectMany(Parts)
            : [element];
}
