using EpiDsl.Common;

namespace EpiDsl;

/// <summary>Joint draws of uncertain values, as from a posterior. A row holds values that go together, so correlations are kept.</summary>
public sealed class Draws
{
    private readonly string[] names;
    private readonly double[][] rows;

    /// <summary>Takes a copy of the rows.</summary>
    /// <param name="names">
    /// Parameters, compartments (their initial values), controls (their baselines), or knots of an input's curve: <c>contact@14</c>.
    /// </param>
    /// <param name="rows">One row per draw, with one value per name.</param>
    /// <exception cref="ModelException">There is no name or no row, a name is repeated, or a row does not fit the names.</exception>
    public Draws(IEnumerable<string> names, IEnumerable<IReadOnlyList<double>> rows)
    {
        (this.names, this.rows) = ([.. names], [.. rows.Select(row => row.ToArray())]);
        int bad = Array.FindIndex(this.rows, row => row.Length != this.names.Length || !Array.TrueForAll(row, double.IsFinite));
        string? fault =
            this.names is [] || this.rows is [] ? "Draws need at least one name and one row."
            : this.names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice ? $"'{twice}' is drawn twice."
            : bad >= 0 ? Invariant($"Draw {bad + 1} must hold a finite number for each of the {this.names.Length} names.")
            : null;
        if (fault is not null)
        {
            throw new ModelException(fault);
        }
    }

    /// <summary>What is drawn.</summary>
    public IReadOnlyList<string> Names => names;

    /// <summary>One row per draw, laid out as <see cref="Names"/>.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Rows => rows;

    /// <summary>The spread of one name.</summary>
    /// <exception cref="ModelException">It is not drawn.</exception>
    public Sample this[string name] => Array.IndexOf(names, name) is >= 0 and int column
        ? new(rows.Select(row => row[column]))
        : throw new ModelException($"'{name}' is not drawn.{Spelling.Suggest(name, names)}");

    /// <summary>One column per name, and one row per draw.</summary>
    public Table ToTable() => new(names, rows.Select(row => (object?[])[.. row]));

    internal double[] Row(int draw) => rows[draw];

    /// <summary>The row of one of so many members, which are spread evenly over the rows and so over the chains.</summary>
    internal int RowOf(int member, int members) => (int)((long)member * rows.Length / members);
}
