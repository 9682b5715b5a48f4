namespace EpiDsl;

/// <summary>Limits the optimal control.</summary>
/// <param name="relation"><c>"I &lt;= 0.1"</c> at all times, <c>"integral(u) &lt;= 10"</c>, or <c>"final(I) == 0.01"</c>.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class ConstraintAttribute(string relation) : DeclarationAttribute
{
    /// <summary><c>"I &lt;= 0.1"</c> at all times, <c>"integral(u) &lt;= 10"</c>, or <c>"final(I) == 0.01"</c>.</summary>
    public string Relation { get; } = relation;
}
