namespace EpiDsl;

/// <summary>The problem was well posed, but a solver could not solve it.</summary>
public class SolverException : EpiDslException
{
    internal SolverException(string message, double? time = null, string? quantity = null)
        : base(message) => (Time, Quantity) = (time, quantity);

    /// <summary>The model time of the failure, where it has one.</summary>
    public double? Time { get; }

    /// <summary>The compartment, flow, control or constraint at fault, where there is one.</summary>
    public string? Quantity { get; }
}
