namespace EpiDsl;

/// <summary>Declares a dimension, such as age or place, along which names can be split into groups.</summary>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class StrataAttribute : DeclarationAttribute
{
    /// <summary>Declares a dimension by the labels of its groups.</summary>
    public StrataAttribute(string name, params string[] labels) => (Name, Labels, Count) = (name, labels, labels.Length);

    /// <summary>Declares a dimension whose groups are numbered from 0.</summary>
    public StrataAttribute(string name, int count) => (Name, Labels, Count) = (name, [], count);

    /// <summary>The name of the dimension.</summary>
    public string Name { get; }

    /// <summary>The labels; empty where the groups are numbered.</summary>
    public IReadOnlyList<string> Labels { get; }

    /// <summary>The number of groups.</summary>
    public int Count { get; }
}
