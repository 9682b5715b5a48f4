namespace EpiDsl.Tool.Tables;

/// <summary>In English, Indonesian, German, Dutch, French, Spanish, Portuguese and Italian. The tool loads no cultures.</summary>
internal static class MonthNames
{
    private static readonly string[][] Names = Array.ConvertAll<string, string[]>(
    [
        "january januari januar jänner janvier enero janeiro gennaio",
        "february februari februar février fevrier febrero fevereiro febbraio",
        "march maret märz maerz mrz maart mrt mars marzo março marco",
        "april avril abril aprile",
        "may mei mai mayo maio maggio",
        "june juni juin junio junho giugno",
        "july juli juillet julio julho luglio",
        "august agustus agt augustus août aout agosto",
        "september septembre septiembre setembro settembre",
        "october oktober octobre octubre outubro ottobre",
        "november nopember novembre noviembre novembro",
        "december desember dezember décembre decembre diciembre dezembro dicembre",
    ], names => names.Split(' '));

    /// <summary>The month, from 1, of a name or of three or more of its first letters; 0 if there is none, or several.</summary>
    public static int Find(ReadOnlySpan<char> text)
    {
        text = text.TrimEnd('.');
        int found = 0;
        for (int month = 1; month <= Names.Length && text.Length >= 3; month++)
        {
            foreach (string name in Names[month - 1])
            {
                if (found != month && name.AsSpan().StartsWith(text, StringComparison.OrdinalIgnoreCase))
                {
                    found = found == 0 ? month : -1;
                }
            }
        }

        return Math.Max(found, 0);
    }
}
