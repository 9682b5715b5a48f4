using System.Xml.Linq;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Derivations;

/// <summary>A derivation as HTML with MathML. Browsers do not break mathematics, so each term of a sum is an element of its own.</summary>
internal static class MathMLBlocks
{
    private static readonly MathMLNotation MathML = MathMLNotation.Instance;

    public static XElement Inline(Formula formula) => MathMLNotation.Element(MathML.Write(formula));

    /// <summary>A <c>p</c> for a remark, and a <c>div</c> of the class <c>equation</c> for an equation.</summary>
    public static IEnumerable<XElement> Of(Statement statement) => statement switch
    {
        Remark remark => [new("p", remark.Write<object>(Format.Printable, Inline))],
        Equation equation => [Block(MathML.Write(equation.Left) + MathML.Operator("="), MathML.Pieces(equation.Right))],
        MatrixEquation matrix when matrix.Fitted() is var (cells, apart) =>
            [Block(MathML.Write(matrix.Name) + MathML.Operator("="), [MathML.Matrix(cells)]), .. apart.SelectMany(Of)],
        MatrixEquation matrix => matrix.NonZero.SelectMany(Of),
        _ => throw new ArgumentOutOfRangeException(nameof(statement)),
    };

    private static XElement Block(string start, IEnumerable<string> pieces) => new(
        "div",
        new XAttribute("class", "equation"),
        MathMLNotation.Element(start),
        new XElement("span", new XAttribute("class", "terms"), pieces.Select(MathMLNotation.Element)));
}
