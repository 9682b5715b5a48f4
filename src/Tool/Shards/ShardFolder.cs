using EpiDsl.Tool.Files;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Shards;

/// <summary>The folder in which an ensemble's shards gather.</summary>
internal static class ShardFolder
{
    /// <summary>The shard files of a folder, under the name that the user gave it; none if it does not exist.</summary>
    public static string[] List(string folder, UserFiles files) => Directory.Exists(files.FullPath(folder))
        ? [.. Directory.GetFiles(files.FullPath(folder), "*" + ShardFile.Extension)
            .Select(file => Path.Combine(folder, Path.GetFileName(file))).Order()]
        : [];

    /// <summary>The numbers of the shards that are whole. A damaged one counts as missing, so that it is solved again.</summary>
    /// <exception cref="InputException">A shard belongs to another ensemble, and would be overwritten or spoil the merge.</exception>
    public static HashSet<int> Present(string folder, EnsembleShard pattern, UserFiles files)
    {
        HashSet<int> present = [];
        foreach (string name in List(folder, files))
        {
            try
            {
                EnsembleShard shard = ShardFile.Read(files.FullPath(name)).Shard;
                present.Add(shard.DifferenceFrom(pattern) is { } difference
                    ? throw new InputException($"'{name}' {difference}. Name another folder with --shard-dir, or empty this one.")
                    : shard.Number);
            }
            catch (InvalidDataException)
            {
                // Its task will replace it.
            }
            catch (NotSupportedException newer)
            {
                throw new InputException($"'{name}' {newer.Message}.");
            }
        }

        return present;
    }
}
