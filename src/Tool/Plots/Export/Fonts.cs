using System.Text;
using SkiaSharp;

namespace EpiDsl.Tool.Plots;

/// <summary>
/// The tool's own fonts, which have the widths of Arial. So a figure is the same everywhere, also where no font is installed.
/// </summary>
internal static class Fonts
{
    private static readonly Lazy<SKTypeface> Regular = Embedded("Regular"), Italic = Embedded("Italic");

    /// <summary>
    /// The text in stretches of one font. The system's fonts fill gaps, and a character that none has is given by its number.
    /// </summary>
    public static List<(string Text, SKTypeface Face)> Split(string text, bool italic)
    {
        SKTypeface own = (italic ? Italic : Regular).Value;
        List<(string Text, SKTypeface Face)> stretches = [];
        foreach (Rune rune in text.EnumerateRunes().Where(rune => rune.Value != '\u200b'))
        {
            (string piece, SKTypeface face) = Has(own, rune) ? (rune.ToString(), own)
                : Rune.IsWhiteSpace(rune) ? (" ", own)
                : SKFontManager.Default.MatchCharacter(rune.Value) is { } other && Has(other, rune) ? (rune.ToString(), other)
                : (Invariant($"[U+{rune.Value:X4}]"), own);
            if (stretches is [.., var last] && last.Face == face && !IsAccent(piece) && !IsAccent(last.Text))
            {
                stretches[^1] = (last.Text + piece, face);
            }
            else
            {
                stretches.Add((piece, face));
            }
        }

        return stretches;
    }

    /// <summary>Whether a stretch is a mark to be set above the letter before it.</summary>
    public static bool IsAccent(string stretch) => stretch is [>= '\u0300' and <= '\u030A'];

    private static bool Has(SKTypeface face, Rune rune)
    {
        using var font = new SKFont(face);
        return font.ContainsGlyph(rune.Value);
    }

    private static Lazy<SKTypeface> Embedded(string style) =>
        new(() => SKTypeface.FromStream(typeof(Fonts).Assembly.GetManifestResourceStream($"LiberationSans-{style}.ttf")));
}
