using System.Globalization;
using EpiDsl.Generator.Diagnostics;

namespace EpiDsl.Generator.Syntax;

/// <summary>One place between square brackets. Only its dimension can tell whether it is a label or an index.</summary>
internal sealed record Subscript(TextRange Range, string Text)
{
    /// <summary>The text read as <c>a</c>, <c>a + 1</c> or <c>a - 2</c>; null if it is none of these.</summary>
    public (string Name, int Offset)? AsIndex()
    {
        int sign = Text.IndexOfAny(['+', '-']);
        string name = sign < 0 ? Text : Text[..sign].TrimEnd();
        int offset = 0;
        bool valid = Names.IsName(name)
            && (sign < 0 || int.TryParse(Text[(sign + 1)..].Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out offset));
        return valid ? (name, Math.Min(offset, Limits.States) * (sign >= 0 && Text[sign] == '-' ? -1 : 1)) : null;
    }

    public static Subscript[] Split(Token brackets)
    {
        List<Subscript> subscripts = [];
        int at = brackets.Range.Start + 1;
        foreach (string part in brackets.Text[1..^1].Split(','))
        {
            int start = at + part.Length - part.TrimStart().Length;
            subscripts.Add(new(new(start, start + part.Trim().Length), part.Trim()));
            at += part.Length + 1;
        }

        return [.. subscripts];
    }
}
