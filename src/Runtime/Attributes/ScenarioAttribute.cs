namespace EpiDsl;

/// <summary>Names some settings, to be compared with others.</summary>
/// <param name="name">What results call it.</param>
/// <param name="settings">Values by name, such as <c>"contact = 1.3, u = 0"</c>.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class ScenarioAttribute(string name, string settings) : DeclarationAttribute
{
    /// <summary>What results call it.</summary>
    public string Name { get; } = name;

    /// <summary>Values by name, such as <c>"contact = 1.3, u = 0"</c>.</summary>
    public string Settings { get; } = settings;
}
