using EpiDsl.Common;

namespace EpiDsl;

/// <summary>A dimension of a stratified model, such as age.</summary>
public sealed class Dimension
{
    private readonly Dictionary<string, int> positions;

    internal Dimension(string name, string[] labels)
    {
        (Name, Labels) = (name, labels);
        positions = labels.Index().ToDictionary(label => label.Item, label => label.Index);
    }

    /// <summary>The declared name.</summary>
    public string Name { get; }

    /// <summary>The groups in order. Groups declared by their count are labelled from "0".</summary>
    public IReadOnlyList<string> Labels { get; }

    /// <summary>By its label, or counted from the end: <c>^1</c> is the last.</summary>
    internal int PositionOf(string label) =>
        positions.TryGetValue(label, out int position) ? position
        : label is ['^', .. var back] && uint.TryParse(back, out uint count) && count >= 1 && count <= Labels.Count
            ? Labels.Count - (int)count
        : throw new ModelException($"'{label}' is no group of '{Name}'.{Spelling.Suggest(label, Labels)}");
}
