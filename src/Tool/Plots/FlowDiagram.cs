using System.Xml.Linq;
using EpiDsl.Tool.Derivations;
using Microsoft.Msagl.Core.Layout;
using OxyPlot;

namespace EpiDsl.Tool.Plots;

/// <summary>An infectious compartment, and one whose members it infects or into which it sheds.</summary>
/// <param name="From">The first.</param>
/// <param name="To">The second.</param>
/// <param name="Flow">The shedding that it stands for, and is labelled with; null if that is drawn by itself.</param>
internal readonly record struct Link(string From, string To, Arrow? Flow);

/// <summary>The compartments as boxes and the flows as arrows. The groups of a compartment are one stack.</summary>
internal sealed class FlowDiagram
{
    public const double LabelSize = 13;

    private const double NameSize = 16;
    private const double NoteSize = 10;
    private const double WidestNote = 104;
    private const double StackStep = 3;
    private const string LinkDashes = "5 3";

    private static readonly OxyColor InfectedFill = OxyColor.Parse("#fbe3d0");

    private readonly LayeredLayout layout = new();
    private readonly Func<Arrow, string> label;
    private readonly Typesetter typesetter;

    private FlowDiagram(Func<Arrow, string> label, Typesetter typesetter) => (this.label, this.typesetter) = (label, typesetter);

    /// <param name="compartments">The boxes.</param>
    /// <param name="arrows">In the order of declaration, which is usually that of the disease.</param>
    /// <param name="links">Who acts on whom, where nobody moves.</param>
    /// <param name="label">The text beside an arrow.</param>
    /// <param name="typesetter">Sets names and rates.</param>
    /// <param name="across">Whether it runs from left to right, or else downwards.</param>
    public static XElement Draw(
        Layout compartments,
        IReadOnlyList<Arrow> arrows,
        IReadOnlyList<Link> links,
        Func<Arrow, string> label,
        Typesetter typesetter,
        bool across) => new FlowDiagram(label, typesetter).Draw(compartments, arrows, links, across);

    private static OxyColor? Colour(Arrow arrow) => arrow.IsInfection ? Palette.Vermilion : arrow.IsControlled ? Palette.Blue : null;

    private static string[] Note(Quantity compartment) => Svg.Wrap(compartment.Description ?? "", WidestNote, NoteSize, mostLines: 2);

    private XElement Draw(Layout compartments, IReadOnlyList<Arrow> arrows, IReadOnlyList<Link> links, bool across)
    {
        Dictionary<string, Node> boxes = compartments.ToDictionary(compartment => compartment.Name, AddBox);
        Dictionary<string, int> order = compartments.Index().ToDictionary(pair => pair.Item.Name, pair => pair.Index);
        arrows = [.. arrows.Where(arrow => links.All(link => link.Flow != arrow))];
        Edge[] edges = [.. arrows.Select(AddArrow)];
        Edge[] ties = [.. links.Select(link => layout.AddArrow(boxes[link.From], boxes[link.To], Room(link.Flow), weight: 1))];
        layout.Arrange(across);
        return Svg.Canvas(layout.Width, layout.Height).With(
            ties.Select(Tie),
            arrows.Zip(edges, Path),
            compartments.Select(compartment => Box(compartment, boxes[compartment.Name])),
            arrows.Zip(edges, Label),
            links.Zip(ties, (link, tie) => link.Flow is { } flow ? Label(flow, tie) : null));

        Edge AddArrow(Arrow arrow) => layout.AddArrow(
            End(arrow.From),
            End(arrow.To),
            Room(arrow),
            weight: arrow is not { From: { } from, To: { } to } || arrow.IsInfection ? 4 : order[to] == order[from] + 1 ? 3 : 1);

        Node End(string? name) => name is null ? layout.AddBox(2, 2) : boxes[name];
    }

    private (double Width, double Height)? Room(Arrow? arrow) =>
        arrow is null ? null : (Svg.TextWidth(typesetter.Runs(label(arrow)), LabelSize) + 4, LabelSize + 5);

    private List<TextRun> Name(Quantity compartment) => typesetter.Runs(Svg.Fit(compartment.ToString(), 260, NameSize));

    private Node AddBox(Quantity compartment)
    {
        string[] note = Note(compartment);
        double text = note.Select(line => Svg.TextWidth(line, NoteSize)).Append(Svg.TextWidth(Name(compartment), NameSize)).Max();
        double stack = compartment.Count > 1 ? 2 * StackStep : 0;
        return layout.AddBox(Math.Max(52, text + 14) + stack, 36 + (note.Length * (NoteSize + 1)) + stack);
    }

    private XElement Box(Quantity compartment, Node node)
    {
        int behind = compartment.Count > 1 ? 2 : 0;
        (double left, double top) = layout.Place(node.BoundingBox.LeftTop);
        (double width, double height) = (node.Width - (behind * StackStep), node.Height - (behind * StackStep));
        (double middle, double front) = (left + (width / 2), top + (behind * StackStep));
        return Svg.Element("g", ("class", "box"), ("text-anchor", "middle")).With(
            Enumerable.Range(0, behind + 1).Reverse().Select(i => Svg.Element(
                "rect",
                ("x", left + (i * StackStep)),
                ("y", front - (i * StackStep)),
                ("width", width),
                ("height", height),
                ("rx", 5),
                ("fill", compartment.IsInfected ? InfectedFill : OxyColors.White),
                ("stroke", compartment.IsInfected ? Palette.Vermilion : Palette.Ink),
                ("stroke-width", 1.2))),
            Svg.Text(Name(compartment), middle, front + 23, NameSize),
            Note(compartment).Select((line, i) => Svg.Text([new(line)], middle, front + 39 + (i * (NoteSize + 1)), NoteSize)));
    }

    private XElement Path(Arrow arrow, Edge edge)
    {
        OxyColor colour = Colour(arrow) ?? Palette.Grey;
        return Svg.Element("g", ("class", "flow")).With(
            Svg.Element(
                "path",
                ("d", layout.Shaft(edge)),
                ("fill", "none"),
                ("stroke", colour),
                ("stroke-width", arrow.IsInfection ? 2.4 : arrow.IsControlled ? 1.8 : 1.2),
                ("stroke-dasharray", arrow.IsPulse ? "1.5 3" : arrow.IsControlled ? "12 2.5" : null)),
            Svg.Element("path", ("d", layout.Head(edge)), ("fill", colour)));
    }

    private XElement Tie(Edge edge) => Svg.Element("g", ("class", "link"), ("stroke", Palette.Vermilion)).With(
        Svg.Element("path", ("d", layout.Shaft(edge)), ("fill", "none"), ("stroke-dasharray", LinkDashes)),
        Svg.Element("path", ("d", layout.Head(edge)), ("fill", "white")));

    private XElement Label(Arrow arrow, Edge edge)
    {
        (double x, double y) = layout.Place(edge.Label.Center);
        (string, object?)[] style = [("fill", Colour(arrow) ?? Palette.Ink), ("text-anchor", "middle")];
        return Svg.Text(typesetter.Runs(label(arrow)), x, y + (0.3 * LabelSize), LabelSize, style).WithHalo();
    }
}
