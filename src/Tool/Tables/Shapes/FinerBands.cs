using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Tables;

/// <summary>Merges a list or a contact matrix whose age bands are finer than the model's.</summary>
/// <param name="conventions">What the user has said of the files.</param>
/// <param name="population">Opens the table of the bands' sizes, if there is one.</param>
/// <param name="warn">Is told what was merged.</param>
internal sealed class FinerBands(Conventions conventions, Func<Sheet?> population, Action<string> warn)
{
    private const int MostLinesSearched = 12;
    private const int FewestSingleYears = 60;

    // Prem, Cook and Jit (2017) publish their matrices without labels.
    private const int PremBands = 16;
    private const int PremWidth = 5;

    /// <summary>Null unless the model's groups are age bands, and the file has others.</summary>
    public double[]? Read(Sheet sheet, GroupShape shape, string? column, bool isCount)
    {
        if (shape.Strata is not ([_] or [_, _]) || shape.Strata[0] != shape.Strata[^1]
            || AgeBand.ReadAll(shape.Strata[0].Labels) is not { } coarse)
        {
            return null;
        }

        Stratum groups = shape.Strata[0];
        bool isMatrix = shape.Strata.Count == 2;
        Bands? own = BandsOf(sheet) ?? (isMatrix ? Unlabelled(sheet, shape) : null);
        bool isLong = isMatrix && own?.Ages.Length == coarse.Length && sheet.Rows.Count >= shape.Count && coarse.Length > 2;
        bool hasModelBands = own is not null && Labels.Match(groups.Labels, own.Labels) is not null;
        if (own is null || (hasModelBands ? !isLong : own.Ages.Length <= coarse.Length))
        {
            return null;
        }

        int[] places = Array.ConvertAll(own.Ages, part => Array.FindIndex(coarse, whole => whole.Holds(part)));
        string? misfit = AgeBand.Misfit(own.Ages, coarse)
            ?? (Array.IndexOf(places, -1) is >= 0 and var outside ? $"the ages {own.Ages[outside]} are in none of them" : null);
        if (misfit is not null)
        {
            throw sheet.Error($"has age bands that do not merge into {new GroupAxis([groups])}: {misfit}.");
        }

        var fine = new Stratum(groups.Name, own.Labels);
        double[] values = new GroupTable(sheet, shape with { Strata = isMatrix ? [fine, fine] : [fine] }, warn)
            .Read(column, conventions.DecimalMark);
        bool adds = !isMatrix && (isCount || conventions.Sum || values.All(double.IsInteger)
            || conventions.Population == (sheet.Path, column));
        double[] shares = adds || hasModelBands ? [.. places.Select(_ => 1.0)] : Shares(sheet, own, places, isMatrix);
        if (!hasModelBands)
        {
            warn($"{sheet.Path}: {Format.Count(places.Length, "age band")} are merged into the model's {coarse.Length}, "
                + (adds ? "by adding." : "weighted by their populations."));
        }

        // A merged row is the mean over its people, and a merged column the sum over their contacts.
        double[] merged = new double[shape.Count];
        int width = isMatrix ? places.Length : 1;
        for (int i = 0; i < values.Length; i++)
        {
            (int row, int across) = Math.DivRem(i, width);
            merged[isMatrix ? (places[row] * coarse.Length) + places[across] : places[row]] += shares[row] * values[i];
        }

        return merged;
    }

    /// <summary>The longest run of bands, down one of the first columns or across one of the first rows.</summary>
    private static Bands? BandsOf(Sheet sheet) =>
        Enumerable.Range(0, MostLinesSearched).Select(column => sheet.Rows.Select(row => row[column]))
            .Concat(sheet.Rows.Take(MostLinesSearched).Select(row => row.Cells))
            .Select(cells => cells.DistinctBy(cell => cell.Label).ToArray())
            .SelectMany(cells => new[] { Written(cells), LowerLimits(cells) })
            .Where(bands => bands.Ages.Length > 1).MaxBy(bands => bands.Ages.Length);

    private static Bands Written(Cell[] cells)
    {
        string[] labels = [.. cells.Where(cell => !cell.IsNumber).Select(cell => cell.Label)];
        (string Label, AgeBand? Band)[] bands = [.. labels.Zip(AgeBand.Read(labels)).Where(pair => pair.Second is not null)];
        return new([.. bands.Select(pair => pair.Label)], [.. bands.Select(pair => pair.Band!.Value)]);
    }

