namespace EpiDsl.Tool.Report;

/// <summary>What the model declares: its diagram, its tables and its equations.</summary>
internal static class ModelSection
{
    public static void Write(Section section, Study study)
    {
        WriteTables(section, study);
    }

    private static void WriteTables(Section section, Study study)
    {
        (Model model, ModelInfo info) = (study.Model, study.Info);
        double[] initial = model.InitialState.ToArray();
        section.Table(
            "The groups.", ["dimension", "groups"], info.Strata.Select(dimension => (object?[])[dimension.Name, Labels(dimension)]));
        section.Table(
            "The compartments.",
            ["name", "meaning", "infected", "initial value"],
            Rows(study, info.Compartments, (compartment, i) => [compartment.IsInfected ? "yes" : null, initial[compartment.Offset + i]]));
        section.Table("The parameters.", ["name", "meaning", "value"], Rows(study, info.Parameters, (parameter, i) => [model.Get(parameter.ElementName(i))]));
        section.Table("The inputs, which may change over time.", ["name", "meaning"], info.Inputs.Select(input => (object?[])[study.Symbol(input.Name), input.Description]));
        section.Table(
            "The controls. A baseline holds wherever a control is not optimised.",
            ["name", "meaning", "least", "most", "baseline"],
            Rows(study, info.Controls, (control, i) =>
                [model.LowerBounds[control.Offset + i], model.UpperBounds[control.Offset + i], model.BaselineControls[control.Offset + i]]));
    }

    private static string Labels(Dimension dimension) => dimension.Labels.Count <= 20
        ? string.Join(", ", dimension.Labels)
        : Invariant($"{dimension.Labels[0]}, {dimension.Labels[1]}, …, {dimension.Labels[^1]} ({dimension.Labels.Count} in all)");

    /// <summary>A row a declaration. Its groups' values stand in one cell: once if they are alike, and as a range if they are many.</summary>
    private static IEnumerable<object?[]> Rows(Study study, Layout layout, Func<Quantity, int, object?[]> values) =>
        from quantity in layout
        let groups = Enumerable.Range(0, quantity.Count).Select(i => values(quantity, i)).ToArray()
        select (object?[])[study.Symbol(quantity.Name), quantity.Description, .. groups[0].Select((_, column) => Folded(quantity, [.. groups.Select(row => row[column])]))];

    private static object? Folded(Quantity quantity, object?[] cells)
    {
        const int MostInLine = 8;
        int across = quantity.Strata is [.., var last] ? last.Labels.Count : 1;
        return cells.Distinct().Count() == 1 ? cells[0]
            : across <= MostInLine && cells.Length <= MostInLine * across
                ? Html.Of($"{cells.Chunk(across).Select(Html (line) => $"<div>{string.Join(", ", line.Select(cell => Output.Format.Number((double)cell!, 4)))}</div>")}")
                : $"from {Output.Format.Cell(cells.Min())} to {Output.Format.Cell(cells.Max())}";
    }
}
