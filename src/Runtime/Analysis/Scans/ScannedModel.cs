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
        double[] inside = [.. axes.Select((axis, i) => axis.Low + ((0.4871 + (0.0319 * i)) * axis.Width))];
        Study = Answer.OrNull(() => settings.Compile(Given(inside))) is { } typical ? own.Around(typical) : own;
        Caveats = new(own);
        if (Study.Obstacle(Study.Kernels) is { } obstacle)
        {
            _ = PeriodicReproduction.Of(Study, Study.Kernels) ?? throw new ModelException(obstacle);
            IsPeriodic = true;
            Caveats.Add(WarningCode.Interpretation, "The model repeats with time, so it has no equilibria, and R0 is the periodic one.");
        }
    }

    public ModelStudy Study { get; }

    public Caveats Caveats { get; }

    /// <summary>Whether it has seasons or repeated pulses, and so an R0 but no equilibria.</summary>
    public bool IsPeriodic { get; }

    /// <summary>Null for values that the model cannot take.</summary>
    public Kernels? At(params double[] values) => Answer.OrNull(() => Compile(values));

    public SteadyEquations? Equations(double value) => At(value) is { } kernels ? Study.Equations(kernels) : null;

    /// <summary>R0, or NaN.</summary>
    public double ReproductionNumber(params double[] values)
    {
        try
        {
            return Study.ReproductionNumber(IsPeriodic ? settings.Compile(Given(values)) : Compile(values));
        }
        catch (ModelException reason)
        {
            if (!lackedR0)
            {
                lackedR0 = true;
                string place = string.Join(" and ", axes.Select((axis, i) => Invariant($"{axis.Name} = {values[i]:G6}")));
                bool isEverywhere = double.IsNaN(Study.ReproductionNumberOrNaN(Study.Kernels));
                Caveats.Add(WarningCode.Unanswered, isEverywhere ? reason.Message : $"R0 is missing, first at {place}. {reason.Message}");
            }

            return double.NaN;
        }
    }

    /// <summary>
    /// Above 0 where a little infection grows: log R0, or the rate of growth itself if no flow is a new infection. Or NaN.
    /// </summary>
    public double Invasion(double value)
    {
        if (NextGeneration.IsDeclared(Study.Kernels.Info))
        {
            return Math.Log(ReproductionNumber(value) + double.Epsilon);
        }

        return DiseaseFreeState(value) is { } x
            && Study.Field(At(value)!).Jacobian(x, Study.Structure.Infected) is { IsFinite: true } jacobian
            ? Spectrum.Abscissa(jacobian)
            : double.NaN;
    }

    /// <summary>The disease-free state, or null.</summary>
    public double[]? DiseaseFreeState(double value) => Study.Structure.AllInfected.Length == 0 ? null : Answer.OrNull(() =>
    {
        VectorField field = Study.Field(Compile([value]));
        return Study.DiseaseFreeState(field, Study.StructureOf(field));
    });

    public BranchPoint Publish(double value, double[] x, Stability stability) =>
        new(value, Study.Structure.Shown(Study.Field(At(value) ?? Study.Kernels), x), stability, Study.Kernels.Info.Compartments);

    private Kernels Compile(double[] values) => Study.Steady(settings.Compile(Given(values)));

    private double[] Given(double[] values) =>
        axes.Index().Aggregate(settings.Given.ToArray(), (given, axis) => axis.Item.Set(given, values[axis.Index]));
}
