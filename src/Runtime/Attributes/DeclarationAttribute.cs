namespace EpiDsl;

/// <summary>What every declaration of a model has in common.</summary>
public abstract class DeclarationAttribute : Attribute
{
    private protected DeclarationAttribute()
    {
    }

    /// <summary>A few words for tables, reports and the generated documentation.</summary>
    public string? Description { get; set; }

    /// <summary>How its name is typeset, as in LaTeX: letters, Greek, scripts and accents, such as <c>\beta^*</c>.</summary>
    public string? Symbol { get; set; }
}
