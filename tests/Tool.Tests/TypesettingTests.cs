using System.Xml.Linq;
using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Derivations;
using EpiDsl.Tool.Plots;
using EpiDsl.Tool.Report;

namespace EpiDsl.Tool.Tests;

public sealed class TypesettingTests
{
    private const string Source = """
        using EpiDsl;
        [EpiModel, Strata("age", "young", "old"), Compartment("Sh[age]", 1), Parameter("a", 1)]
        [Parameter("etaT", 1, Description = "a of Sh")]
        [Parameter("rate", 1, Symbol = "\\beta^*"), Flow("Sh[i] ->", "a*etaT*rate*Sh[i]")]
        public partial class Trial;
        """;

    private static readonly Typesetter Typesetter = new(ModelFile.Compile("Trial.cs", Source, null, default).Load(null).Info);

    [Theory]
    [InlineData("etaT = -2.5e-8", "<i>η</i><sub>T</sub> = −2.5×10<sup>−8</sup>")]
    [InlineData("R0 below 1e6.", "<i>R</i><sub>0</sub> below 10<sup>6</sup>.")]
    [InlineData("Sh[old]", "<i>S</i><sub>h,old</sub>")]
    [InlineData("a rise of a (+1)", "a rise of <i>a</i> (+1)")]
    [InlineData("COVID-19, ages 5-14, beta", "COVID-19, ages 5-14, beta")]
    [InlineData("at the rate 2, rate = 3", "at the rate 2, <i>β</i>* = 3")]
    [InlineData("(a of Sh)", "(a of Sh)")]
    public void Names_and_numbers_are_set_and_words_are_not(string text, string html) =>
        Assert.Equal(html, Html.Typeset(Typesetter.Runs(text)).ToString());

    [Fact]
    public void A_long_fraction_is_cut_into_pieces_that_fit_and_nothing_is_lost()
    {
        string sum = string.Join("<mo form='infix'>+</mo>", Enumerable.Range(0, 30).Select(i => $"<msub><mi>x</mi><mn>{i}</mn></msub>"));
        XElement formula = XElement.Parse($"<math><mi>k</mi><mfrac><mrow>{sum}</mrow><mi>y</mi></mfrac></math>");

        var cut = new XElement("div", new FormulaLayout(16).Pieces(formula));

        Assert.Equal(formula.Value, cut.Value);
        Assert.All(cut.Descendants("math"), piece => Assert.InRange(MathWidth.Ems(piece), 0.1, 16));
        Assert.Equal("y", cut.Element("span")!.Elements().Last().Value);
    }

    [Fact]
    public void Any_graph_is_laid_out_with_its_boxes_apart()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 40; trial++)
        {
            var layout = new LayeredLayout();
            var boxes = Enumerable.Range(0, random.Next(1, 10)).Select(_ => layout.AddBox(random.Next(2, 90), 36)).ToArray();
            for (int arrows = random.Next(1, 2 * boxes.Length); arrows > 0; arrows--)
            {
                layout.AddArrow(boxes[random.Next(boxes.Length)], boxes[random.Next(boxes.Length)], (40, 18), random.Next(1, 5));
            }

            layout.Arrange(across: trial % 2 == 0);

            Assert.All(boxes, box => Assert.Single(boxes, other => other.BoundingBox.Intersects(box.BoundingBox)));
        }
    }

    [Theory]
    [InlineData(5000, true)]
    [InlineData(1, false)]
    public void Only_a_start_that_would_flatten_the_rest_gets_a_log_scale(double decay, bool logarithmic)
    {
        var curve = new Trace(10, t => [1 + (1000 * Math.Exp(-decay * t))]);

        Panel panel = PanelAxes.WithSpikesTamed(new(new("time"), new("S"), new Line(null, curve.Times, curve[0])));

        Assert.Equal(logarithmic, panel.Y.Logarithmic);
    }
}
