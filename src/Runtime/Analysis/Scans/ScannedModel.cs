using EpiDsl.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Analysis;

/// <summary>A model as a function of the settings that are scanned. Where a question has no answer, it notes why and goes on.</summary>
internal sealed class ScannedModel
{
    private readonly Settings settings;
    private readonly ScanAxis[] axes;
    private bool lackedR0;

    public ScannedModel(Settings settings, AnalysisOptions? options, params ScanAxis[] axes)
    {
        (this.settings, this.axes) = (settings, axes);

        // Inside the range and off any round number, since a rate of 0 or two equal rates would hide some of the structure.
        var own = new ModelStudy(settings.Kernels, options);
        Caveats = new(own);
        Study = At([.. axes.Select((axis, i) => axis.Low + ((0.4871 + (0.0319 * i)) * axis.Width))]) is { } inside ? own.Around(inside) : own;
    }

    public ModelStudy Study { get; }

    public Caveats Caveats { get; }

    /// <summary>Null for values that the model cannot take.</summary>
    public Kernels? At(params double[] values) => Answer.OrNull(() => Compile(values));

    public SteadyEquations? Equations(double value) => At(value) is { } kernels ? Study.Equations(kernels) : null;

    /// <summary>R0, or NaN.</summary>
    public double ReproductionNumber(params double[] values)
    {
        try
        {
            return Study.ReproductionNumber(Compile(values));
        }
        catch (ModelException reason)
        {
            if (!lackedR0)
            {
                lackedR0 = true;
                Caveats.Add($"R0 is missing, first at {string.Join(" and ", axes.Select((axis, i) => Invariant($"{axis.Name} = {values[i]:G6}")))}. {reason.Message}");
            }

            return double.NaN;
        }
    }

    /// <summary>Above 0 where a little infection grows: log R0, or the rate of growth itself if no flow is a new infection. Or NaN.</summary>
    public double Invasion(double value)
    {
        if (Study.Kernels.Info.Outputs.Any(flow => flow.IsInfected))
        {
            return Math.Log(ReproductionNumber(value) + double.Epsilon);
        }

        return DiseaseFreeState(value) is { } x && Study.Field(At(value)!).Jacobian(x, Study.Structure.Infected) is { IsFinite: true } jacobian
            ? Spectrum.Abscissa(jacobian)
            : double.NaN;
    }

    /// <summary>The disease-free state, or null.</summary>
    public double[]? DiseaseFreeState(double value) => Study.Structure.DeclaredInfected.Length == 0 ? null : Answer.OrNull(() =>
    {
        VectorField field = Study.Field(Compile([value]));
        return Study.DiseaseFreeState(field, Study.StructureOf(field));
    });

    public BranchPoint Publish(double value, double[] x, Stability stability) =>
        new(value, Study.Structure.Shown(Study.Field(At(value) ?? Study.Kernels), x), stability, Study.Kernels.Info.Compartments);

    private Kernels Compile(double[] values) =>
        settings.Compile(axes.Index().Aggregate(settings.Given.ToArray(), (given, axis) => axis.Item.Set(given, values[axis.Index])));
}
