namespace EpiDsl.Tool.Output;

/// <summary>The command line, or a file that it names, is at fault: exit status 2.</summary>
internal sealed class InputException : Exception
{
    /// <param name="message">The cause and the remedy.</param>
    public InputException(string message)
        : base(message) => Diagnostics = [new(Severity.Error, message)];

    /// <param name="diagnostics">At least one error, and any warnings found with it.</param>
    public InputException(params IReadOnlyList<Diagnostic> diagnostics)
        : base(diagnostics.First(diagnostic => diagnostic.Severity == Severity.Error).Headline) => Diagnostics = diagnostics;

    public IReadOnlyList<Diagnostic> Diagnostics { get; }
}
