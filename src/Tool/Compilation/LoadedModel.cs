namespace EpiDsl.Tool.Compilation;

/// <summary>A model ready to solve, and where it came from.</summary>
/// <param name="Model">An instance of the user's class, with the values of the command line set.</param>
/// <param name="Path">The file, as the user named it.</param>
/// <param name="Source">The text of the file.</param>
internal sealed record LoadedModel(Model Model, string Path, string Source)
{
    public ModelInfo Info => Model.Info;
}
