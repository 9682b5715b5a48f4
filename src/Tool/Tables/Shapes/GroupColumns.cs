namespace EpiDsl.Tool.Tables;

/// <summary>The columns of a long table that say which group each row is about.</summary>
/// <param name="Columns">One for each dimension of the quantity.</param>
/// <param name="Elements">The position of each row's group within the quantity; negative where the group is not known.</param>
/// <param name="AreFiner">Whether several age bands of the table make up one of the model's.</param>
internal sealed record GroupColumns(int[] Columns, int[] Elements, bool AreFiner)
{
    /// <summary>Null unless each dimension has a column: one that bears its name, or else one of text that holds only its labels.</summary>
    /// <param name="table">The table.</param>
    /// <param name="rows">Those of its rows that are read.</param>
    /// <param name="candidates">The columns that may hold labels.</param>
    /// <param name="quantity">What the rows show.</param>
    /// <param name="areCases">Whether the rows are cases, among which some ages may not occur.</param>
    /// <param name="misfit">Is told of a column that should name the groups, and does not.</param>
    public static GroupColumns? Find(
        HeadedTable table, Row[] rows, int[] candidates, Quantity quantity, bool areCases, Action<string> misfit)
    {
        var found = new GroupColumns([], new int[rows.Length], false);
        foreach (Stratum dimension in quantity.Strata.Select(Stratum.Of))
        {
            int? named = table.Find(dimension.Name) is { } headed && !found.Columns.Contains(headed) ? headed : null;
            int[] tried = named is { } only ? [only] : [.. candidates.Except(found.Columns).Where(column => !rows[0][column].IsNumber)];
            Reading[] readings = Array.ConvertAll(tried, column => Read(rows, column, dimension, named is not null, areCases));
            if (Array.Find(readings, reading => reading.Groups is not null) is not { Groups: { } groups } chosen)
            {
                foreach (Reading reading in readings.Where(reading => named is not null || reading.Misfit is not null).Take(1))
                {
                    misfit($"has {Labels.List(rows.Select(row => row[reading.Column].Label).Distinct())} under "
                        + $"'{table.Names[reading.Column]}', but each must be a group of {new GroupAxis([dimension])}"
                        + (reading.Misfit is null ? "." : $", or part of one: {reading.Misfit}."));
                }

                return null;
            }

            int Element(Row row, int before) =>
                before >= 0 && groups.TryGetValue(row[chosen.Column].Label, out int group) ? (before * dimension.Labels.Count) + group : -1;
            found = new([.. found.Columns, chosen.Column], [.. rows.Zip(found.Elements, Element)], found.AreFiner || chosen.IsFiner);
        }

        return found.Columns.Length > 0 ? found : null;
    }

    private static Reading Read(Row[] rows, int column, Stratum dimension, bool isNamed, bool areCases)
    {
        bool IsOwn(string label) => dimension.Labels.Any(own => Labels.Key(own) == Labels.Key(label));
        string[] labels = [.. rows.Select(row => row[column].Label).Distinct().Where(label => !Labels.IsUnknown(label) || IsOwn(label))];
        string[] fromOne = [.. Enumerable.Range(1, dimension.Labels.Count).Select(number => Invariant($"{number}"))];
        int[]? positions = labels is [] ? null : Labels.Match(labels, dimension.Labels)
            ?? (labels.Length == fromOne.Length && new GroupAxis([dimension]).IsNumbered ? Labels.Match(labels, fromOne) : null);
        if (positions is not null)
        {
            return new(column, labels.Zip(positions).ToDictionary());
        }

        // Under the dimension's own name, a number is an age in years.
        AgeBand?[] read = [.. AgeBand.Read(labels).Zip(labels, (band, label) =>
            isNamed && Math.Floor(NumberText.Stored(label).WithPoint) is >= 0 and var age ? new AgeBand(age, age + 1) : band)];
        if (labels is [] || read.Contains(null) || AgeBand.ReadAll(dimension.Labels) is not { } coarse)
        {
            return new(column, null);
        }

        AgeBand[] fine = Array.ConvertAll(read, band => band!.Value);
        positions = Array.ConvertAll(fine, part => Array.FindIndex(coarse, whole => whole.Holds(part)));
        AgeBand[] touched = [.. coarse.Where(whole => fine.Any(part => part.From < whole.To && part.To > whole.From))];
        string? misfit = AgeBand.Misfit([.. fine.Distinct()], touched, mayHaveGaps: areCases)
            ?? (Array.IndexOf(positions, -1) is >= 0 and var outside ? $"the ages {fine[outside]} are in none" : null);
        return new(column, misfit is null ? labels.Zip(positions).ToDictionary() : null, IsFiner: true, misfit);
    }

    private sealed record Reading(int Column, Dictionary<string, int>? Groups, bool IsFiner = false, string? Misfit = null);
}
