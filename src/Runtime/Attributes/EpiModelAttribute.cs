namespace EpiDsl;

/// <summary>Marks a partial class as a compartmental model.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class EpiModelAttribute : DeclarationAttribute
{
    /// <summary>The title of reports.</summary>
    public string? Title { get; set; }

    /// <summary>The unit of time, such as <c>day</c>.</summary>
    public string? TimeUnit { get; set; }

    /// <summary>The default end time: a number, or an expression of parameters.</summary>
    public object? Horizon { get; set; }

    /// <summary>The date of time 0, such as <c>2021-01-04</c>. With it, a date in an expression stands for its time.</summary>
    public string? Start { get; set; }

    /// <summary>Another model, all of whose declarations this one takes. One of the same name here replaces it.</summary>
    public Type? Extends { get; set; }
}
