using System.Xml.Linq;
using EpiDsl.Tool.Derivations;

namespace EpiDsl.Tool.Report;

/// <summary>
/// Puts derivations on the page. A formula too wide for a phone is there twice, and the style sheet shows the one that fits.
/// </summary>
internal static class Mathematics
{
    // In ems: a line of a printed page and of a phone, less the left side of an equation; and a matrix that is still legible on a phone.
    private const double PageLine = 42;
    private const double PhoneLine = 16;
    private const double PhoneMatrix = 28;

    /// <summary>End conditions up to this width stand side by side.</summary>
    private const double ShortEquation = 8.5;

    public static Html Of(Statement statement)
    {
        XElement[] blocks = [.. MathMLBlocks.Of(statement)];
        if (statement is MatrixEquation matrix && blocks.Descendants("mtable").Any(table => MathWidth.Ems(table) > PhoneMatrix))
        {
            Html entries = $"<p>The entries of {MathMLBlocks.Inline(matrix.Name)} that are not 0:</p>{matrix.NonZero.Select(Of)}";
            return $"<div class='wide'>{blocks.Select(block => Cut(block, PageLine))}</div><div class='narrow'>{entries}</div>";
        }

        if (statement is Equation { Left.Atom: Symbol { Qualifier: Qualifier.AtEnd } } && blocks.Sum(MathWidth.Ems) < ShortEquation)
        {
            return $"<div class='short'>{blocks}</div>";
        }

        return $"{blocks.Select(Html (block) => (Cut(block, PageLine), Cut(block, PhoneLine)) switch
        {
            var (page, phone) when XNode.DeepEquals(page, phone) => $"{page}",
            var (page, phone) => $"<div class='wide'>{page}</div><div class='narrow'>{phone}</div>",
        })}";
    }

    private static XElement Cut(XElement block, double room)
    {
        var copy = new XElement(block);
        foreach (XElement term in copy.Elements("span").Elements("math").ToList())
        {
            // The pieces of one term stay together, so that it starts a line.
            XElement[] pieces = [.. new FormulaLayout(room).Pieces(term)];
            term.ReplaceWith(pieces is [var whole] ? whole : new("span", new XAttribute("class", "term"), pieces));
        }

        // A line may break after a formula in a sentence, but not before the punctuation that follows it.
        foreach (XText after in copy.Nodes().OfType<XText>().Where(text => text.Value is ['.' or ',' or ';', ..]).ToList())
        {
            if (after.PreviousNode is XElement formula)
            {
                formula.ReplaceWith(new XElement("span", new XAttribute("class", "unbroken"), new XElement(formula), after.Value[..1]));
                after.Value = after.Value[1..];
            }
        }

        return copy;
    }
}
