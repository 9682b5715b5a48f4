using EpiDsl.Generator.Binding;

namespace EpiDsl.Tool.Tables;

/// <summary>The unit of time in a header such as "Week", "time (days)" or "days since onset".</summary>
internal static class HeaderUnit
{
    public static CalendarUnit? Of(string header) => Labels.Key(header).Split(' ') switch
    {
        ["meldewoche" or "kalenderwoche" or "mmwrweek"] => CalendarUnit.Week,
        ["meldejahr" or "mmwryear"] => CalendarUnit.Year,

        // A single letter is more likely a compartment.
        [var word] => word.Length > 1 || header is ['(' or '[', ..] ? CalendarUnit.Named(word) : null,
        ["t" or "time", .., var last] => CalendarUnit.Named(last),
        ["epi" or "iso" or "mmwr" or "cdc" or "calendar" or "epidemiological", var last] => CalendarUnit.Named(last),
        [{ Length: > 1 } first, "since" or "after" or "from" or "no" or "number" or "ke", ..] => CalendarUnit.Named(first),
        _ => null,
    };
}
