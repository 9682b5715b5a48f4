namespace EpiDsl;

/// <summary>Something to estimate. Its current value in the model is the first guess.</summary>
/// <param name="Name">A parameter, a compartment's initial value or a control's baseline. Each of its groups is estimated apart.</param>
/// <param name="Min">The least value allowed. By default 0, or none if the guess is negative or the upper bound is not positive.</param>
/// <param name="Max">The greatest value allowed. By default there is none.</param>
public sealed record Unknown(string Name, double? Min = null, double? Max = null)
{
    /// <summary>An unknown with the default bounds.</summary>
    public static implicit operator Unknown(string name) => new(name);
}
