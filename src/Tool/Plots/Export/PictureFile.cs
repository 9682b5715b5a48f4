using System.Text;
using System.Xml.Linq;
using EpiDsl.Tool.Output;
using SkiaSharp;

namespace EpiDsl.Tool.Plots;

internal enum PictureFormat
{
    Svg,
    Pdf,
    Png,
}

/// <summary>A sheet as the bytes of a file, at its size in print.</summary>
internal static class PictureFile
{
    private const double MillimetresPerInch = 25.4;
    private const double PointsPerInch = 72;

    /// <summary>What journals ask of line art.</summary>
    private const double DotsPerInch = 600;

    /// <summary>A larger sheet gets fewer dots per inch.</summary>
    private const double MostDots = 4e7;

    public static PictureFormat? FormatOf(string name) => Path.GetExtension(name).ToUpperInvariant() switch
    {
        ".SVG" => PictureFormat.Svg,
        ".PDF" => PictureFormat.Pdf,
        ".PNG" => PictureFormat.Png,
        _ => null,
    };

    public static string Extension(this PictureFormat format) => "." + format.ToString().ToLowerInvariant();

    public static byte[] Bytes(XElement sheet, PictureFormat format)
    {
        try
        {
            return format switch { PictureFormat.Pdf => Pdf(sheet), PictureFormat.Png => Png(sheet), _ => Markup(sheet) };
        }
        catch (Exception failure) when (failure.GetBaseException() is DllNotFoundException)
        {
            throw new InputException("PDF and PNG need Skia, which the tool does not carry for this kind of processor. Ask for SVG.");
        }
    }

    private static double Inches(double pixels) => pixels / FigureSheet.PixelsPerMillimetre / MillimetresPerInch;

    private static byte[] Markup(XElement sheet)
    {
        var sized = new XElement(sheet);
        sized.SetAttributeValue("width", Invariant($"{Inches(sheet.Width()) * MillimetresPerInch:0.##}mm"));
        sized.SetAttributeValue("height", Invariant($"{Inches(sheet.Height()) * MillimetresPerInch:0.##}mm"));
        return Encoding.UTF8.GetBytes(sized.ToString(SaveOptions.DisableFormatting) + "\n");
    }

    private static byte[] Pdf(XElement sheet)
    {
        using var bytes = new MemoryStream();
        double scale = Inches(1) * PointsPerInch;
        using (var document = SKDocument.CreatePdf(bytes))
        {
            // Skia rounds the size of a page to whole points.
            (double width, double height) = (Math.Ceiling(scale * sheet.Width()), Math.Ceiling(scale * sheet.Height()));
            Paint(sheet, document.BeginPage((float)width, (float)height), scale);
            document.EndPage();
            document.Close();
        }

        return bytes.ToArray();
    }

    private static byte[] Png(XElement sheet)
    {
        double scale = Math.Min(Inches(1) * DotsPerInch, Math.Sqrt(MostDots / (sheet.Width() * sheet.Height())));
        using var bitmap = new SKBitmap((int)Math.Round(scale * sheet.Width()), (int)Math.Round(scale * sheet.Height()), isOpaque: true);
        using (var canvas = new SKCanvas(bitmap))
        {
            canvas.Clear(SKColors.White);
            Paint(sheet, canvas, scale);
        }

        using SKPixmap pixels = bitmap.PeekPixels();
        using SKData encoded = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.Up, zLibLevel: 6))!;
        return WithResolution(encoded.ToArray(), dotsPerMetre: (int)Math.Round(scale * FigureSheet.PixelsPerMillimetre * 1000));
    }

    /// <summary>Adds the chunk pHYs after the header. Skia writes none, and without it a picture has no size in print.</summary>
    private static byte[] WithResolution(byte[] png, int dotsPerMetre)
    {
        const int HeaderEnd = 33;
        const uint CrcPolynomial = 0xEDB88320;
        byte[] chunk = [.. "pHYs"u8, .. BigEndian((uint)dotsPerMetre), .. BigEndian((uint)dotsPerMetre), 1];
        uint crc = ~chunk.Aggregate(uint.MaxValue, (sum, next) =>
            Enumerable.Range(0, 8).Aggregate(sum ^ next, (bits, _) => (bits >> 1) ^ ((bits & 1) * CrcPolynomial)));
        return [.. png.AsSpan(0, HeaderEnd), .. BigEndian((uint)chunk.Length - 4), .. chunk, .. BigEndian(crc), .. png.AsSpan(HeaderEnd)];

        static byte[] BigEndian(uint value) => [(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value];
    }

    private static void Paint(XElement sheet, SKCanvas canvas, double scale)
    {
        canvas.Scale((float)scale);
        new SvgPainter(canvas, sheet).Paint(sheet);
    }
}
