using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Report;

/// <summary>What the model declares: its diagram, its equations and its tables.</summary>
internal sealed class ModelSection(Section section)
{
    private const int MostLabels = 20;
    private const int MostInLine = 8;

    public static void Write(Section section, Study study)
    {
        section.Attempt("The flow diagram", () => DiagramPart.Write(section, study));
        section.Derive(study, "The equations", derivation => derivation.Dynamics);
        section.Heading("Names and values");
        new ModelSection(section).WriteTables(study.Model, study.Info);
    }

    private void WriteTables(Model model, ModelInfo info)
    {
        double[] initial = model.InitialState.ToArray();
        section.Table(
            "The groups.", ["dimension", "groups"], info.Strata.Select(dimension => (object?[])[dimension.Name, Labels(dimension)]));
        section.Table(
            "The compartments.",
            ["symbol", "meaning", "infected", "initial value"],
            Rows(info.Compartments, (compartment, i) => [compartment.IsInfected ? "yes" : null, initial[compartment.Offset + i]]));
        section.Table(
            "The parameters.",
            ["symbol", "meaning", "value"],
            Rows(info.Parameters, (parameter, i) => [model.Get(parameter.ElementName(i))]));
        section.Table("The inputs, which may change over time.", ["symbol", "meaning"], Rows(info.Inputs, (_, _) => []));
        section.Table(
            "The controls. A baseline holds wherever a control is not optimised.",
            ["symbol", "meaning", "least", "most", "baseline"],
            Rows(info.Controls, (control, i) => Range(control.Offset + i)));

        object?[] Range(int i) => [model.LowerBounds[i], model.UpperBounds[i], model.BaselineControls[i]];
    }

    private static string Labels(Dimension dimension) => dimension.Labels.Count <= MostLabels
        ? string.Join(", ", dimension.Labels)
        : Invariant($"{dimension.Labels[0]}, {dimension.Labels[1]}, …, {dimension.Labels[^1]} ({dimension.Labels.Count} in all)");

    /// <summary>
    /// A row a declaration. Its groups' values stand in one cell: once if they are alike, and as a range if they are many.
    /// </summary>
    private IEnumerable<object?[]> Rows(Layout layout, Func<Quantity, int, object?[]> values) =>
        from quantity in layout
        let groups = Enumerable.Range(0, quantity.Count).Select(i => values(quantity, i)).ToArray()
        let cells = groups[0].Select((_, column) => Folded(quantity, [.. groups.Select(row => row[column])]))
        select (object?[])[Symbol(quantity), quantity.Description, .. cells];

    /// <summary>With the name to type in a flag, where the symbol does not show it.</summary>
    private Prose Symbol(Quantity quantity)
    {
        Prose symbol = section.Prose(quantity.ToString());
        return quantity.Symbol is null && quantity.Name.StartsWith(symbol.Runs[0].Text, StringComparison.Ordinal)
            ? symbol
            : new([.. symbol.Runs, new(" "), new(quantity.Name) { IsCode = true }]);
    }

    private static object? Folded(Quantity quantity, object?[] cells)
    {
        int across = quantity.Strata is [.., var last] ? last.Labels.Count : 1;
        IEnumerable<string> lines =
            cells.Chunk(across).Select(line => string.Join(", ", line.Select(cell => Format.Number((double)cell!, 4))));
        return cells.Distinct().Count() == 1 ? cells[0]
            : across <= MostInLine && cells.Length <= MostInLine * across ? string.Join('\n', lines)
            : $"from {Format.Cell(cells.Min())} to {Format.Cell(cells.Max())}";
    }
}
