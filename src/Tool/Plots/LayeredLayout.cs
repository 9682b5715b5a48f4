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
    private const double Clearance = 7;

    private readonly GeometryGraph graph = new();
    private readonly SugiyamaLayoutSettings settings =
        new() { LayerSeparation = 24, NodeSeparation = 22, MinNodeHeight = 1, MinNodeWidth = 1 };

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
        if (across)
        {
            settings.Transformation = PlaneTransformation.Rotation(Math.PI / 2);
        }

        KeepEndsShort();
        LayoutHelpers.CalculateLayout(graph, settings, null);
        MoveLabelsToTheirArrows();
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

    /// <summary>In a graph without loops, Msagl would draw every dead end out to the last layer.</summary>
    private void KeepEndsShort()
    {
        foreach (Node fork in graph.Nodes)
        {
            Node[] next = [.. fork.OutEdges.Select(edge => edge.Target).Where(target => target.InEdges.Count() == 1)];
            if (next.Length > 1)
            {
                settings.PinNodesToSameLayer(next);
            }
        }
    }

    /// <summary>Msagl keeps room for a label, but may run a slanting arrow through it, or leave it nearer to another arrow.</summary>
    private void MoveLabelsToTheirArrows()
    {
        double[] steps = [0, -3, 3, -6, 6, -10, 10, -15, 15, -21, 21, -28, 28, -36, 36];
        Dictionary<Edge, Point[]> ink = graph.Edges.ToDictionary(edge => edge, edge => PointsOn(edge.Curve).ToArray());
        foreach (Edge edge in graph.Edges.Where(edge => edge.Label is not null))
        {
            Rectangle reach = Padded(edge.Label.BoundingBox, steps.Max() + Clearance);
            Point[] own = Array.FindAll(ink[edge], reach.Contains);
            Point[] foreign = Array.FindAll([.. ink.Where(other => other.Key != edge).SelectMany(other => other.Value)], reach.Contains);
            IEnumerable<Rectangle> labels = graph.Edges.Except([edge]).Select(other => other.Label?.BoundingBox).OfType<Rectangle>();
            Rectangle[] taken = [.. labels.Concat(graph.Nodes.Select(node => node.BoundingBox)).Where(reach.Intersects)];
            edge.Label.Center += steps.SelectMany(x => steps.Select(y => new Point(x, y))).MinBy(shift =>
            {
                var box = Rectangle.Translate(edge.Label.BoundingBox, shift);
                double distance = own.Select(point => (point - box.Center).Length).DefaultIfEmpty().Min();
                int crossed = own.Count(box.Contains) + foreign.Count(box.Contains);
                return (0.3 * shift.Length) + distance + (8 * crossed) + foreign.Count(Padded(box, Clearance).Contains)
                    + (500 * taken.Count(box.Intersects));
            });
        }
    }

    private static Rectangle Padded(Rectangle box, double padding)
    {
        box.Pad(padding);
        return box;
    }

    private static IEnumerable<Point> PointsOn(ICurve curve)
    {
        int count = 2 + (int)((curve.End - curve.Start).Length / 2);
        return curve is Curve joined
            ? joined.Segments.SelectMany(PointsOn)
            : Enumerable.Range(0, count).Select(i => curve[curve.ParStart + ((curve.ParEnd - curve.ParStart) * i / count)]);
    }

    private string Segments(ICurve curve) => curve switch
    {
        Curve joined => string.Concat(joined.Segments.Select(Segments)),
        CubicBezierSegment bezier => $"C{At(bezier.B(1))} {At(bezier.B(2))} {At(bezier.B(3))}",
        _ => $"L{At(curve.End)}",
    };

    private string At(Point point) => Invariant($"{Place(point).X:0.#},{Place(point).Y:0.#}");
}
