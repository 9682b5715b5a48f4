using System.Globalization;

namespace EpiDsl.Tool.Tables;

/// <summary>Reads draws: a column for each name and a row for each draw, as we, Stan and monty write them.</summary>
internal static class DrawTable
{
    private static readonly string[] Bookkeeping =
        ["", "chain", "iteration", "draw", "sample", "step", "member", "failure", "lp", "density", "log_posterior", "log_likelihood",
            "log_prior"];

    public static Draws Read(Sheet sheet, IEnumerable<string> lines, ModelInfo info, Action<string> warn)
    {
        List<Row> rows = WithoutWarmUp(sheet, lines);
        string[] labels = rows is [var header, _, ..] ? [.. header.Cells.Select(cell => cell.Label)] : throw sheet.Error("has no draws.");
        rows.RemoveAt(0);
        if (rows.Find(row => row.Filled.Last().Column >= labels.Length) is { Count: > 0 } overlong)
        {
            throw overlong.Filled.Last().Error("stands beyond the last header. Write numbers with a decimal point, and head every column.");
        }
        string?[] names = [.. labels.Select(label => NameOf(label, info))];
        int[] used = [.. Enumerable.Range(0, names.Length).Where(column => names[column] is not null)];
        if (used is [])
        {
            throw sheet.Error($"has no column for a value of the model. Its columns are {Labels.List(labels)}, "
                + $"and the parameters are {Labels.List(info.Parameters.Select(parameter => parameter.Name))}.");
        }

        if (labels.Where((label, column) => names[column] is null && !IsBookkeeping(label)).ToArray() is [_, ..] others)
        {
            warn($"{sheet.Path}: the model has no value called {Labels.List(others)}. Such columns are set aside.");
        }

        // Our numbered groups count from 0, so R's q[1] to q[3] would be read one group off.
        if (labels.Where((label, column) => names[column] != label && label.Contains('[') && names[column] is not null)
            .FirstOrDefault(label => labels.Where((other, column) => names[column] == other).Any(other => Stem(other) == Stem(label)))
            is { } beyond)
        {
            throw sheet.Error($"has '{beyond}', but the model numbers those groups from 0. Renumber the columns, or write q.1 for q[0].");
        }

        var numbers = new NumberReader(rows, sheet.Separator == ',' ? DecimalMark.Point : null, warn);
        double[][] columns = Array.ConvertAll(used, numbers.Column);
        return new(used.Select(column => names[column]!), rows.Select((row, i) => used.Select((column, j) =>
            double.IsFinite(columns[j][i]) ? columns[j][i] : throw row[column].Error("is not a number. A draw needs every value."))
                .ToArray()));
    }

    private static string Stem(string label) => label.Split('[')[0];

    private static bool IsBookkeeping(string label) => label.EndsWith("__", StringComparison.Ordinal)
        || Bookkeeping.Contains(label.TrimStart('.'), StringComparer.OrdinalIgnoreCase);

    /// <summary>Stan may save its warm-up, above a comment that ends it. A sheet holds no comments, so the file's lines tell.</summary>
    private static List<Row> WithoutWarmUp(Sheet sheet, IEnumerable<string> lines)
    {
        Queue<int> ends = new(lines.Index().Where(line => line.Item.StartsWith("# Adaptation terminated", StringComparison.Ordinal))
            .Select(line => line.Index + 1));
        (List<Row> kept, int settled) = ([], 1);
        foreach (Row row in sheet.Rows)
        {
            if (ends.TryPeek(out int end) && row.Line > end && kept.Count > 0)
            {
                ends.Dequeue();
                kept.RemoveRange(settled, kept.Count - settled);
            }

            if (kept.Count > 0 && row.Repeats(kept[0]))
            {
                settled = kept.Count;
            }
            else if (!row[0].Text.StartsWith('#') && !row.IsBlank)
            {
                kept.Add(row);
            }
        }

        return kept;
    }

    /// <summary>Our name for a column. Stan and R count the groups of a parameter from 1: <c>q.2</c>, <c>C[1,2]</c>.</summary>
    private static string? NameOf(string label, ModelInfo info)
    {
        string[] parts = label.TrimEnd(']').Split('.', '[', ',');
        if (label.LastIndexOf('@') is > 0 and int at)
        {
            return IsIn(info.Inputs, label[..at]) ? label : null;
        }

        if (Array.Exists([info.Parameters, info.Compartments, info.Controls], layout => IsIn(layout, label)))
        {
            return label;
        }

        return info.Parameters.FirstOrDefault(parameter =>
            parameter.Name == parts[0] && parameter.Strata.Count == parts.Length - 1) is { } own
            && parts.Skip(1).Zip(own.Strata, GroupAt).ToArray() is var groups && !groups.Contains(null)
                ? $"{own.Name}[{string.Join(',', groups)}]"
                : null;
    }

    private static string? GroupAt(string number, Dimension dimension) =>
        int.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out int place)
            ? dimension.Labels.ElementAtOrDefault(place - 1)
            : null;

    private static bool IsIn(Layout layout, string name) =>
        layout.Any(quantity => quantity.Name == name)
            || (name.Contains('[') && layout.Names.Contains(name.Replace(", ", ",", StringComparison.Ordinal)));
}
