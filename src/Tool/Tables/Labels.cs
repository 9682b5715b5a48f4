using System.Text;
using System.Text.RegularExpressions;

namespace EpiDsl.Tool.Tables;

/// <summary>Matches the names in a file with the names that are wanted, however people and programs have respelled them.</summary>
internal static partial class Labels
{
    /// <summary>The words and numbers of a label, in lower case: "Age_0-4" gives "age 0 4".</summary>
    public static string Key(string label)
    {
        var key = new StringBuilder();
        foreach (ValueMatch match in Words().EnumerateMatches(label))
        {
            ReadOnlySpan<char> word = label.AsSpan(match.Index, match.Length);
            if (!word.Equals("plus", StringComparison.OrdinalIgnoreCase))
            {
                key.Append(key.Length > 0 ? " " : "").Append(word);
            }
        }

        return key.ToString().ToLowerInvariant();
    }

    /// <summary>A name without its spaces, and without the unit that may follow it in parentheses.</summary>
    public static string Bare(string name) =>
        string.Concat((name.EndsWith(')') && name.LastIndexOf('(') is > 0 and var unit ? name[..unit] : name)
            .Where(c => !char.IsWhiteSpace(c)));

    /// <summary>
    /// The positions that bear a name: exactly; or else apart from spaces and a unit; or else in another letter case; or else with other
    /// marks between the words, as "In Bed" and "in.bed" have for "in_bed".
    /// </summary>
    public static int[] Find(string name, IReadOnlyList<string> labels)
    {
        static string Joined(string label) => WordBreaks().Replace(Bare(label), "");
        (string bare, string joined) = (Bare(name), Joined(name));
        Func<string, bool>[] tests =
        [
            label => label == name,
            label => Bare(label) == bare,
            label => Bare(label).Equals(bare, StringComparison.OrdinalIgnoreCase),
            label => Joined(label).Equals(joined, StringComparison.OrdinalIgnoreCase),
        ];
        return tests.Select(test => Enumerable.Range(0, labels.Count).Where(i => test(labels[i])).ToArray())
            .FirstOrDefault(found => found.Length > 0, []);
    }

    /// <summary>
    /// Where each wanted label stands among the found ones, or null unless each stands there once. Either side may put the same words
    /// before all of its labels, so "c_0_4" and "c_65plus" match "0-4" and "65+". Age bands match however they are spelled.
    /// </summary>
    public static int[]? Match(IReadOnlyList<string> wanted, IReadOnlyList<string> found)
    {
        if (Positions(wanted, found) is { } exact)
        {
            return exact;
        }

        if (AgeBand.ReadAll(wanted) is { } bands
            && Positions([.. bands.Select(band => band.ToString())], [.. AgeBand.Read(found).Select(band => $"{band}")]) is { } alike)
        {
            return alike;
        }

        string[] wantedKeys = [.. wanted.Select(Key)], foundKeys = [.. found.Select(Key)];
        if (wantedKeys[0].IndexOf(' ') is > 0 and var space && char.IsLetter(wantedKeys[0][0])
            && Array.TrueForAll(wantedKeys, key => key.StartsWith(wantedKeys[0][..(space + 1)], StringComparison.Ordinal)))
        {
            wantedKeys = Array.ConvertAll(wantedKeys, key => key[(space + 1)..]);
        }

        return foundKeys.Where(key => key.EndsWith(' ' + wantedKeys[0], StringComparison.Ordinal) && char.IsLetter(key[0]))
            .Select(key => key[..^wantedKeys[0].Length]).Prepend("").Distinct().Take(8)
            .Select(prefix => Positions([.. wantedKeys.Select(key => prefix + key)], foundKeys)).FirstOrDefault(order => order is not null);
    }

    /// <summary>Whether more than half of some labels name one of the others each, perhaps after words of their own.</summary>
    public static bool MostlyName(IReadOnlyList<string> labels, IEnumerable<string> others)
    {
        HashSet<string> keys = [.. others.Select(Key)];
        bool Names(string key) => keys.Contains(key) || keys.Contains(key[(key.IndexOf(' ') + 1)..]);
        return 2 * labels.Select(Key).Count(Names) > labels.Count;
    }

    /// <summary>Whether a label stands for all groups together.</summary>
    public static bool IsAll(string label) => label.EndsWith("0+", StringComparison.Ordinal) ? Key(label) is "0" or "00" or "a 00"
        : Key(label) is "all" or "total" or "totals" or "overall" or "all ages" or "allages" or "all age groups" or "all groups" or "both"
            or "both sexes" or "grand total" or "gesamt" or "insgesamt" or "alle" or "tous" or "todos" or "totale" or "totaal";

    /// <summary>Whether a label says that the group is not known.</summary>
    public static bool IsUnknown(string label) =>
        Key(label) is "" or "na" or "n a" or "unknown" or "unk" or "missing" or "not stated" or "unbekannt" or "inconnu" or "desconocido";

    /// <summary>The first few labels, quoted.</summary>
    public static string List(IEnumerable<string> labels) =>
        string.Join(", ", labels.Where(label => label != "").Take(13).Select((label, i) => i < 12 ? Cell.Quote(label) : "..."));

    private static int[]? Positions(IReadOnlyList<string> wanted, IReadOnlyList<string> found)
    {
        ILookup<string, int> places = found.Index().ToLookup(label => label.Item, label => label.Index);
        return wanted.All(label => places[label].Count() == 1) && wanted.Distinct().Count() == wanted.Count
            ? [.. wanted.Select(label => places[label].First())]
            : null;
    }

    [GeneratedRegex(@"\p{L}+|\d+")]
    private static partial Regex Words();

    // Between digits, such a mark is part of a number or a range.
    [GeneratedRegex(@"(?<=\p{L})[-_.](?=[\p{L}\d])|(?<=\d)[-_.](?=\p{L})")]
    private static partial Regex WordBreaks();
}
