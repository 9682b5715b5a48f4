using System.Text.RegularExpressions;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Tables;

namespace EpiDsl.Tool.Commands;

/// <summary>A date on the command line, where 2014-10-08 must never pass for a subtraction.</summary>
internal static partial class TypedDate
{
    /// <summary>Whether a text has the form of a date with its whole year, even of one that does not exist.</summary>
    public static bool IsMeant(string text) => WithYear().IsMatch(text.Trim());

    /// <summary>Null if the text is arithmetic, as 1/7 and 365-30 are.</summary>
    public static DateTime? Read(string text, string flag, DateOrder? order)
    {
        var date = DateText.Read(text.Trim());
        bool isDate = IsMeant(text) || (date.IsDate && (text.Any(char.IsLetter) || text.Count(c => c is '/' or '-' or '.') > 1));
        return !isDate || NumberText.Stored(text).IsNumber ? null : Require(text, flag, order);
    }

    public static DateTime Require(string text, string flag, DateOrder? order)
    {
        var date = DateText.Read(text.Trim());
        bool isPlain = date.Dmy is null || date.Mdy is null || date.Dmy == date.Mdy;
        return (DateText.IsShortMonth(text) ? null : order is { } given ? date.In(given) : isPlain ? date.Dmy ?? date.Mdy : null)
            ?? throw new InputException($"{flag} takes a date such as 2020-03-31, or a number; not '{text}'.");
    }

    [GeneratedRegex(@"^(?:[12]\d{3}([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2(?:19|20)\d\d|(?:19|20)\d\d-(?:0\d|1[012]))$")]
    private static partial Regex WithYear();
}
