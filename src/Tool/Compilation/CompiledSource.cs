using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Compilation;

/// <summary>What the compiler made of a text. Its diagnostics name no file, since any file may hold that text.</summary>
/// <param name="Assembly">Empty if there were errors.</param>
/// <param name="Diagnostics">Errors and warnings, in the order of the text.</param>
internal sealed record CompiledSource(byte[] Assembly, IReadOnlyList<Diagnostic> Diagnostics);
