using System.Globalization;

namespace EpiDsl.Generator.Syntax;

/// <summary>What a name is: a C# identifier or keyword, in which lowered digits may stand too.</summary>
internal static class Names
{
    public static bool IsStart(char c) => c == '_' || char.IsLetter(c) || char.GetUnicodeCategory(c) == UnicodeCategory.LetterNumber;

    public static bool IsPart(char c) =>
        IsStart(c) || IsLowered(c)
        || char.GetUnicodeCategory(c) is UnicodeCategory.DecimalDigitNumber or UnicodeCategory.NonSpacingMark
            or UnicodeCategory.SpacingCombiningMark;

    public static bool IsName(string text) => text.Length > 0 && IsStart(text[0]) && text.All(IsPart);

    /// <summary>The name with ordinary digits: <c>u1</c> for <c>u₁</c>.</summary>
    public static string Raised(string name) => new([.. name.Select(c => IsLowered(c) ? (char)('0' + c - '₀') : c)]);

    /// <summary>What two spellings that look alike have in common. Keyboards give the micro sign where papers have mu.</summary>
    public static string Key(string name) => Raised(name).Replace('\u00B5', 'μ');

    private static bool IsLowered(char c) => c is >= '₀' and <= '₉';
}
