using System.Globalization;
using System.Xml.Linq;
using SkiaSharp;

namespace EpiDsl.Tool.Plots;

/// <summary>Paints with Skia the part of SVG that we and OxyPlot write, so that every format shows the same picture.</summary>
internal sealed class SvgPainter(SKCanvas canvas, XElement sheet)
{
    private readonly Dictionary<string, XElement> clips = sheet.Descendants(Svg.Namespace + "clipPath")
        .ToDictionary(clip => $"url(#{clip.Attribute("id")!.Value})", clip => clip.Elements().Single());

    public void Paint(XElement element)
    {
        canvas.Save();
        Transform(element);
        switch (element.Name.LocalName)
        {
            case "svg" or "g":
                element.Elements().ToList().ForEach(Paint);
                break;
            case "text":
                Write(element);
                break;
            case "title" or "defs" or "clipPath":
                break;
            default:
                using (SKPath outline = Outline(element))
                {
                    Ink(element, paint => canvas.DrawPath(outline, paint));
                }

                break;
        }

        canvas.Restore();
    }

    /// <summary>A property from the element's style or its attributes, or else from its ancestors'.</summary>
    private static string? Property(XElement? element, string name) => element is null ? null
        : ((string?)element.Attribute("style"))?.Split(';').Select(pair => pair.Split(':', StringSplitOptions.TrimEntries))
            .FirstOrDefault(pair => pair[0] == name)?[1]
        ?? (string?)element.Attribute(name)
        ?? Property(element.Parent, name);

    private static float[] Numbers(string? text) => Array.ConvertAll(
        (text ?? "").Split([' ', ','], StringSplitOptions.RemoveEmptyEntries), number => float.Parse(number, CultureInfo.InvariantCulture));

    private static SKColor? Colour(string? text) => text switch
    {
        null or "none" => null,
        "white" => SKColors.White,
        "black" => SKColors.Black,
        ['r', 'g', 'b', '(', .. var parts, ')'] when Numbers(parts) is [var red, var green, var blue] =>
            new((byte)red, (byte)green, (byte)blue),
        _ => SKColor.Parse(text),
    };

    /// <summary>Draws once to fill, and once to stroke.</summary>
    private static void Ink(XElement element, Action<SKPaint> draw)
    {
        foreach (string kind in (string[])["fill", "stroke"])
        {
            float thickness = Numbers(Property(element, "stroke-width") ?? "1")[0];
            if (Colour(Property(element, kind)) is not { } colour || (kind == "stroke" && thickness == 0))
            {
                continue;
            }

            float[] dashes = kind == "stroke" ? Numbers(Property(element, "stroke-dasharray")) : [];
            using SKPathEffect? dashed = dashes is [] ? null : SKPathEffect.CreateDash(dashes, 0);
            using var paint = new SKPaint
            {
                IsAntialias = Property(element, "shape-rendering") is not ("crispEdges" or "optimizeSpeed"),
                IsStroke = kind == "stroke",
                Color = colour.WithAlpha((byte)(255 * Numbers(Property(element, kind + "-opacity") ?? "1")[0])),
                StrokeWidth = thickness,
                StrokeJoin = Property(element, "stroke-linejoin") == "round" ? SKStrokeJoin.Round : SKStrokeJoin.Miter,
                PathEffect = dashed,
            };
            draw(paint);
        }
    }

    /// <summary>From the end of a letter to where its accent is to be drawn.</summary>
    private static SKPoint OverLetter(SKFont font, string letter, string accent)
    {
        float advance = font.MeasureText(letter, out SKRect body);
        font.MeasureText(accent, out SKRect mark);
        float slant = font.Typeface.IsItalic ? -0.1f * body.Top : 0;
        return new(body.MidX + slant - advance - mark.MidX, body.Top - mark.Bottom + (font.Size / 20));
    }

    private float Length(XElement element, string name) =>
        (string?)element.Attribute(name) == "100%" ? Length(sheet, name) : (float?)element.Attribute(name) ?? 0;

