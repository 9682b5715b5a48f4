using System.Globalization;
using EpiDsl.Common;

namespace EpiDsl.Tool.Tables;

/// <summary>What a column must hold, or must not hold, for a row to be read.</summary>
internal sealed record RowCondition(string Column, string Value, bool Excludes = false);

/// <summary>
/// Chooses the rows of one file as they are read. Conditions on one column are alternatives, and those on different columns must all
/// hold. A condition on a column that the file lacks is left to other files.
/// </summary>
internal sealed class RowFilter(IReadOnlyList<RowCondition> conditions)
{
    private const int MostRowsAboveHeader = 100;
    private const int MostLabelsRemembered = 4000;

    private Choice[] choices = [];
    private int rowsSeen;
    private int rowsKept;

    /// <summary>The conditions whose columns the file has.</summary>
    public IEnumerable<RowCondition> Applied => choices.SelectMany(choice => choice.Conditions);

    public int RowsLeftOut { get; private set; }

    public bool Keeps(Row row)
    {
        if (rowsKept == 0 && rowsSeen++ < MostRowsAboveHeader && TakeAsHeader(row))
        {
            return true;
        }

        bool keeps = true;
        foreach (Choice choice in choices)
        {
            keeps &= choice.Allows(row[choice.Column].Text);
        }

        rowsKept += keeps && choices.Length > 0 ? 1 : 0;
        RowsLeftOut += keeps ? 0 : 1;
        return keeps;
    }

    public void RequireMatches(Sheet sheet)
    {
        foreach (Choice choice in choices)
        {
            if (choice.Unmatched is { } value)
            {
                throw sheet.Error($"has no row with {Cell.Quote(value)} under '{choice.Conditions[0].Column}' (--where)."
                    + Spelling.Suggest(value, choice.Seen) + (Labels.List(choice.Seen) is [_, ..] seen ? $" It has {seen}." : ""));
            }

            if (choice.Respelled is [_, ..] alike)
            {
                sheet.Warnings.Add($"{sheet.Path} also has {Labels.List(alike)} under '{choice.Conditions[0].Column}', which --where "
                    + "takes for something else. Name it too, if it is the same.");
            }
        }

        if (choices.Length > 0 && rowsKept == 0)
        {
            throw sheet.Error("has no row that meets every --where at once.");
        }
    }

    /// <summary>A title may name a column too, so a later row that names as many takes its place.</summary>
    private bool TakeAsHeader(Row row)
    {
        if (conditions.Count == 0 || !row.Filled.Skip(1).Any())
        {
            return false;
        }

        string[] names = [.. row.Cells.Select(cell => cell.Label)];
        Choice[] named =
        [
            .. from condition in conditions
               from column in Labels.Find(condition.Column, names).Take(1)
               group condition by column into alike
               select new Choice(alike.Key, [.. alike]),
        ];
        bool isHeader = named.Length > 0 && named.Length >= choices.Length;
        choices = isHeader ? named : choices;
        return isHeader;
    }

    private sealed class Choice(int column, RowCondition[] conditions)
    {
        // A comma parts several values, or belongs to one, as in "Korea, South".
        private readonly string[][] alternatives = Array.ConvertAll(conditions, c => c.Value.Split(',', StringSplitOptions.TrimEntries));
        private readonly HashSet<string> matched = [];
        private readonly bool onlyExcludes = Array.TrueForAll(conditions, condition => condition.Excludes);

        public int Column => column;

        public RowCondition[] Conditions => conditions;

        public HashSet<string> Seen { get; } = [];

        public string? Unmatched => conditions.Zip(alternatives).Where(pair => !matched.Contains(pair.First.Value))
            .SelectMany(pair => Array.Exists(pair.Second, matched.Contains) ? pair.Second : [pair.First.Value])
            .FirstOrDefault(value => !matched.Contains(value));

        /// <summary>Labels that differ from a wanted one only in their marks, or in the width of their letters.</summary>
        public string[] Respelled => [.. Seen.Where(label => matched.Any(value => Folded(value) == Folded(label))
            && Folded(label).Any(char.IsLetter) && !matched.Contains(label, StringComparer.OrdinalIgnoreCase))];

        public bool Allows(ReadOnlySpan<char> text)
        {
            if (Seen.Count < MostLabelsRemembered)
            {
                Seen.GetAlternateLookup<ReadOnlySpan<char>>().Add(text);
            }

            (bool included, bool excluded) = (onlyExcludes, false);
            for (int i = 0; i < conditions.Length; i++)
            {
                bool holds = Matches(conditions[i].Value, text) || (alternatives[i].Length > 1 && MatchesAny(alternatives[i], text));
                included |= holds && !conditions[i].Excludes;
                excluded |= holds && conditions[i].Excludes;
            }

            return included && !excluded;
        }

        private bool MatchesAny(string[] values, ReadOnlySpan<char> text)
        {
            bool any = false;
            foreach (string value in values)
            {
                any |= Matches(value, text);
            }

            return any;
        }

        /// <summary>Spreadsheets and other programs write the code 01 as 1, or as 1.0.</summary>
        private bool Matches(string value, ReadOnlySpan<char> text)
        {
            bool matches = text.Equals(value, StringComparison.OrdinalIgnoreCase) || (Code(value) is { } code && code == Code(text));
            if (matches)
            {
                matched.Add(value);
            }

            return matches;
        }

        private static string Folded(string label) =>
            Labels.Key(string.Concat(label.Select(c => c is >= '！' and <= '～' ? (char)(c - '！' + '!') : c)));

        private static long? Code(ReadOnlySpan<char> text) =>
            long.TryParse(text.EndsWith(".0") ? text[..^2] : text, NumberStyles.None, CultureInfo.InvariantCulture, out long code)
                ? code
                : null;
    }
}
