namespace EpiDsl;

/// <summary>What every declaration of a model has in common.</summary>
public abstract class DeclarationAttribute : Attribute
{
    private protected DeclarationAttribute()
    {
    }

    /// <summary>A few words for tables, reports and the generated documentation.</summary>
    public string? Description { get; set; }
}