    /// <summary>0, 5, 10 and so on, or single years. A short count from 0 is more likely the numbers of the rows.</summary>
    private static Bands LowerLimits(Cell[] cells)
    {
        Cell[] run = [.. cells.SkipWhile(cell => !cell.IsNumber).TakeWhile(cell => cell.IsNumber)];
        double step = run.Length > 2 ? run[1].Number.WithPoint : 0;
        Bands top = Written(cells);
        bool isOpen = top.Ages is [var last] && last == new AgeBand(run.Length * step, double.PositiveInfinity);
        if (!(step is 5 or 10 || (step == 1 && (isOpen || run.Length >= FewestSingleYears)))
            || run.Index().Any(limit => limit.Item.Number.WithPoint != limit.Index * step))
        {
            return new([], []);
        }

        string[] labels = [.. run.Select(cell => cell.Label), .. isOpen ? top.Labels : []];
        return new(labels, Even(labels.Length, step));
    }

    private static AgeBand[] Even(int count, double width) =>
        [.. Enumerable.Range(0, count).Select(i => new AgeBand(i * width, i + 1 < count ? (i + 1) * width : double.PositiveInfinity))];

    /// <summary>A square of numbers without labels has the bands of the population, or else Prem's.</summary>
    private Bands? Unlabelled(Sheet sheet, GroupShape shape)
    {
        Row[] rows = [.. sheet.Rows.Where(row => row.Filled.Any(cell => cell.IsNumber))];
        int size = rows.Length;
        if (size <= shape.Strata[0].Labels.Count + 1 || rows.Any(row => row.Filled.Count(cell => cell.IsNumber) < size))
        {
            return null;
        }

        Sheet sizes = population() ?? throw sheet.Error($"has {size} rows of numbers, but '{shape}' takes {shape.Strata[0].Labels.Count}. "
            + "If they are finer age bands, give --population FILE, with the size of each.");
        AgeBand[] ages = BandsOf(sizes) is { } listed && listed.Ages.Length == size ? [.. listed.Ages.OrderBy(band => band.From)]
            : size == PremBands ? Even(PremBands, PremWidth)
            : throw sheet.Error($"has {size} age bands without labels. Label them, or list the same bands in {sizes.Path}.");
        warn($"{sheet.Path} names no age bands. They are taken to be {ages[0]}, {ages[1]} and so on to {ages[^1]}.");
        return new([.. Enumerable.Range(0, size).Select(i => Invariant($"{i}"))], ages);
    }

    /// <summary>Each band's share of the people in the model's band that holds it.</summary>
    private double[] Shares(Sheet sheet, Bands own, int[] places, bool isMatrix)
    {
        Sheet sizes = population() ?? throw sheet.Error("has finer age bands than the model. Give --population FILE, with the size of "
            + (isMatrix ? "each, to merge them." : "each, to take their means; or --sum, to add them up."));
        Bands bands = BandsOf(sizes) ?? own;
        double[] people = new GroupTable(sizes, new("population", [new("age", bands.Labels)]), warn)
            .Read(conventions.Population?.Column, conventions.DecimalMark);

        // The oldest band of a matrix stands for all above it, however it is labelled.
        double oldest = own.Ages.Max(band => band.From);
        AgeBand[] ages = Array.ConvertAll(own.Ages, band => band.From == oldest ? band with { To = double.PositiveInfinity } : band);
        if (AgeBand.Misfit(bands.Ages, ages) is { } misfit)
        {
            throw sizes.Error($"does not give the size of each age band of {sheet.Path}: {misfit}.");
        }

        double[] weights = Array.ConvertAll(ages, band => people.Where((_, i) => band.Holds(bands.Ages[i])).Sum());
        double[] shares = [.. weights.Select((weight, i) => weight / weights.Where((_, j) => places[j] == places[i]).Sum())];
        return people.All(size => size >= 0) && shares.All(double.IsFinite)
            ? shares
            : throw sizes.Error("has a negative size, or nobody in one of the model's age bands.");
    }

    private sealed record Bands(string[] Labels, AgeBand[] Ages);
}
