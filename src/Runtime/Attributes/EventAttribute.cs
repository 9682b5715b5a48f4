namespace EpiDsl;

/// <summary>Sets compartments whenever a condition turns true, and at time 0 if it holds then.</summary>
/// <param name="condition">A condition on the state or on time, such as <c>"I &gt; 0.05"</c>.</param>
/// <param name="action">What to set, from the state just before: <c>"closed = 1, waves = waves + 1"</c>.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class EventAttribute(string condition, string action) : Attribute
{
    /// <summary>A condition on the state or on time.</summary>
    public string Condition { get; } = condition;

    /// <summary>What to set, from the state just before.</summary>
    public string Action { get; } = action;
}
