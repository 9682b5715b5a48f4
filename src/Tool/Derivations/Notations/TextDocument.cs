namespace EpiDsl.Tool.Derivations;

/// <summary>A derivation as plain text. Each equation stays on one line, so that it can be copied whole.</summary>
internal static class TextDocument
{
    public static IEnumerable<string> Lines(string title, IEnumerable<Chapter> chapters) =>
        chapters.SelectMany(chapter => chapter.Statements.SelectMany(Lines).Prepend(chapter.Title).Prepend("")).Prepend(title);

    public static IEnumerable<string> Lines(Statement statement) => statement switch
    {
        Remark remark => ["  " + string.Concat(remark.Write(text => text, formula => formula.ToString()))],
        Equation equation => [$"    {equation.Left} = {equation.Right}"],
        MatrixEquation matrix when matrix.NonZero.Any() => matrix.NonZero.SelectMany(Lines),
        MatrixEquation matrix => Lines(new Equation(matrix.Name, Formula.Zero)),
        _ => throw new ArgumentOutOfRangeException(nameof(statement)),
    };
}