    private void Transform(XElement element)
    {
        if (element.Name.LocalName == "svg")
        {
            canvas.Translate(Length(element, "x"), Length(element, "y"));
            canvas.ClipRect(SKRect.Create(Length(element, "width"), Length(element, "height")));
        }

        string steps = (string?)element.Attribute("transform") ?? "";
        foreach (string[] step in steps.Split(')', StringSplitOptions.RemoveEmptyEntries).Select(step => step.Trim().Split('(')))
        {
            canvas.Concat((step[0], Numbers(step[1])) switch
            {
                ("translate", [var x, var y]) => SKMatrix.CreateTranslation(x, y),
                ("scale", [var factor]) => SKMatrix.CreateScale(factor, factor),
                ("rotate", [var degrees]) => SKMatrix.CreateRotationDegrees(degrees),
                _ => throw new NotSupportedException($"The transform '{steps}' cannot be painted."),
            });
        }

        if ((string?)element.Attribute("clip-path") is { } reference)
        {
            using SKPath clip = Outline(clips[reference]);
            canvas.ClipPath(clip);
        }
    }

    private SKPath Outline(XElement shape)
    {
        string data = shape.Name.LocalName switch
        {
            "path" => shape.Attribute("d")!.Value,
            "polyline" => $"M{shape.Attribute("points")!.Value}",
            "polygon" => $"M{shape.Attribute("points")!.Value}Z",
            "line" => Invariant($"M{Of("x1")} {Of("y1")}L{Of("x2")} {Of("y2")}"),
            "rect" => Box(Of("x"), Of("y"), Of("width"), Of("height"), Of("rx")),
            "ellipse" => Box(Of("cx") - Of("rx"), Of("cy") - Of("ry"), 2 * Of("rx"), 2 * Of("ry"), Of("rx")),
            var other => throw new NotSupportedException($"The element '{other}' cannot be painted."),
        };
        return SKPath.ParseSvgPathData(data) ?? new();

        float Of(string name) => Length(shape, name);

        static string Box(float x, float y, float width, float height, float r) => r == 0
            ? Invariant($"M{x} {y}h{width}v{height}h{-width}Z")
            : Invariant($"M{x + r} {y}h{width - (2 * r)}a{r} {r} 0 0 1 {r} {r}v{height - (2 * r)}a{r} {r} 0 0 1 {-r} {r}")
                + Invariant($"h{(2 * r) - width}a{r} {r} 0 0 1 {-r} {-r}v{(2 * r) - height}a{r} {r} 0 0 1 {r} {-r}Z");
    }

    private void Write(XElement text)
    {
        List<(string Text, SKFont Font, float X, float Y)> pieces = [];
        (float x, float y) = (0, Length(text, "y"));
        foreach (XNode node in text.Nodes())
        {
            XElement style = node as XElement ?? text;
            (x, y) = (x + Length(style, "dx"), y + Length(style, "dy"));
            string words = node is XText plain ? plain.Value : style.Value;
            foreach ((string piece, SKTypeface face) in Fonts.Split(words, Property(style, "font-style") == "italic"))
            {
                var font = new SKFont(face, Numbers(Property(style, "font-size"))[0])
                {
                    Subpixel = true,
                    LinearMetrics = true,
                    Hinting = SKFontHinting.None,
                };
                SKPoint shift =
                    Fonts.IsAccent(piece) && pieces is [.., var (before, _, _, _)] ? OverLetter(font, before[^1..], piece) : default;
                pieces.Add((piece, font, x + shift.X, y + shift.Y));
                x += font.MeasureText(piece);
            }
        }

        float left = Length(text, "x") - (x * Property(text, "text-anchor") switch { "middle" => 0.5f, "end" => 1, _ => 0 });
        Ink(text, paint => pieces.ForEach(piece => Write(piece.Text, new(left + piece.X, piece.Y), piece.Font, paint)));
        pieces.ForEach(piece => piece.Font.Dispose());
    }

    /// <summary>Stroked text would become a Type 3 font, which publishers refuse, so a halo is drawn as a path.</summary>
    private void Write(string words, SKPoint at, SKFont font, SKPaint paint)
    {
        if (paint.IsStroke)
        {
            using SKPath outline = font.GetTextPath(words, at);
            canvas.DrawPath(outline, paint);
        }
        else if (paint.Color != SKColors.White)
        {
            canvas.DrawText(words, at, SKTextAlign.Left, font, paint);
        }
    }
}
