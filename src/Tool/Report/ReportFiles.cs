using EpiDsl.Tool.Files;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Report;

/// <summary>The files of a report. All are made before the first is saved, so that a failure leaves the old ones as they were.</summary>
internal sealed class ReportFiles(Document report)
{
    private readonly List<(string Name, Action<Stream> Write)> files = [];

    /// <summary>The names of the figures and of their numbers.</summary>
    public IEnumerable<string> Figures => files.SkipLast(1).Select(file => file.Name);

    /// <summary>Each figure by itself, and each plot with its numbers.</summary>
    public void AddFigures(string folder, PictureFormat format)
    {
        foreach ((PictureBlock picture, string name) in report.Pictures)
        {
            Add(Path.Combine(folder, name + format.Extension()), PictureFile.Bytes(report.Sheet(picture), format));
            if (picture is PlotBlock plot)
            {
                files.Add((Path.Combine(folder, name + ".csv"), AtomicFile.AsText(plot.Figure.ToTable().WriteCsv)));
            }
        }
    }

    /// <summary>An article with its figures beside it, or a page, by the ending of the name. It is added last.</summary>
    public void AddReport(string name)
    {
        string text = IsArticle(name) ? WithFigures(name) : new Page(report).ToString();
        files.Add((name, AtomicFile.AsText(writer => writer.Write(text))));
    }

    public static bool IsArticle(string name) => name.EndsWith(".tex", StringComparison.OrdinalIgnoreCase);

    public void Save(UserFiles destination)
    {
        files.ForEach(file => destination.RequireWritable(file.Name));
        files.ForEach(file => destination.WriteBytes(file.Name, file.Write));
    }

    private string WithFigures(string name)
    {
        var article = new Article(report, Path.GetFileNameWithoutExtension(name));
        string text = article.Write();
        foreach ((string file, System.Xml.Linq.XElement sheet) in article.Figures)
        {
            Add(Path.Combine(Path.GetDirectoryName(name)!, file), PictureFile.Bytes(sheet, PictureFormat.Pdf));
        }

        return text;
    }

    private void Add(string name, byte[] bytes) => files.Add((name, stream => stream.Write(bytes)));
}
