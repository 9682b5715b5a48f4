using EpiDsl.CompilerServices;
using EpiDsl.Control.Direct;

namespace EpiDsl.Control;

/// <summary>Says what decides each control between its switches.</summary>
internal sealed class ArcNames(OptimizationRun run, bool isStepwise)
{
    /// <summary>The share of its scale within which a constraint counts as at its limit.</summary>
    private const double Touch = 1e-3;

    private readonly Kernels kernels = run.Kernels;
    private readonly Limit[] paths = Array.FindAll(Limit.AllOf(run.Kernels), limit => limit.HoldsAlways);

    public ControlArc[] All()
    {
        ILookup<string, ControlSwitch> switches = run.Switches.ToLookup(change => change.Control);
        IEnumerable<ControlArc> OfFree(string name, int i) => kernels.Lower[i] < kernels.Upper[i] ? Of(i, name, [.. switches[name]]) : [];
        return [.. kernels.Info.Controls.Names.SelectMany(OfFree)];
    }

    private IEnumerable<ControlArc> Of(int control, string name, ControlSwitch[] switches)
    {
        double[] edges = [0, .. switches.Select(change => change.Time), run.End];
        ControlLevel[] levels = [switches is [] ? SoleLevel(control) : switches[0].From, .. switches.Select(change => change.To)];
        return levels.Select((level, k) => new ControlArc(name, edges[k], edges[k + 1], level switch
        {
            ControlLevel.Lower => ArcKind.Lower,
            ControlLevel.Upper => ArcKind.Upper,
            _ when IsAtLimit((edges[k] + edges[k + 1]) / 2) => ArcKind.Constrained,
            _ when !isStepwise && kernels.Info.Controls.QuantityAt(control).Law == ControlLawKind.Linear => ArcKind.Singular,
            _ => ArcKind.Interior,
        }));
    }

    private ControlLevel SoleLevel(int control)
    {
        const double Near = 1e-4;
        double[] values = Array.ConvertAll([0.1, 0.5, 0.9], share => ControlsAt(share * run.End)[control]);
        (double lower, double upper) = (kernels.Lower[control], kernels.Upper[control]);
        double near = Near * Math.Min(upper - lower, values.Max(Math.Abs));
        return values.Max() <= lower + near ? ControlLevel.Lower : values.Min() >= upper - near ? ControlLevel.Upper : ControlLevel.Between;
    }

    private bool IsAtLimit(double t)
    {
        double[] values = new double[kernels.FunctionalCount];
        kernels.Running(t, run.Course.StateAt(t), ControlsAt(t), values);
        return Array.Exists(paths, path =>
        {
            double size = Math.Abs(path.IsPeak ? run.Solution.ConstraintValues[path.Index] : path.Value);
            return !path.IsEquality && run.Solution.Multipliers[path.Index] != 0
                && (size == 0 || Math.Abs(values[path.Functional] - run.Solution.ConstraintValues[path.Index]) <= Touch * size);
        });
    }

    private double[] ControlsAt(double t)
    {
        double[] u = new double[kernels.ControlCount];
        run.Controls(t, u);
        return u;
    }
}
