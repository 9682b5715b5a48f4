namespace EpiDsl.Tool.Tables;

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>The order of day, month and year in a date that is all digits.</summary>
internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

/// <summary>Which end of its period the time of a count marks.</summary>
internal enum PeriodMark
{
    Ending,
    Starting,
}

/// <summary>What the user has said about their files. The mark and the order settle only what a file itself leaves open.</summary>
internal sealed record Conventions
{
    public DecimalMark? DecimalMark { get; init; }

    public DateOrder? DateOrder { get; init; }

    /// <summary>The date of time 0.</summary>
    public DateTime? Origin { get; init; }

    /// <summary>The number that stands for time 0 in files whose times are numbers.</summary>
    public double? OriginNumber { get; init; }

    /// <summary>The header of the column of times, in the files that have one of that name.</summary>
    public string? TimeColumn { get; init; }

    /// <summary>The header of the column of dates, in the files that have a row for each case.</summary>
    public string? LineList { get; init; }

    /// <summary>Whether rows that share a time are added up.</summary>
    public bool Sum { get; init; }

    /// <summary>The columns that hold running totals.</summary>
    public IReadOnlyList<string> Cumulative { get; init; } = [];

    /// <summary>Further texts that stand for a missing value.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];

    public PeriodMark? Counts { get; init; }

    /// <summary>The file, and perhaps the column, that gives the size of each age band.</summary>
    public (string File, string? Column)? Population { get; init; }
}
