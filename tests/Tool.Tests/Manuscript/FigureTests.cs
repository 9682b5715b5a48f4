using System.Buffers.Binary;
using System.Text;
using System.Xml.Linq;
using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;
using SkiaSharp;

namespace EpiDsl.Tool.Tests;

public sealed class FigureTests : IDisposable
{
    private static readonly Axis Time = new("time") { IsTime = true };

    private readonly Workspace workspace = new();

    [Fact]
    public void Each_format_has_the_width_of_a_column_and_no_title()
    {
        foreach (string file in (string[])["i.svg", "i.pdf", "i.png"])
        {
            workspace.Run("simulate", Workspace.Sample("Seir"), "--show", "I", "--plot", file).Succeeded();
        }

        var svg = XElement.Parse(workspace.Read("i.svg"));
        Assert.Equal("85mm", (string?)svg.Attribute("width"));
        Assert.Equal(["time (day)", "I"], Texts(svg).Where(text => !char.IsDigit(text[0])));
        string pdf = Encoding.Latin1.GetString(File.ReadAllBytes(workspace.PathOf("i.pdf")));
        Assert.All(
            ["/MediaBox [0 0 241 ", "/FontFile2", "LiberationSans-Italic"], part => Assert.Contains(part, pdf, StringComparison.Ordinal));
        byte[] png = File.ReadAllBytes(workspace.PathOf("i.png"));
        using var picture = SKBitmap.Decode(png);
        Assert.Equal(2008, picture.Width);
        Assert.Equal(23622, BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(png.AsSpan().IndexOf("pHYs"u8) + 4)));
    }

    [Fact]
    public void A_bitmap_has_its_ink_where_the_drawing_does()
    {
        XElement sheet = Svg.Canvas(100, 50).With(
            Svg.Canvas(40, 20).With(Svg.Element("rect", ("x", 10), ("width", 90), ("height", 10), ("fill", "#ff0000"))).MovedTo(50, 20));

        using var picture = SKBitmap.Decode(PictureFile.Bytes(sheet, PictureFormat.Png));

        (int X, int Y)[] places = [(65, 25), (55, 25), (65, 35), (95, 25)];
        Assert.Equal(
            [SKColors.Red, SKColors.White, SKColors.White, SKColors.White],
            places.Select(place => picture.GetPixel(place.X * picture.Width / 100, place.Y * picture.Height / 50)));
    }

    [Fact]
    public void A_window_is_sampled_anew_and_alone_sets_the_scale()
    {
        Line curve = new Trace(1000, t => [Math.Exp(-t) + (1e-3 * Math.Sin(t))]).LineOf(null, 0);

        Figure[] chosen = new PlotChoices { Window = (900, 910) }.Apply([new("f", "", new Panel(Time, new("I"), curve))]);

        var line = (Line)chosen[0].Panels[0].Marks[0];
        Assert.Equal((900, 910), (line.X[0], line.X[^1]));
        Assert.Equal(1e-3, line.Y.Max(), 1e-7);
    }

    [Theory]
    [InlineData(100, true)]
    [InlineData(1, false)]
    public void Only_a_cycle_that_its_first_peak_would_flatten_gets_a_log_scale(double peak, bool logarithmic)
    {
        Line curve = new Trace(40, t => [2 + Math.Sin(2 * Math.PI * t) + (peak * Math.Exp(-(t - 3) * (t - 3)))]).LineOf(null, 0);

        Assert.Equal(logarithmic, PanelAxes.WithSpikesTamed(new(Time, new("I"), curve)).Y.Logarithmic);
    }

    [Fact]
    public void Chosen_quantities_and_groups_share_one_pair_of_axes()
    {
        workspace.Run(
            "simulate", Workspace.Sample("AgeVaccination"), "--show", "I[child],S[adult]", "--together", "--log", "--plot", "a.svg")
            .Succeeded();

        Assert.Equal(
            ["Ichild", "Sadult", "time (day)", "size"], Texts(XElement.Parse(workspace.Read("a.svg"))).Where(text => !char.IsDigit(text[0])));
    }

    [Theory]
    [InlineData("--show Ix --plot a.svg", "The choices are S, E, I, R")]
    [InlineData("--figure controls --plot a.svg", "The choices are compartments")]
    [InlineData("--window 200..300 --plot a.svg", "from 0 to 100")]
    [InlineData("--log", "Add --plot")]
    [InlineData("--width 5 --plot a.pdf", "millimetres")]
    [InlineData("--plot a.eps", "SVG, PDF or PNG")]
    public void A_choice_that_cannot_be_honoured_is_refused(string flags, string message)
    {
        workspace.Run(["simulate", Workspace.Sample("Seir"), .. flags.Split(' ')]).Exited(2, message);

        Assert.Empty(Directory.GetFiles(workspace.Folder));
    }

    [Fact]
    public void A_bifurcation_diagram_runs_over_R0_and_leaves_out_an_empty_compartment()
    {
        Model model = ModelFile.Compile("Trial.cs", """
            using EpiDsl;
            [EpiModel, Compartment("S", 99), Compartment("I", 1, Infected = true), Compartment("Q", 0, Infected = true)]
            [Parameter("beta", 1)]
            [Flow("S -> I", "beta*S*I/100"), Flow("I -> S", "I/4"), Flow("Q -> S", "Q")]
            public partial class Trial;
            """, Workspace.SharedCache, default).Load(null).Model;

        Figure figure = BifurcationFigure.Of(model.Scan(new("beta", 0.1, 1)));

        Assert.Equal([("R0", "I"), ("beta", "R0")], figure.Panels.Select(panel => (panel.X.Title, panel.Y.Title)));
        Datum[] endemic = [.. figure.Panels[0].Marks.SelectMany(mark => mark.Data).Where(point => point.Y is > 1e-3)];
        Assert.NotEmpty(endemic);
        Assert.All(endemic, point => Assert.Equal(100 * (1 - (1 / (double)point.X!)), (double)point.Y!, 1e-5));
        Assert.Equal("beta", new PlotChoices { Across = "beta" }.Apply([figure])[0].Panels[0].X.Title);
    }

    [Fact]
    public void A_contour_is_labelled_where_it_runs()
    {
        double[,] ramp = { { 0, 0, 0 }, { 4, 4, 4 }, { 8, 8, 8 } };
        var map = new HeatMap("R0", [0, 1, 2], [0, 1, 2], ramp) { Contours = [5.5] };

        XElement sheet = FigureSheet.Of([new("grid", "", new Panel(new("x"), new("y"), map))], new(null));

        Assert.Equal([(1.375, 0), (1.375, 1), (1.375, 2)], map.Crossings(5.5));
        Assert.Contains("5.5", Texts(sheet));
        Assert.DoesNotContain("paint-order", sheet.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void On_one_page_a_label_keeps_its_colour_and_shares_it_with_no_other()
    {
        Line[] lines = [.. "abcd".Select(label => new Line($"{label}", [0], [0]))];
        Line controlled = lines[0] with { Label = "with control", Colour = Palette.Controlled };

        var palette = new Palette([FigureOf(lines[0], lines[1]), FigureOf(lines[2], lines[1], lines[3]), FigureOf(controlled)]);

        Assert.Equal(6, lines.Append(controlled).Append(lines[0] with { Label = null }).Select(palette.Of).Distinct().Count());

        static Figure FigureOf(params Mark[] marks) => new("f", "", new Panel(Time, new("y"), marks));
    }

    [Fact]
    public void With_an_origin_the_ticks_stand_on_the_firsts_of_months()
    {
        var origin = new DateTime(2021, 1, 4);
        RunCalendar.Current = new(origin, t => origin.AddDays(t), date => (date - origin).TotalDays);

        DateAxis axis = DateAxis.Between(0, 100, 300)!;

        axis.GetTickValues(out IList<double> ticks, out _, out _);
        Assert.Equal([(28, "Feb 2021"), (56, "Mar 2021"), (87, "Apr 2021")], ticks.Select(t => (t, axis.Label(t))));
        Assert.Equal(["Feb 2021", "", "Apr 2021"], ticks.Select(DateAxis.Between(0, 100, 150)!.Label));
    }

    public void Dispose() => workspace.Dispose();

    private static IEnumerable<string> Texts(XElement svg) => svg.Descendants(Svg.Namespace + "text").Select(text => text.Value);
}
