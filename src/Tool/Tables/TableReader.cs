namespace EpiDsl.Tool.Tables;

/// <summary>Reads all the files of one run: data, inputs, policies, matrices and parameters. Their dates share one origin.</summary>
internal sealed class TableReader
{
    private readonly Conventions conventions;
    private readonly Timeline timeline;
    private readonly List<string> warnings = [];

    /// <summary>Starts a run of a model whose declared unit of time is <paramref name="timeUnit"/>.</summary>
    public TableReader(string? timeUnit, Conventions? conventions = null)
    {
        this.conventions = conventions ?? new();
        timeline = new(timeUnit, this.conventions.Origin, Warn);
    }

    /// <summary>What was assumed or left out in the files read so far.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>The date of time 0, if one was given or dates have been turned into times.</summary>
    public DateTime? Origin => timeline.Origin;

    /// <summary>Opens time series by column. The <paramref name="expected"/> headers help to tell the header from titles above it.</summary>
    public SeriesTable ReadSeries(string path, params IEnumerable<string> expected) =>
        new(SheetFile.Read(path), expected, timeline, conventions, Warn);

    /// <summary>One value for each group of a quantity, in row-major order.</summary>
    public double[] ReadGroups(string path, Quantity quantity, string? column = null) =>
        new GroupTable(SheetFile.Read(path), quantity, Warn).Read(column, conventions.DecimalMark);

    /// <summary>Sets the values that a table of names and values gives.</summary>
    public void ApplyParameters(string path, Model model) => ParameterTable.Apply(SheetFile.Read(path), model, conventions.DecimalMark, Warn);

    public void Warn(string sentence)
    {
        const int MostWarnings = 20;
        if (warnings.Count < MostWarnings && !warnings.Contains(sentence))
        {
            warnings.Add(sentence);
        }
    }
}
