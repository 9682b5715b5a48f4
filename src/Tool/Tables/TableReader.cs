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

    /// <summary>The date of time 0, if one was given or dates have been turned into times.</summary>
    public DateTime? Origin => timeline.Origin;

    /// <summary>Null without an origin. Asking fixes the origin, so open all files first.</summary>
    public RunCalendar? Calendar => timeline.Calendar();

    /// <summary>Opens time series by column. A file is read once, however often it is asked for.</summary>
    public SeriesTable ReadSeries(string path)
    {
        var expected = new DeclaredNames(info.Compartments, info.Outputs, info.Inputs, info.Controls);
        return opened.TryGetValue(path, out SeriesTable? table)
            ? table
            : opened[path] = new(open(path), expected, timeline, conventions, warn);
    }

    /// <summary>One value for each group of a quantity, in row-major order.</summary>
    public double[] ReadGroups(string path, Quantity quantity, string? column = null) =>
        new GroupTable(GroupTable.Rejoin(open(path), quantity, conventions.DecimalMark), quantity, warn)
            .Read(column, conventions.DecimalMark);

    /// <summary>Sets the values that a table of names and values gives.</summary>
    public void ApplyParameters(string path, Model model) => ParameterTable.Apply(open(path), model, conventions.DecimalMark, warn);
}
