using System.Xml.Linq;

namespace EpiDsl.Tool.Derivations;

/// <summary>Guesses how wide mathematics will be, from its MathML.</summary>
internal static class MathWidth
{
    /// <summary>About how wide an element is set, in ems; rather too much than too little.</summary>
    public static double Ems(XElement element) => (element.Name.LocalName, element.Elements().Select(Ems).ToArray()) switch
    {
        ("mo", _) => element.Value is "(" or ")" or "," or "|" or "{" or "}" ? 0.6 : 1.35,
        ("mspace", _) => 0.15,
        (_, []) => element.Value.Sum(c => c >= '\u2e80' ? 1 : char.IsUpper(c) || c is 'm' or 'w' ? 0.85 : 0.56),
        ("msub" or "msup" or "msubsup", [var operand, .. var scripts]) => operand + (0.72 * scripts.Max()) + 0.05,
        ("mfrac" or "munder" or "mover", var parts) => parts.Max() + 0.3,
        ("msqrt", var parts) => parts.Sum() + 1,
        ("mtable", _) => element.Elements().SelectMany(row => row.Elements().Index())
            .GroupBy(cell => cell.Index, cell => Ems(cell.Item))
            .Sum(column => column.Max() + 0.8),
        (_, var parts) => parts.Sum(),
    };
}
