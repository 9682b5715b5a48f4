using OxyPlot;

namespace EpiDsl.Tool.Plots;

/// <summary>The colours of one figure: Okabe and Ito's, which colour-blind readers can tell apart, or viridis for many groups.</summary>
internal sealed class Palette
{
    /// <summary>As a <see cref="Mark.Colour"/>.</summary>
    public const int Black = 6;

    public static readonly OxyColor Ink = OxyColor.Parse("#222222");
    public static readonly OxyColor Grey = OxyColor.Parse("#777777");
    public static readonly OxyColor Grid = OxyColor.Parse("#ebebeb");
    public static readonly OxyColor Blue = OxyColor.Parse("#0072b2");
    public static readonly OxyColor Vermilion = OxyColor.Parse("#d55e00");

    private static readonly OxyColor[] OkabeIto =
        [Blue, Vermilion, .. Array.ConvertAll(["#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"], OxyColor.Parse)];

    private readonly List<string> labels;

    public Palette(Figure figure) => labels =
    [
        .. figure.Panels.SelectMany(panel => panel.Marks)
            .Where(mark => mark is { Label: not null, Colour: null, Muted: false } and not (Rule or HeatMap))
            .Select(mark => mark.Label!)
            .Distinct(),
    ];

    public OxyColor Of(Mark mark) => mark switch
    {
        { Muted: true } => Grey,
        { Colour: { } chosen } => OkabeIto[chosen % OkabeIto.Length],
        Rule or HeatMap => Ink,
        { Label: null } => OkabeIto[0],
        _ when labels.Count <= OkabeIto.Length => OkabeIto[labels.IndexOf(mark.Label)],

        // The last tenth of viridis is too pale on white.
        _ => OxyPalettes.Viridis().Colors[230 * labels.IndexOf(mark.Label) / (labels.Count - 1)],
    };
}
