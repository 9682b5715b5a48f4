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
}
