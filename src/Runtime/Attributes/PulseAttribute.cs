namespace EpiDsl;

/// <summary>Moves members between compartments in an instant, once or repeatedly.</summary>
/// <param name="route"><c>"A -&gt; B"</c> moves, <c>"-&gt; B"</c> enters and <c>"A -&gt;"</c> leaves.</param>
/// <param name="amount">How many move, from the state just before the pulse.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class PulseAttribute(string route, object amount) : DeclarationAttribute
{
    /// <summary><c>"A -&gt; B"</c> moves, <c>"-&gt; B"</c> enters and <c>"A -&gt;"</c> leaves.</summary>
    public string Route { get; } = route;

    /// <summary>How many move, from the state just before the pulse.</summary>
    public object Amount { get; } = amount;

    /// <summary>The time of the first pulse. By default, <see cref="Every"/>.</summary>
    public object? At { get; set; }

    /// <summary>The time between pulses. By default there is one pulse.</summary>
    public object? Every { get; set; }
}
