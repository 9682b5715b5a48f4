namespace EpiDsl;

/// <summary>Moves members between compartments, continuously.</summary>
/// <param name="route"><c>"A -&gt; B"</c> moves, <c>"-&gt; B"</c> enters and <c>"A -&gt;"</c> leaves.</param>
/// <param name="rate">The whole rate, per unit time: <c>"gamma*I"</c>, not <c>"gamma"</c>.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class FlowAttribute(string route, object rate) : DeclarationAttribute
{
    /// <summary><c>"A -&gt; B"</c> moves, <c>"-&gt; B"</c> enters and <c>"A -&gt;"</c> leaves.</summary>
    public string Route { get; } = route;

    /// <summary>The whole rate, per unit time: <c>"gamma*I"</c>, not <c>"gamma"</c>.</summary>
    public object Rate { get; } = rate;

    /// <summary>A name under which the flow is an output, and can be used in expressions.</summary>
    public string? Name { get; set; }

    /// <summary>Whether the flow counts as new infections. When not given, it does if it enters an infected
    /// compartment from an uninfected one, or from outside, at a rate that depends on an infected compartment.</summary>
    public bool Infection { get; set; }

    /// <summary>Passes the source's members through so many stages first, so that their wait is Erlang with the same mean.</summary>
    public int Stages { get; set; } = 1;
}
