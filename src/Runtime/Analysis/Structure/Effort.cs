namespace EpiDsl.Analysis;

/// <summary>
/// Rough counts of arithmetic, by which the work on large models is rationed. Unlike a clock, they give the same result each time.
/// </summary>
internal static class Effort
{
    /// <summary>Forming and factoring one Jacobian.</summary>
    public static double OfLinearSolve(VectorField field)
    {
        double n = field.Size;
        return (n * (field.Kernels.Parameters.Length + (20 * n))) + (n * n * n / 10);
    }
}
