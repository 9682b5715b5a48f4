namespace EpiDsl.Tool.Derivations;

/// <summary>One item of a derivation, in no notation yet.</summary>
internal abstract record Statement;

/// <summary>A sentence, from strings, formulas, symbols and lists of symbols.</summary>
internal sealed record Remark(params object[] Parts) : Statement
{
    public override string ToString() => string.Concat(Write(text => text, formula => formula.ToString()));

    public IEnumerable<T> Write<T>(Func<string, T> text, Func<Formula, T> formula) => Parts.SelectMany(part => part switch
    {
        Formula one => [formula(one)],
        Symbol one => [formula(one)],
        IEnumerable<Symbol> list => list.SelectMany(symbol => (T[])[text(", "), formula(symbol)]).Skip(1),
        _ => [text((string)part)],
    });
}

internal sealed record Equation(Formula Left, Formula Right) : Statement;

/// <summary>A square matrix, by its entries in rows. Entries have a symbol each, since wide ones are given apart.</summary>
internal sealed record MatrixEquation(Symbol Name, Equation[][] Entries) : Statement
{
    private const int MostColumns = 10;

    /// <summary>In names and numbers; about the width of a page.</summary>
    private const int Width = 30;

    public IEnumerable<Equation> NonZero => Entries.SelectMany(row => row).Where(entry => !entry.Right.IsZero);

    /// <summary>The cells, with the longest replaced by their symbols until a page holds them; null if it would be no help.</summary>
    public (Formula[][] Cells, Equation[] Apart)? Fitted()
    {
        if (Entries.Length > MostColumns || Entries.Any(row => ((Symbol)row[0].Left.Atom!).Of[0].Groups is not []))
        {
            return null;
        }

        int longest = NonZero.Select(entry => entry.Right.Size).Append(1).OrderDescending().First(size => size == 1
            || Enumerable.Range(0, Entries.Length).Sum(j => Entries.Max(row => Cell(row[j], size).Size) + 1) <= Width);
        return (
            [.. Entries.Select(row => row.Select(entry => Cell(entry, longest)).ToArray())],
            [.. NonZero.Where(entry => entry.Right.Size > longest)]);

        static Formula Cell(Equation entry, int longest) => entry.Right.Size > longest ? entry.Left : entry.Right;
    }
}

/// <summary>A titled part of a derivation.</summary>
internal sealed record Chapter(string Title, IReadOnlyList<Statement> Statements)
{
    public IEnumerable<Equation> Equations =>
        Statements.SelectMany(statement => statement is MatrixEquation matrix ? matrix.NonZero : statement is Equation one ? [one] : []);
}
