using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Layout.Layered;
using Microsoft.Msagl.Miscellaneous;

namespace EpiDsl.Tool.Plots;

/// <summary>Has Msagl place boxes and labelled arrows, and gives their places in SVG's coordinates, in which y runs down.</summary>
internal sealed class LayeredLayout
{
    private const double Margin = 6;
    private const double ArrowLength = 9;

    private readonly GeometryGraph graph = new();

    public double Width => graph.Width + (2 * Margin);

    public double Height => graph.Height + (2 * Margin);

    public Node AddBox(double width, double height)
    {
        var node = new Node(CurveFactory.CreateRectangle(width, height, new Point()));
        graph.Nodes.Add(node);
        return node;
    }

    /// <summary>The heavier an arrow, the shorter and straighter it is kept.</summary>
    public Edge AddArrow(Node from, Node to, (double Width, double Height)? label, int weight)
    {
        var edge = new Edge(from, to) { Weight = weight };
        edge.EdgeGeometry.TargetArrowhead = new() { Length = ArrowLength };
        edge.Label = label is var (width, height) ? new Label(width, height, edge) : null;
        graph.Edges.Add(edge);
        return edge;
    }

    public void Arrange(bool across)
    {
        var settings = new SugiyamaLayoutSettings { LayerSeparation = 24, NodeSeparation = 14, MinNodeHeight = 1, MinNodeWidth = 1 };
        if (across)
        {
            settings.Transformation = PlaneTransformation.Rotation(Math.PI / 2);
        }

        LayoutHelpers.CalculateLayout(graph, settings, null);
        graph.UpdateBoundingBox();
    }

    public (double X, double Y) Place(Point point) => (point.X - graph.Left + Margin, graph.Top - point.Y + Margin);

    /// <summary>The path of an arrow's shaft.</summary>
    public string Shaft(Edge edge) => $"M{At(edge.Curve.Start)}{Segments(edge.Curve)}";

    /// <summary>The path of an arrow's head.</summary>
    public string Head(Edge edge)
    {
        (Point foot, Point tip) = (edge.Curve.End, edge.EdgeGeometry.TargetArrowhead.TipPosition);
        Point side = 0.42 * (tip - foot).Rotate90Ccw();
        return $"M{At(tip)}L{At(foot + side)}L{At(foot - side)}Z";
    }

    private string Segments(ICurve curve) => curve switch
    {
        Curve joined => string.Concat(joined.Segments.Select(Segments)),
        CubicBezierSegment bezier => $"C{At(bezier.B(1))} {At(bezier.B(2))} {At(bezier.B(3))}",
        _ => $"L{At(curve.End)}",
    };

    private string At(Point point) => Invariant($"{Place(point).X:0.#},{Place(point).Y:0.#}");
}
