using System.Text;

namespace EpiDsl.Tool.Tables;

/// <summary>Passes a text on in blocks of whole lines that end in LF, each rewritten on the way, so that it is never held whole.</summary>
internal sealed class WholeLines(string path, TextReader source, Func<string, string> rewrite) : TextReader
{
    private const int BlockLength = 1 << 15;
    private const int LongestLine = 1 << 24;

    private readonly char[] buffer = new char[BlockLength];
    private ReadOnlyMemory<char> rest;
    private bool hasStarted;

    /// <summary>The next block; empty at the end.</summary>
    public string NextBlock()
    {
        var block = new StringBuilder().Append(buffer, 0, source.ReadBlock(buffer));
        while (block.Length > 0 && !EndsLine(block[^1]) && source.Read() is >= 0 and var next)
        {
            block.Append(block.Length < LongestLine && next != 0 ? (char)next : throw NoTable());
        }

        string text = hasStarted ? block.ToString() : block.ToString().TrimStart('\uFEFF');
        hasStarted = true;
        return text.Contains('\0') ? throw NoTable() : rewrite(text.ReplaceLineEndings("\n"));
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        rest = rest.IsEmpty ? NextBlock().AsMemory() : rest;
        int count = Math.Min(buffer.Length, rest.Length);
        rest.Span[..count].CopyTo(buffer);
        rest = rest[count..];
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        source.Dispose();
        base.Dispose(disposing);
    }

    private bool EndsLine(char last) => last == '\n' || (last == '\r' && source.Peek() != '\n');

    private ModelException NoTable() => new($"{path} is neither text nor an .xlsx. Save it as CSV.");
}
