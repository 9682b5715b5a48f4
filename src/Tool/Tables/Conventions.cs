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
}
