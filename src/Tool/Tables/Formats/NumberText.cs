using System.Globalization;

namespace EpiDsl.Tool.Tables;

/// <summary>What a text means as a number, under each decimal mark; NaN where it means nothing.</summary>
/// <param name="WithPoint">Its value where the decimal mark is a point: 1,234.5.</param>
/// <param name="WithComma">Its value where the decimal mark is a comma: 1.234,5.</param>
internal readonly record struct NumberText(double WithPoint, double WithComma)
{
    private const int Longest = 128;

    public bool IsNumber => !double.IsNaN(WithPoint) || !double.IsNaN(WithComma);

    public bool IsAmbiguous => WithPoint < WithComma || WithPoint > WithComma;

    /// <summary>The mark that the text proves to be in use, if it can be read under one only.</summary>
    public DecimalMark? Proves =>
        double.IsNaN(WithPoint) == double.IsNaN(WithComma) ? null : double.IsNaN(WithComma) ? DecimalMark.Point : DecimalMark.Comma;

    public static NumberText Stored(ReadOnlySpan<char> text)
    {
        double value = Parse(text);
        return new(value, value);
    }

    public static NumberText Read(ReadOnlySpan<char> text)
    {
        if (text.Length > Longest)
        {
            return new(double.NaN, double.NaN);
        }

        // Most numbers are whole, and mean the same everywhere.
        if (int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int whole))
        {
            return new(whole, whole);
        }

        Span<char> plain = stackalloc char[text.Length];
        for (int i = 0; i < text.Length; i++)
        {
            plain[i] = Plain(text[i]);
        }

        double divisor = plain.EndsWith('%') ? 100 : 1;
        plain = divisor == 1 ? plain : plain[..^1].TrimEnd();
        double withPoint = Read(plain, '.') / divisor;
        return new(withPoint, plain.ContainsAny('.', ',') ? Read(plain, ',') / divisor : withPoint);
    }

    /// <summary>Also reads a fraction such as 1/7, which only a table that holds no dates can allow.</summary>
    public static NumberText ReadFraction(ReadOnlySpan<char> text)
    {
        if (text.IndexOf('/') is not (> 0 and var slash))
        {
            return Read(text);
        }

        static double Finite(double value) => double.IsFinite(value) ? value : double.NaN;
        (NumberText above, NumberText below) = (Read(text[..slash].Trim()), Read(text[(slash + 1)..].Trim()));
        return new(Finite(above.WithPoint / below.WithPoint), Finite(above.WithComma / below.WithComma));
    }

    private static char Plain(char c) => c switch
    {
        < '\u0080' => c,
        '−' or '–' => '-',
        '’' => '\'',
        >= '！' and <= '～' => (char)(c - '！' + '!'),
        _ when char.IsDigit(c) => (char)('0' + (int)char.GetNumericValue(c)),
        _ => char.IsWhiteSpace(c) ? ' ' : c,
    };

    private static double Read(ReadOnlySpan<char> text, char mark)
    {
        int start = text is ['+' or '-', ..] ? 1 : 0;
        int end = text.IndexOf(mark) is >= 0 and var found ? found : text.Length;
        ReadOnlySpan<char> separators = mark == '.' ? ", '" : ". '";
        if (text[start..end].ContainsAny(separators) && !IsGrouped(text[start..end]))
        {
            return double.NaN;
        }

        Span<char> digits = stackalloc char[text.Length];
        int length = 0;
        for (int i = 0; i < text.Length; i++)
        {
            if (!separators.Contains(text[i]))
            {
                digits[length++] = text[i] == mark ? '.' : text[i];
            }
            else if (i > end)
            {
                return double.NaN;
            }
        }

        return Parse(digits[..length]);
    }

    /// <summary>Whether digits stand in threes with one separator between them, or in the Indian way: 12,34,567.</summary>
    private static bool IsGrouped(ReadOnlySpan<char> whole)
    {
        int first = whole.IndexOfAnyExceptInRange('0', '9');
        if (first is < 1 or > 3 || whole[0] == '0')
        {
            return false;
        }

        char separator = whole[first];
        ReadOnlySpan<char> rest = whole[(first + 1)..];
        int size = 0;
        foreach (Range group in rest.Split(separator))
        {
            size = rest[group].Length;
            if (rest[group].ContainsAnyExceptInRange('0', '9') || !(size == 3 || (size == 2 && separator == ',')))
            {
                return false;
            }
        }

        return size == 3;
    }

    private static double Parse(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : double.NaN;
}
