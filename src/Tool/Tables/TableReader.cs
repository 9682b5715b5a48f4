using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Tables;

/// <summary>Reads all the files of one run: data, inputs, policies, matrices and parameters. Their dates share one origin.</summary>
/// <param name="info">The model that they are for.</param>
/// <param name="conventions">What the user has said about them.</param>
/// <param name="open">Opens a file by the name that the user gave.</param>
/// <param name="warn">Receives what was assumed or left out.</param>
internal sealed class TableReader(ModelInfo info, Conventions conventions, Func<string, Sheet> open, Action<string> warn)
{
    private readonly Timeline timeline = new(info.TimeUnit, conventions, warn);
    private readonly Dictionary<string, SeriesTable> opened = [];
    private Sheet? population;

    /// <summary>The date of time 0, if one was given or dates have been turned into times.</summary>
    public DateTime? Origin => timeline.Origin;

    /// <summary>Null without an origin. Asking fixes the origin, so open all files first.</summary>
    public RunCalendar? Calendar => timeline.Calendar();

    /// <summary>The time series that have been opened.</summary>
    public IEnumerable<SeriesTable> Series => opened.Values;

    /// <summary>Whether the table of populations was needed.</summary>
    public bool HasUsedPopulation => population is not null;

    /// <summary>Opens time series by column. A file is read once, however often it is asked for.</summary>
    public SeriesTable ReadSeries(string path)
    {
        var expected = new DeclaredNames(info.Compartments, info.Outputs, info.Inputs, info.Controls);
        return opened.TryGetValue(path, out SeriesTable? table)
            ? table
            : opened[path] = new(new(open(path), expected, timeline, conventions, warn));
    }

    /// <summary>One value for each group of a quantity, in row-major order.</summary>
    public double[] ReadGroups(string path, Quantity quantity, string? column = null)
    {
        var shape = GroupShape.Of(quantity);
        Sheet sheet = GroupTable.Rejoin(WithoutTotals(open(path), shape), shape, conventions.DecimalMark);
        return new FinerBands(conventions, Population, warn).Read(sheet, shape, column, isCount: info.Compartments.Contains(quantity))
            ?? new GroupTable(sheet, shape, warn).Read(column, conventions.DecimalMark);
    }

    /// <summary>Sets the values that a table of names and values gives.</summary>
    public void ApplyParameters(string path, Model model) => ParameterTable.Apply(open(path), model, conventions.DecimalMark, warn);

    private Sheet? Population() =>
        conventions.Population is { File: var file } ? population ??= WithoutTotals(open(file), new("population", [])) : null;

    /// <summary>Sets aside a row for all groups that stands among the others.</summary>
    private Sheet WithoutTotals(Sheet sheet, GroupShape shape)
    {
        bool IsGroup(string label) => shape.Strata.Any(stratum => stratum.Labels.Contains(label, StringComparer.OrdinalIgnoreCase));
        Row[] numbered = [.. sheet.Rows.Where(row => row.Filled.Any(cell => cell.IsNumber))];
        Cell[] totals = [.. numbered.Select(row => row.Filled.First()).Where(cell => Labels.IsAll(cell.Label) && !IsGroup(cell.Label))];
        if (totals is [var total] && numbered.Length > shape.Strata.Take(1).Sum(stratum => stratum.Labels.Count) && numbered.Length > 1)
        {
            warn(total.Describe("stands for all groups. Its row is set aside."));
            sheet.Remove(row => row == total.Row);
        }

        return sheet;
    }
}
