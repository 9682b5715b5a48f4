using System.Xml.Linq;
using EpiDsl.Tool.Files;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Report;

/// <summary>Saves the figures of a report one by one, each plot with its numbers.</summary>
internal static class FigureFiles
{
    /// <returns>The names of the files.</returns>
    public static string[] Save(Page report, string folder, UserFiles files)
    {
        Directory.CreateDirectory(files.FullPath(folder));
        int before = files.Written.Count;
        HashSet<string> used = new(StringComparer.OrdinalIgnoreCase);
        foreach (Section section in report.Sections)
        {
            foreach ((string name, XElement drawing) in section.Drawings)
            {
                files.WriteBytes(Stem(name) + ".svg", stream => stream.Write(PictureFile.Bytes(FigureSheet.Of(drawing), PictureFormat.Svg)));
            }

            foreach (Figure figure in section.Figures)
            {
                string stem = Stem(figure.Name);
                files.WriteBytes(stem + ".svg", stream => stream.Write(PictureFile.Bytes(FigureSheet.Of([figure], section.Typesetter), PictureFormat.Svg)));
                files.Write(stem + ".csv", figure.ToTable().WriteCsv);
            }
        }

        return [.. files.Written.Skip(before)];

        string Stem(string name)
        {
            string safe = string.Concat(name.Select(c => char.IsLetterOrDigit(c) ? c : '-'));
            return Path.Combine(
                folder, Enumerable.Range(2, used.Count).Select(i => Invariant($"{safe}-{i}")).Prepend(safe).First(used.Add));
        }
    }
}
