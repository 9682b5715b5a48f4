namespace EpiDsl.Tool.Compilation;

/// <summary>A model ready to solve, and where it came from.</summary>
/// <param name="Model">An instance of the user's class, with the values of the command line set.</param>
/// <param name="Path">The file, as the user named it.</param>
/// <param name="Source">The text of the file.</param>
internal sealed record LoadedModel(Model Model, string Path, string Source)
{
    public ModelInfo Info => Model.Info;

    /// <summary>Loads the same class from an edited text, with the same values set. That text's warnings are dropped.</summary>
    public Func<string, LoadedModel> Recompile { get; init; } = _ => throw new InvalidOperationException("No verb loaded this model.");
}
